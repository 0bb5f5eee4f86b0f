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
  const document = inputs.map((input) => rebase(input.document, input.url, url, "whole-file"))
    .reduce((earlier, later) => mergeTwo(earlier, later, problems));
  return { url, document, upgraded: inputs.some((input) => input.upgraded) };
}

function differ(a: Json | undefined, b: Json | undefined): boolean {
  return canonicalJson(a ?? null) !== canonicalJson(b ?? null);
}

/** Two documents on their way to one. The draft starts as the earlier. */
interface Merging {
  draft: Draft;
  earlier: Document;
  later: Document;
  problems: Problem[];
}

/** Sections whose entries, such as `paths./things.get` and `components.schemas.Thing`, are replaced whole. */
const SECTIONS_OF_ENTRIES = ["paths", "webhooks", "components"];
/** How many keys lead to such an entry. */
const ENTRY_DEPTH = 3;

/** What operations inherit from the root. */
const INHERITED = ["servers", "security"];

function mergeTwo(earlier: Document, later: Document, problems: Problem[]): Document {
  for (const path of pathsWithOtherParameters(earlier, later)) {
    earlier = spreadParameters(earlier, path);
    later = spreadParameters(later, path);
  }
  const merging: Merging = { draft: new Draft(earlier), earlier, later, problems };
  for (const [key] of entriesOf(later.value)) mergeSection(merging, key);
  for (const key of INHERITED) keepInherited(merging, key);
  return merging.draft.snapshot();
}

/** The paths that both documents have, with different parameters. */
function pathsWithOtherParameters(earlier: Document, later: Document): string[] {
  const paths: string[] = [];
  for (const [path, laterItem] of entriesOf(valueAt(later.value, ["paths"]))) {
    const earlierItem = valueAt(earlier.value, ["paths", path]);
    if (!earlierItem || !laterItem) continue;
    if (differ(valueAt(earlierItem, ["parameters"]), valueAt(laterItem, ["parameters"]))) paths.push(path);
  }
  return paths;
}

/** Merges the member `key` of the later document's root. */
function mergeSection(merging: Merging, key: string): void {
  const { draft, later } = merging;
  const old = draft.at([key]);
  const source = part(later, key);
  if (SECTIONS_OF_ENTRIES.includes(key)) mergeEntries(merging, [key]);
  else if (old === undefined) draft.set([key], source);
  else if (key === "tags") addNewTags(draft, source);
  else if (key === "openapi") {
    // The higher version wins.
    if (String(source.value) > String(old)) draft.set([key], source);
  } else if (!INHERITED.includes(key)) mergeDeeply(draft, [key], source);
}

function mergeDeeply(draft: Draft, keys: string[], source: Document): void {
  if (isJsonObject(draft.at(keys)) && isJsonObject(source.value)) {
    for (const key of Object.keys(source.value)) mergeDeeply(draft, [...keys, key], part(source, key));
  } else draft.set(keys, source);
}

/** Merges down to the entries under `keys`. To replace an operation or a component by a different one is a warning. */
function mergeEntries(merging: Merging, keys: string[]): void {
  const { draft, earlier, later, problems } = merging;
  const old = draft.at(keys);
  const source = part(later, ...keys);
  if (keys.length < ENTRY_DEPTH && isJsonObject(old) && isJsonObject(source.value)) {
    for (const key of Object.keys(source.value)) mergeEntries(merging, [...keys, key]);
    return;
  }
  const isComponentOrOperation = keys[0] === "components" || METHODS.includes(keys[2]);
  if (isComponentOrOperation && old !== undefined && differ(old, source.value)) {
    problems.push({
      severity: "warning",
      message: `${keys.slice(1).join(" ")} replaces a different one in ${earlier.locate(pointerOf(keys)).file}.`,
      fix: keys[1] === "schemas" ? "Give the inputs a modelNamespace." : "Rename or remove one of them.",
      place: source.locate(""),
    });
  }
  draft.set(keys, source);
}

function addNewTags(draft: Draft, tags: Document): void {
  const known = itemsOf(draft.at(["tags"])).map((tag) => valueAt(tag, ["name"]));
  for (const [index, tag] of itemsOf(tags.value).entries()) {
    if (!known.includes(valueAt(tag, ["name"]))) draft.append(["tags"], part(tags, String(index)));
  }
}

/** `servers` or `security` without what does not change a request: a server counts by its URL alone. */
function essentials(list: Json | undefined): Json {
  return itemsOf(list).map((item) => valueAt(item, ["url"]) ?? item);
}

/** The first input's servers and security stay the document's. Operations that inherited others get those as their own. */
function keepInherited({ draft, later }: Merging, key: string): void {
  const inherited = valueAt(later.value, [key]);
  if (inherited === undefined || !differ(essentials(inherited), essentials(draft.at([key])))) return;
  for (const [keys, operation] of operationsOf(later.value)) {
    const ofPathItem = valueAt(later.value, [...keys.slice(0, -1), key]);
    if (operation[key] === undefined && ofPathItem === undefined) draft.set([...keys, key], part(later, key));
  }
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
      reference.replace(/^(#\/components\/schemas)(\/[^/]+)/, (whole, start: string, segment: string) => {
        const name = names.get(pointerKeys(percentDecode(segment))[0]);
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
