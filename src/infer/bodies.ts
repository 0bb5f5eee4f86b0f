/** What a body holds: its fields, its envelope, its list. */
import pluralize from "pluralize";
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { HOLE } from "./route.ts";
import type { Call } from "./survey.ts";

const WRAPPER = /^(data|results?|items?|records?|values?|response|payload|resources?|entity|entries|content|list)$/;
const ABOUT_RESPONSE =
  /^(meta(data)?|links?|ok|success|status(_code)?|code|errors?|messages?|warnings?|included|expanded|object|kind|request_id|result_info|has_more|(update|expand)_mask|(num_|total_?)?(count|size|pages|results|items)|total|limit|offset|per_page|next|prev(ious)?|.*(pag(e|ing|ination)|cursor).*|next_.*|prev(ious)?_.*)$/;

/** A property, with the name that its attribute has. */
export interface Property {
  wire: string;
  name: string;
  node: SchemaNode;
}

/** The properties of `node`. */
export function propertiesOf(context: Context, node: SchemaNode | undefined): Property[] {
  return (node?.properties ?? []).map(({ name, schema }) => ({
    wire: name,
    name: snakeCase(name),
    node: context.graph.nodes[schema],
  }));
}

/** Whether `node` has fields of its own or in variants. */
export function isRecord(context: Context, node: SchemaNode | undefined): boolean {
  const hasFields = (node?: SchemaNode): boolean => Boolean(node?.properties?.length);
  return hasFields(node) || (node?.variants ?? []).some(({ schema }) => hasFields(context.graph.nodes[schema]));
}

/** Whether `node` can be a segment of a path. */
export function isScalar(node: SchemaNode): boolean {
  return node.type !== "object" && node.type !== "array" && node.type !== "boolean";
}

/** The singular of the last fixed segment of a route, in snake case. */
export function nounOf({ segments }: Pick<Call, "segments">): string {
  return pluralize.singular(snakeCase(segments.findLast((segment) => segment !== HOLE) ?? ""));
}

function itemsOf(context: Context, node: SchemaNode): SchemaNode | undefined {
  return node.type === "array" ? context.graph.nodes[node.items ?? -1] : undefined;
}

/** The schema of the object itself in `body`, which is `body` unless that is an envelope. */
export function unwrap(context: Context, call: Call, body: SchemaNode | undefined, depth = 0): SchemaNode | undefined {
  if (!body || body.variants || depth > 2) return body;
  const noun = nounOf(call);
  const content = propertiesOf(context, body).filter(({ name }) => !ABOUT_RESPONSE.test(name) || name === noun);
  if (content.length !== 1) {
    // A response without an id may hold the object beside other things.
    const isOpen = (depth > 0 || body === call.response) && !content.some(({ name }) => /^(id|uuid|name)$/.test(name));
    const held = content.filter(({ name, node }) =>
      name.endsWith(noun) && propertiesOf(context, node).some(({ name }) => name === "id")
    );
    return isOpen && held.length === 1 && body !== call.request ? held[0].node : body;
  }
  const [{ name, node }] = content;
  const items = call.response === body && WRAPPER.test(name) ? itemsOf(context, node) : undefined;
  const isWrapper = WRAPPER.test(name) || noun.endsWith(name) || name.includes(noun) ||
    call.response === body && propertiesOf(context, node).some(({ name }) => name === "id");
  const inner = items ?? node;
  return isWrapper && isRecord(context, inner) ? unwrap(context, call, inner, depth + 1) : body;
}

/** The list that the response of `call` is, or wraps: the names that lead to it, and its items. */
export function listIn(context: Context, call: Call): { path: string[]; items: SchemaNode } | undefined {
  const search = (node: SchemaNode, path: string[]): ReturnType<typeof listIn> => {
    const items = itemsOf(context, node);
    if (items) return { path, items };
    const all = propertiesOf(context, node);
    if (path.length > 1 || all.some(({ name }) => name === "id")) return undefined;
    const isNamed = ({ name }: Property): boolean => WRAPPER.test(name) || pluralize.singular(name) === nounOf(call);
    const content = all.filter((property) => isNamed(property) || !ABOUT_RESPONSE.test(property.name));
    return (content.length === 1 ? content : content.filter(isNamed))
      .map(({ node, wire }) => search(node, [...path, wire])).find(Boolean);
  };
  return call.response && search(call.response, []);
}

/** The fields of the object in `body`, with those that all of its variants share. */
export function fieldsIn(context: Context, call: Call, body: SchemaNode | undefined): Property[] {
  const node = unwrap(context, call, body);
  const variants = (node?.variants ?? []).map(({ schema }) => propertiesOf(context, context.graph.nodes[schema]));
  const shared = variants[0]?.filter(({ name }) => variants.every((all) => all.some((one) => one.name === name)));
  return [...propertiesOf(context, node), ...shared ?? []];
}
