/** The import of some elements of a shared collection, whose id may end in their names: `ann/door,vault`. Pure. */
import { isJsonObject, own, tryParseJson } from "../../base/json.ts";
import { type Attribute, isScalar, type Type } from "../../model/attribute.ts";
import { isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import type { Membership, Resource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";
import { elementTypeOf } from "./membership.ts";

/** An import id, parted into that of the collection and the names of the elements that are ours. */
export interface ElementsId {
  ofCollection: string;
  names: Value[];
}

/** The attribute by which an id names an element that is an object. People know a name better than an identifier. */
function namingAttribute(element: Type): Attribute | undefined {
  const scalars = element.kind === "object" ? element.attributes.filter(({ type }) => isScalar(type)) : [];
  return scalars.find(({ name }) => name === "name") ?? scalars.find(({ name }) => isOwnIdentifier(name)) ??
    scalars.find(({ name }) => namesAnObject(name));
}

/** The parts of `id`, if it names elements: after the last key and a slash, or in JSON under the attribute's name. */
export function splitElementsId({ keys }: Resource, { written }: Membership, id: string): ElementsId | undefined {
  const json = tryParseJson(id);
  if (isJsonObject(json)) {
    const names = own(json, written);
    const others = Object.entries(json).filter(([name]) => name !== written);
    if (!Array.isArray(names)) return undefined;
    return { ofCollection: JSON.stringify(Object.fromEntries(others)), names: names as Value[] };
  }
  const parts = id.split("/");
  // Any id at all names a collection without keys.
  if (keys.length === 0 || parts.length !== keys.length + 1) return undefined;
  return { ofCollection: parts.slice(0, -1).join("/"), names: parts[keys.length].split(",") };
}

/** The element that has `name` and nothing else, for a read to complete; `undefined` if none can be named so. */
export function elementNamed({ type }: Resource, membership: Membership, name: Value): Value | undefined {
  const element = elementTypeOf(type, membership);
  if (isScalar(element)) return asScalar(element, name);
  const attribute = namingAttribute(element);
  const value = attribute && isScalar(attribute.type) ? asScalar(attribute.type, name) : undefined;
  return attribute && value !== undefined ? { [attribute.name]: value } : undefined;
}

/** A sentence that shows how an id names elements. */
export function elementsAdvice({ type, keys }: Resource, membership: Membership): string {
  const word = namingAttribute(elementTypeOf(type, membership))?.name ?? "value";
  if (keys.length === 0) return `To import only yours, write the id as {"${membership.written}":["<${word}>"]}.`;
  const form = [...keys.map(({ name }) => `<${name}>`), `<${word}>,<${word}>`].join("/");
  return `To import only yours, write the id as ${form}.`;
}
