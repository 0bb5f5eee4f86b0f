/** The transformations of a source. Those that only reformat a document or drop what is unused change no provider, and do nothing here. */
import { isJsonObject, type Json } from "../../base/json.ts";
import type { Place, Problem } from "../../model/diagnostic.ts";
import { Draft } from "../draft.ts";
import type { Document } from "../parse.ts";
import { entriesOf, METHODS, operationsOf, rewriter } from "../rewrite.ts";
import type { Transformation } from "./file.ts";

type OperationFilter = NonNullable<Transformation["filterOperations"]>;

/** `document` after `transformation`, which is written where `place` says. */
export function transform(
  document: Document,
  transformation: Transformation,
  place: Place,
  problems: Problem[],
): Document {
  const { filterOperations: filter, normalize } = transformation;
  const filtered = filter ? filterOperations(document, filter, place, problems) : document;
  const replacesTuples = typeof normalize === "object" ? normalize.prefixItems : normalize;
  if (!replacesTuples) return filtered;
  return { ...filtered, value: rewriter(withoutTuple)(filtered.value) };
}

/** `document` with only the operations that `filter` names, or with only the others. */
function filterOperations(document: Document, filter: OperationFilter, place: Place, problems: Problem[]): Document {
  const ids = [filter.operations].flat().flatMap((text) => text.split(/[,\n]/)).map((id) => id.trim());
  const unmatched = new Set(ids.filter((id) => id !== ""));
  const excludes = filter.exclude === true || filter.include === false;
  const draft = new Draft(document);
  for (const [keys, { operationId }] of operationsOf(document.value)) {
    const isNamed = typeof operationId === "string" && ids.includes(operationId);
    if (isNamed) unmatched.delete(operationId);
    const isKept = excludes ? !isNamed : isNamed;
    if (!isKept) removeOperation(draft, keys);
  }
  for (const id of unmatched) {
    problems.push({ severity: "warning", message: `No operation has the id ${JSON.stringify(id)}.`, place });
  }
  return draft.snapshot();
}

/** Removes the operation under `keys`, and its path item if that has no other. */
function removeOperation(draft: Draft, keys: string[]): void {
  draft.remove(keys);
  const pathItem = keys.slice(0, -1);
  if (!entriesOf(draft.at(pathItem)).some(([key]) => METHODS.includes(key))) draft.remove(pathItem);
}

/** A tuple becomes a list whose items have any of the tuple's schemas. */
function withoutTuple(schema: Json): Json {
  if (!isJsonObject(schema) || !Array.isArray(schema.prefixItems) || schema.prefixItems.length === 0) return schema;
  const { prefixItems, items, ...rest } = schema;
  const choices = isJsonObject(items) ? [...prefixItems, items] : prefixItems;
  const anyOf = [...new Map(choices.map((choice) => [JSON.stringify(choice), choice])).values()];
  return { ...rest, items: anyOf.length === 1 ? anyOf[0] : { anyOf } };
}
