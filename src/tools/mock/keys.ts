/** Tells which object a request is about, by what the document calls its parameters. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { isAnyIdentifier, isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import { inputFields } from "../../model/step.ts";
import { squashed } from "../../provider/steps/own_key.ts";
import type { DeclaredParameter } from "./document.ts";
import type { MockRequest } from "./http.ts";
import type { Call, Layout } from "./layout.ts";
import { listsEntities } from "./mappings.ts";
import type { Stored } from "./object.ts";
import type { Match } from "./routes.ts";
import { objectIn } from "./write.ts";

/** The property of {@link Stored.known} for an id that only a `Location` header tells. */
export const ISSUED = "\0issued";

/** What the document says of a value by which a request names an object. */
type Naming = Pick<DeclaredParameter, "name"> & Partial<Pick<DeclaredParameter, "description" | "schema">>;

/** A scalar of an object. The name of one inside another object starts with that object's. */
interface Fact {
  name: string;
  text: string;
  isNested: boolean;
}

/** Keys compare as text, since a URL has `"1"` where the object has `1`. */
export function keyText(json: Json | undefined): string | undefined {
  if (isNumeric(json)) return numberText(json);
  return typeof json === "string" || typeof json === "boolean" ? String(json) : undefined;
}

function factsOf(json: JsonObject, prefix = ""): Fact[] {
  return Object.entries(json).flatMap(([property, value]) => {
    const name = prefix + property;
    if (isJsonObject(value)) return factsOf(value, `${name}_`);
    const text = keyText(value);
    return text === undefined ? [] : [{ name, text, isNested: prefix !== "" }];
  });
}

/**
 * Those of `names` that the document means by `naming`: `book_id` and `id` for `{bookId}`, and `name` too where it says
 * "the id or name". There are none when it does not tell, as with `{book}`.
 */
export function propertiesNamedBy({ name, description = "" }: Naming, names: string[]): string[] {
  const words = snakeCase(name);
  const exact = names.filter((one) => squashed(one) === squashed(name));
  const endings = names.filter((one) => words.endsWith(`_${snakeCase(one)}`));
  const named = [...exact, ...endings];
  if (named.length === 0 && isAnyIdentifier(words)) {
    named.push(...names.filter((one) => isOwnIdentifier(snakeCase(one))));
  }
  if (named.length === 0) return [];

  const said = `_${words}_${snakeCase(description)}_`;
  const isOffered = (one: string): boolean => namesAnObject(one) && said.includes(`_${one}_`);
  const offered = said.includes("_or_") ? names.filter((one) => isOffered(snakeCase(one))) : [];
  return [...new Set([...named, ...offered])];
}

/** The values by which `naming` names `object`, the usual one first. Where the document does not tell, any will do. */
function ownValues(naming: Naming, object: Stored): string[] {
  const isNumber = naming.schema?.type === "integer";
  const facts = factsOf(object.known).filter(({ text }) => !isNumber || /^-?\d+$/.test(text));
  const usable = facts.filter(({ name, isNested }) => !isNested || squashed(name) === squashed(naming.name));
  const names = propertiesNamedBy(naming, usable.map(({ name }) => name).filter((name) => name !== ISSUED));
  const textsOf = (name: string): string[] => facts.filter((one) => one.name === name).map(({ text }) => text);
  if (names.length > 0) return names.flatMap(textsOf);
  const identifiers = facts.filter(({ name }) => isOwnIdentifier(name.toLowerCase())).map(({ text }) => text);
  const others = [...facts, ...factsOf(object.parameters)].map(({ text }) => text);
  return [...identifiers, ...textsOf(ISSUED), ...others];
}

/** What `object` was created with, or has, under the very name `name`. */
function valueNamed(name: string, object: Stored): string | undefined {
  const facts = [...factsOf(object.parameters), ...factsOf(object.json)];
  return facts.find((fact) => squashed(fact.name) === squashed(name))?.text;
}

function namingOf({ endpoint }: Call, name: string): Naming {
  return endpoint.parameters.find((one) => one.name === name) ?? { name };
}

/** A value outside the path that may name an object. */
interface Selector {
  naming: Naming;
  text: string;
}

/** The inputs outside the path that the model calls keys, by their names on the wire. */
function keyInputs({ resource }: Layout, { step }: Call): { wire: string; in?: string }[] {
  const isKey = (path: string[]): boolean => resource.keys.some(({ name }) => name === path.join("."));
  return inputFields(step).filter(({ field, path }) => field.in !== "path" && field.required && isKey(path))
    .map(({ field }) => field);
}

/** Whether `name` is what the document calls the key of the objects of `layout`. */
function isKeyName(name: string, layout: Layout): boolean {
  const own = layout.address && layout.wayOf(layout.address).own;
  return isOwnIdentifier(snakeCase(name)) || own !== undefined && squashed(own) === squashed(name);
}

