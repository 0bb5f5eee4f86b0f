/** Several OpenAPI documents as one. */
import { canonicalJson, isJsonObject, type Json } from "../../base/json.ts";
import { pointerKeys, pointerOf, valueAt } from "../../base/pointer.ts";
import type { Problem } from "../../model/diagnostic.ts";
import { Draft, part } from "../draft.ts";
import type { Main } from "../openapi.ts";
import type { Document } from "../parse.ts";
import { rebase } from "../rebase.ts";
import { entriesOf, itemsOf, mapReferences, METHODS, operationsOf } from "../rewrite.ts";
import { isRemote, percentDecode } from "../url.ts";

/** Merges `inputs`, of which there is at least one. The later wins; a lost operation or component is a warning. */
export function mergeInputs(inputs: Main[], problems: Problem[]): Main {
  if (inputs.length === 1) return inputs[0];
  const { url } = inputs.find((input) => !isRemote(input.url)) ?? inputs[0];
  const document = inputs.map((input) => rebase(input.document, input.url, url, true))
    .reduce((earlier, later) => mergeTwo(earlier, later, problems));
  return { url, document, upgraded: inputs.some((input) => input.upgraded) };
}

function differ(a: Json | undefined, b: Json | undefined): boolean {
  return canonicalJson(a ?? null) !== canonicalJson(b ?? null);
}

function mergeTwo(earlier: Document, later: Document, problems: Problem[]): Document {
  for (const [path] of entriesOf(valueAt(later.value, ["paths"]))) {
    const [a, b] = [earlier, later].map(({ value }) => valueAt(value, ["paths", path]));
    if (!a || !b || !differ(valueAt(a, ["parameters"]), valueAt(b, ["parameters"]))) continue;
    [earlier, later] = [spreadParameters(earlier, path), spreadParameters(later, path)];
  }
  const draft = new Draft(earlier);
  const merge = (keys: string[], levels: number, warns: boolean): void => {
    const [old, source] = [draft.at(keys), part(later, ...keys)];
    if (levels > 0 && isJsonObject(old) && isJsonObject(source.value)) {
      for (const key of Object.keys(source.value)) merge([...keys, key], levels - 1, warns);
      return;
    }
    const matters = keys[0] === "components" || METHODS.includes(keys[2]);
    if (warns && matters && old !== undefined && differ(old, source.value)) {
      problems.push({
        severity: "warning",
        message: `${keys.slice(1).join(" ")} replaces a different one in ${earlier.locate(pointerOf(keys)).file}.`,
        fix: keys[1] === "schemas" ? "Give the inputs a modelNamespace." : "Rename or remove one of them.",
        place: source.locate(""),
      });
    }
    draft.set(keys, source);
  };
  for (const [key, value] of entriesOf(later.value)) {
    const old = draft.at([key]);
    if (["paths", "webhooks", "components"].includes(key)) merge([key], 2, true);
    else if (old === undefined) merge([key], 0, false);
    else if (key === "openapi") {
      if (String(value) > String(old)) merge([key], 0, false);
    } else if (key === "tags") {
      const known = itemsOf(old).map((tag) => valueAt(tag, ["name"]));
      for (const [index, tag] of itemsOf(value).entries()) {
        if (!known.includes(valueAt(tag, ["name"]))) draft.append([key], part(later, key, String(index)));
      }
    } else if (key !== "servers" && key !== "security") merge([key], Infinity, false);
  }
  // The first input's servers and security stay the document's. Operations that had others keep theirs.
  for (const key of ["servers", "security"]) {
    const meaning = (value: Json | undefined): Json => itemsOf(value).map((one) => valueAt(one, ["url"]) ?? one);
    const theirs = valueAt(later.value, [key]);
    if (theirs === undefined || !differ(meaning(theirs), meaning(draft.at([key])))) continue;
    for (const [keys, operation] of operationsOf(later.value)) {
      const inherits = operation[key] === undefined && valueAt(later.value, [...keys.slice(0, 2), key]) === undefined;
      if (inherits) draft.set([...keys, key], part(later, key));
    }
  }
  return draft.snapshot();
}

/** Moves the parameters of a path into its operations, so that those of another input do not inherit them. */
function spreadParameters(document: Document, path: string): Document {
  const draft = new Draft(document);
  const shared = part(document, "paths", path, "parameters");
  const identity = (one: Json): string => JSON.stringify(["$ref", "in", "name"].map((key) => valueAt(one, [key])));
  for (const method of METHODS.filter((method) => isJsonObject(draft.at(["paths", path, method])))) {
    const keys = ["paths", path, method, "parameters"];
    const has = itemsOf(draft.at(keys)).map(identity);
    for (const [index, parameter] of itemsOf(shared.value).entries()) {
      if (!has.includes(identity(parameter))) draft.append(keys, part(shared, String(index)));
    }
  }
  draft.remove(["paths", path, "parameters"]);
  return draft.snapshot();
}

/** `document` with the schemas that `names` lists under their new names, and every reference to them following. */
export function renameSchemas(document: Document, names: ReadonlyMap<string, string>): Document {
  if (names.size === 0) return document;
  const value = mapReferences(
    document.value,
    (reference) =>
      reference.replace(/^(#\/components\/schemas)(\/[^/]+)/, (whole, start: string, step: string) => {
        const name = names.get(pointerKeys(percentDecode(step))[0]);
        return name === undefined ? whole : start + pointerOf([name]).replaceAll("%", "%25");
      }),
  );
  const schemas = part({ ...document, value }, "components", "schemas");
  const draft = new Draft({ ...document, value });
  draft.set(["components", "schemas"], { ...schemas, value: {} });
  for (const [name] of entriesOf(schemas.value)) {
    draft.set(["components", "schemas", names.get(name) ?? name], part(schemas, name));
  }
  return draft.snapshot();
}
