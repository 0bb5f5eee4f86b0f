/** Where an object lies in a body, told by the names of its properties. Pure. */
import type { JsonPath } from "../../base/pointer.ts";
import { isWrapperName } from "../../model/envelope.ts";
import type { Pointer } from "../../model/habits.ts";
import { isOwnIdentifier } from "../../model/identifier.ts";
import type { Schema } from "./schema.ts";

/** The way to the object, where a number stands for the items of an array, and the object's schema. */
export interface Envelope {
  path: JsonPath;
  schema: Schema;
}

type Names = ReadonlySet<string>;

/** Whether the property `name` of `outer`, whose schema is `inner`, holds the object. */
type IsWrapper = (outer: Schema, name: string, inner: Schema) => boolean;

/** No API wraps deeper, and a schema may hold itself. */
const MAX_DEPTH = 3;

function shared(schema: Schema, names: Names, except?: string): number {
  return [...schema.names].filter((name) => name !== except && names.has(name)).length;
}

function hasIdentifier({ names }: Schema): boolean {
  return [...names].some((name) => isOwnIdentifier(name.toLowerCase()));
}

function childrenOf({ path, schema }: Envelope): (Envelope & { name: string })[] {
  return [...schema.names].map((name) => ({ name, path: [...path, name], schema: schema.declared(name)[0] }));
}

/** What may be the object inside `outer`. An envelope may hold another, so `name` is that of the first step. */
function contentsOf(outer: Envelope): (Envelope & { name: string })[] {
  const children = childrenOf(outer);
  const deeper = children.filter(({ schema }) => !hasIdentifier(schema))
    .flatMap((child) => childrenOf(child).map((inner) => ({ ...inner, name: child.name })));
  return [...children, ...deeper];
}

function listsIn(from: Envelope): Envelope[] {
  const array = from.schema.alternatives.find(({ schema }) => schema.type === "array")?.schema;
  if (array) return [{ path: [...from.path, 0], schema: array.items }];
  return from.path.length < MAX_DEPTH ? childrenOf(from).flatMap(listsIn) : [];
}

/** The items of the array in `schema` that are most like an object with `names`. */
function likeliestItems(schema: Schema, names: Names): Envelope | undefined {
  const likeness = ({ path, schema: items }: Envelope): number => {
    const inside = childrenOf({ path, schema: items }).map((child) => shared(child.schema, names));
    const isUsual = path.length === 1 || isWrapperName(String(path.at(-2)).toLowerCase());
    return Math.max(shared(items, names), ...inside) * 4 + (items.names.size > 0 ? 2 : 0) + (isUsual ? 1 : 0);
  };
  return listsIn({ path: [], schema }).sort((a, b) => likeness(b) - likeness(a)).at(0);
}

function descend(schema: Schema, names: Names, isListed: boolean, isWrapper: IsWrapper): Envelope {
  let found = isListed && likeliestItems(schema, names) || { path: [], schema };
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const outer = found.schema;
    const inner = contentsOf(found).filter((one) => one.schema.names.size > 0 && isWrapper(outer, one.name, one.schema))
      .sort((a, b) => shared(b.schema, names) - shared(a.schema, names));
    if (inner.length === 0) break;
    found = inner[0];
  }
  return found;
}

/** Where a body of `schema` has an object that is known to have properties of `names`. */
export function envelopeOf(schema: Schema, names: Names, isListed: boolean): Envelope {
  return descend(schema, names, isListed, (outer, name, inner) => {
    // In `{"value": {"id": 1, "value": "a"}}`, the envelope has the name of a property.
    if (names.has(name) && !inner.names.has(name)) return false;
    return shared(inner, names) > shared(outer, names);
  });
}

/** Where a response of `schema` has the object, of which only the top of a request is known: its names are `sent`. */
export function firstEnvelopeOf(schema: Schema, sent: Names, isListed: boolean): Envelope {
  return descend(schema, sent, isListed, (outer, name, inner) => {
    const isUsual = isWrapperName(name.toLowerCase());
    const beside = shared(outer, sent, name);
    if (!sent.has(name) && shared(inner, sent) > beside) return isUsual || !hasIdentifier(outer);
    if (beside > 0 || hasIdentifier(outer)) return false;
    return isUsual || outer.names.size === 1 || hasIdentifier(inner);
  });
}

/** `pointer`, a place in a body, as a place in the object. What stands beside the object counts as its own. */
export function withinObject({ path }: Envelope, pointer: Pointer): Pointer {
  const wrappers = path.filter((key) => typeof key === "string");
  const depth = wrappers.findIndex((name, index) => pointer[index] !== name);
  return pointer.slice(depth === -1 ? wrappers.length : depth);
}