function selectorsOf(layout: Layout, { route }: Match, request: MockRequest): Selector[] {
  const way = layout.wayOf(route);
  const keys = keyInputs(layout, route);
  const values: [string, Json | undefined][] = keys.flatMap((key) =>
    key.in ? [[key.wire, request.parameter(key.wire, key.in)]] : []
  );
  // Where the path names the object, a key in the body may be its new name.
  const isNamedByPath = way.own !== undefined || way.part.length > 0 || route.endpoint.path.endsWith("}");
  if (!isNamedByPath) {
    const sent = objectIn(request.body, layout.requestEnvelope(route).path);
    const inputs = [...request.url.searchParams, ...Object.entries(sent)];
    const hasOwnKey = !layout.address || layout.wayOf(layout.address).own !== undefined;
    values.push(...inputs.filter(([name]) => {
      return hasOwnKey && isKeyName(name, layout) || keys.some((key) => !key.in && key.wire === name);
    }));
  }
  return values.flatMap(([name, value]) => {
    const text = keyText(value);
    return text === undefined ? [] : [{ naming: namingOf(route, name), text }];
  });
}

/** Whether a request names one object of its collection, in its path or otherwise. */
export function namesOneObject(layout: Layout, match: Match, request: MockRequest): boolean {
  return layout.wayOf(match.route).own !== undefined || selectorsOf(layout, match, request).length > 0;
}

/** Whether `object` lies under the parents that the path of `match` names. */
export function isUnder(object: Stored, layout: Layout, { route, pathValues }: Match): boolean {
  const { inherited, parents } = layout.wayOf(route);
  const created = object.layout.created.flatMap(({ parameters }) => parameters);
  // Two resources that share a collection may call its parameters differently.
  const order = layout.created.flatMap(({ parameters }) => parameters);
  const isInherited = ([name, atCreate]: [string, string]): boolean =>
    keyText(own(object.parameters, created[order.indexOf(atCreate)])) === pathValues.get(name);
  const isParent = (name: string): boolean => [undefined, pathValues.get(name)].includes(valueNamed(name, object));
  return [...inherited].every(isInherited) && parents.every(isParent);
}

/** The newest of `objects` that the request names. */
export function findObject(objects: Stored[], layout: Layout, match: Match, request: MockRequest): Stored | undefined {
  const { own: name } = layout.wayOf(match.route);
  const selectors = selectorsOf(layout, match, request);
  const isSelected = (object: Stored, { naming, text }: Selector): boolean => {
    const exact = valueNamed(naming.name, object);
    if (exact !== undefined) return exact === text;
    return name !== undefined || ownValues(naming, object).includes(text);
  };
  const candidates = objects.filter((object) =>
    isUnder(object, layout, match) && selectors.every((selector) => isSelected(object, selector))
  );
  if (name === undefined) return candidates.at(-1);
  const rankOf = (object: Stored): number =>
    ownValues(namingOf(match.route, name), object).indexOf(match.pathValues.get(name) ?? "");
  return candidates.filter((object) => rankOf(object) !== -1).sort((a, b) => rankOf(b) - rankOf(a)).at(-1);
}

/** The key of `object` within its collection, if its address has one. */
export function ownKeyOf(object: Stored): string | undefined {
  const { layout } = object;
  const name = layout.address && layout.wayOf(layout.address).own;
  if (layout.address && name !== undefined) return ownValues(namingOf(layout.address, name), object)[0];
  const key = layout.address && keyInputs(layout, layout.address).at(-1);
  return key && ownValues({ name: key.wire }, object)[0];
}

function pathOf(object: Stored, address: Call): string {
  const { inherited, own: name } = object.layout.wayOf(address);
  return address.step.operation.path.replace(/\{([^}]+)\}/g, (_, parameter: string) => {
    const text = parameter === name ? ownKeyOf(object) : valueNamed(inherited.get(parameter) ?? parameter, object);
    return encodeURIComponent((text ?? "").toWellFormed());
  });
}

/** The path at which `object` is read, or else deleted. It tells a key that the response to a create does not declare. */
export function locationOf(object: Stored): string | undefined {
  const { address } = object.layout;
  return address?.step.operation.path.endsWith("}") ? pathOf(object, address) : undefined;
}

/** What no two objects of a collection can share. `undefined` when they are only told apart as items of a list. */
export function addressOf(object: Stored): string | undefined {
  const { layout } = object;
  const { address, resource } = layout;
  if (!address) return undefined;
  const keys = keyInputs(layout, address).map(({ wire }) =>
    valueNamed(wire, object) ?? ownValues({ name: wire }, object)[0]
  );
  const isOnePerPath = layout.wayOf(address).own !== undefined || address.step.operation.path.endsWith("}");
  const isSingleton = resource.read.length > 0 && !listsEntities(address.step) && resource.keys.length > 0;
  if (!isOnePerPath && !isSingleton && !resource.membership) return undefined;
  return JSON.stringify([pathOf(object, address), ...keys]);
}
