/** The transformations of a source. Those that only tidy a document change no provider, and do nothing here. */
import { isJsonObject, type Json } from "../../base/json.ts";
import type { Place, Problem } from "../../model/diagnostic.ts";
import { Draft } from "../draft.ts";
import type { Document } from "../parse.ts";
import { entriesOf, METHODS, operationsOf, rewriter } from "../rewrite.ts";
import type { Transformation } from "./file.ts";

/** `document` after `step`, which is written where `place` says. */
export function transform(document: Document, step: Transformation, place: Place, problems: Problem[]): Document {
  const { filterOperations: filter, normalize } = step;
  if (filter) {
    const names = [filter.operations].flat().flatMap((text) => text.split(/[,\n]/)).map((name) => name.trim());
    const unmatched = new Set(names.filter(Boolean));
    const excludes = filter.exclude === true || filter.include === false;
    const draft = new Draft(document);
    for (const [keys, { operationId }] of operationsOf(document.value)) {
      const named = typeof operationId === "string" && names.includes(operationId);
      if (named) unmatched.delete(operationId);
      if (named !== excludes) continue;
      draft.remove(keys);
      const item = keys.slice(0, 2);
      if (!entriesOf(draft.at(item)).some(([key]) => METHODS.includes(key))) draft.remove(item);
    }
    for (const name of unmatched) {
      problems.push({ severity: "warning", message: `No operation has the id ${JSON.stringify(name)}.`, place });
    }
    document = draft.snapshot();
  }
  if (normalize === true || (normalize && normalize.prefixItems)) {
    document = { ...document, value: rewriter(withoutTuple)(document.value) };
  }
  return document;
}

/** A tuple becomes a list whose items have any of the tuple's schemas. */
function withoutTuple(schema: Json): Json {
  if (!isJsonObject(schema) || !Array.isArray(schema.prefixItems) || schema.prefixItems.length === 0) return schema;
  const { prefixItems, items, ...rest } = schema;
  const choices = isJsonObject(items) ? [...prefixItems, items] : prefixItems;
  const anyOf = [...new Map(choices.map((choice) => [JSON.stringify(choice), choice])).values()];
  return { ...rest, items: anyOf.length === 1 ? anyOf[0] : { anyOf } };
}
