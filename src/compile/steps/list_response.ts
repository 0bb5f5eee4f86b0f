/** Tells a response that is a list, or is there to hold one, from one object that happens to have arrays. */
import type { Context } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { pathPattern, placeholders } from "../path_template.ts";
import type { Tree } from "../schema/tree.ts";
import { type ExpandedStep, responseBodies } from "./expand.ts";

/** How many objects deep a list is looked for, as in `{"data": {"page": {"items": []}}}`. */
const MAX_DEPTH = 2;

// These patterns are for names as `plain` gives them.
const IDENTIFIER = /^(id|uu?id|guid)$/;
const LIST_NAME = /^(items|data|results?|values?|records|entries|elements|content|list|objects|resources|rows|hits)$/;
const PAGING_NAME = /^(total|next|has(more|next)|pag(e|ing|ination)|perpage)|^(count|cursor|offset|limit)$/;

/** Arrays that any response may have beside its subject. */
const SIDE_ARRAY_NAME = /^(errors|warnings|messages|links|included)$/;

interface Property {
  name: string;
  node: SchemaNode;
}

/** What the request says of the response. */
interface Address {
  /** The parameters that may name one object: a placeholder that ends the path, and required query parameters. */
  keys: string[];
  /** The last segment of the path. */
  segment: string;
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

function addressOf({ operation: { path }, parameters }: ExpandedStep): Address {
  const segment = pathPattern(path).split("/").at(-1) ?? "";
  const inPath = segment.includes("{}") ? placeholders(path).slice(-1) : [];
  const inQuery = parameters.filter(({ source }) => source.in === "query" && source.required === true);
  return { keys: [...inPath, ...inQuery.map(({ wire }) => wire)].map(plain), segment: plain(segment) };
}

function propertiesOf(context: Context, { properties = [], at }: SchemaNode): Property[] {
  return properties.map(({ name, schema }) => ({ name: plain(name), node: context.schema(schema, at) }));
}

function isIdentifier({ name }: Property): boolean {
  return IDENTIFIER.test(name);
}

/** Whether the object with these `properties` is there to hold one of its own arrays. */
function isEnvelope(context: Context, properties: Property[], { keys, segment }: Address): boolean {
  const arrays = properties.filter(({ name, node }) => node.type === "array" && !SIDE_ARRAY_NAME.test(name));
  if (arrays.length === 0) return false;
  if (properties.some(({ name }) => PAGING_NAME.test(name))) return true;
  // It repeats the key that it was asked for by.
  if (properties.some(({ name }) => keys.includes(name))) return false;
  if (arrays.some(({ name }) => LIST_NAME.test(name) || name === segment)) return true;
  if (keys.length > 0) return false;
  // Nothing in the request picks one object, so what is left to tell by is how much else the response has.
  if (arrays.length === properties.length) return true;
  return arrays.some(({ node }) => context.schema(node.items, node.at).type === "object");
}

function holdsList(context: Context, node: SchemaNode, address: Address, depth: number): boolean {
  const properties = propertiesOf(context, node);
  if (properties.some(isIdentifier)) return false;
  if (isEnvelope(context, properties, address)) return true;
  if (depth === MAX_DEPTH) return false;
  // An object with values of its own is no mere wrapper of the objects in it.
  const wrapped = properties.filter(({ name }) =>
    properties.length === 1 || LIST_NAME.test(name) || name === address.segment || name === "embedded"
  );
  return wrapped.some(({ node }) => holdsList(context, node, address, depth + 1));
}

/** Whether the entity is an item of an array in `tree`. */
function hasEntityAsItem({ kind, members }: Tree): boolean {
  return kind === "single" || members.some(({ flattened, tree }) => flattened && hasEntityAsItem(tree));
}

function isList(context: Context, tree: Tree, address: Address): boolean {
  if (tree.node.type === "array") return true;
  const mayNameOneObject = address.keys.length > 0;
  if (hasEntityAsItem(tree)) {
    // The entity may be read from its parent, whose next link leads to another parent.
    const isParent = mayNameOneObject && propertiesOf(context, tree.node).some(isIdentifier);
    return !isParent;
  }
  // The document does not describe the body, so only the request can tell.
  if (tree.kind === "json" || tree.kind === "map") return !mayNameOneObject;
  if (tree.kind === "union") return tree.members.some((variant) => isList(context, variant.tree, address));
  return holdsList(context, tree.node, address, 0);
}

/** Whether `step` is a GET whose `Link: rel=next` would lead to more of the same list. */
export function returnsList(context: Context, step: ExpandedStep): boolean {
  if (step.operation.method !== "GET") return false;
  const address = addressOf(step);
  return responseBodies(step).some(({ member }) => isList(context, member.tree, address));
}
