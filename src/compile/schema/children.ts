/** The children of a discriminated parent: as variants, or as properties that join those of the parent. */
import type { JsonObject } from "../../base/json.ts";
import type { Context } from "../context.ts";
import type { Family, NodeId, SchemaNode } from "../graph.ts";
import { leaf, type Tree } from "./tree.ts";
import { asTag, unionTree } from "./union.ts";
import { fixedValue } from "./variants.ts";

/** Keywords that would supply or demand a value whichever child is meant. */
const SUPPLYING = ["default", "const"];

/** Keywords by which one child restricts a value that another child allows. */
const RESTRICTING = /^(enum|pattern|multipleOf|(min|max|exclusive).*)$/;

/** Keywords that take a property out of requests or responses. */
const ONE_WAY = ["readOnly", "writeOnly"];

/** Whether `node`, which stands for the parent of `family`, is a union of the children. */
export function isUnionOfChildren(context: Context, node: SchemaNode, family: Family): boolean {
  // No child has the properties that this schema adds.
  if (family.isExtended) return false;
  if (context.compatibility.makesChildrenVariants) return true;
  // An object without attributes could only ever send `{}`.
  return node.type === "object" && !node.properties?.length && !allowsAdditional(node);
}

/** Whether `additionalProperties` of `node` gives its other properties an attribute. */
export function allowsAdditional({ additional }: SchemaNode): boolean {
  return additional !== undefined && additional !== false;
}

/** The discriminator value of a child that the mapping does not list: the one that it is fixed to, else its name. */
function impliedTag({ graph }: Context, { discriminator, parent }: Family, child: SchemaNode): string {
  const propertyIn = (node: SchemaNode) => node.properties?.find(({ name }) => name === discriminator)?.schema;
  const property = propertyIn(child);
  const isOwn = property !== undefined && property !== propertyIn(graph.nodes[parent]);
  const fixed = isOwn ? fixedValue(graph.nodes[property]) : undefined;
  return asTag(fixed) ?? child.name ?? "";
}

/** The union of the children of `node`. `expand` gives the tree of one child. */
export function childrenTree(
  context: Context,
  node: SchemaNode,
  family: Family,
  expand: (child: SchemaNode) => Tree,
): Tree {
  const { discriminator } = family;
  const variants = family.children.map(({ schema, tags }) => ({
    schema,
    tags: tags ?? [impliedTag(context, family, context.graph.nodes[schema])],
  }));
  const union = unionTree(context, { ...node, variants, discriminator }, "", expand);
  // Choosing a variant says which child it is, so users need not say it twice.
  for (const { tree, tags = [] } of union.members) {
    const property = tree.members.find(({ wire }) => wire === discriminator);
    if (property?.tree.kind === "string") property.tree = { ...leaf("const", property.tree.node), value: tags[0] };
  }
  return union;
}

function withoutKeywords(keywords: JsonObject, isLeftOut: (key: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(keywords).filter(([key]) => !isLeftOut(key)));
}

/** The schema of a property that children declare as each of `ids`. It is JSON when their types differ. */
function sharedSchema(context: Context, ids: NodeId[]): SchemaNode {
  const nodes = ids.map((id) => context.graph.nodes[id]);
  const [first] = nodes;
  const all: JsonObject = Object.assign({}, ...nodes.map(({ keywords }) => keywords));
  const keywords = withoutKeywords(all, (key) => SUPPLYING.includes(key));
  if (nodes.length === 1) return { ...first, base: first.name === undefined ? first.base : ids[0], keywords };

  const isOneWayInSome = (key: string) => ONE_WAY.includes(key) && !nodes.every((node) => node.keywords?.[key]);
  const isScalar = !first.variants && first.type !== "object" && first.type !== "array";
  const areOneScalar = isScalar && nodes.every(({ type }) => type === first.type);
  return {
    at: first.at,
    type: areOneScalar ? first.type : undefined,
    keywords: withoutKeywords(keywords, (key) => RESTRICTING.test(key) || isOneWayInSome(key)),
  };
}

/** The schema of each property that a child has and `node` lacks, by its name. */
export function propertiesOfChildren(context: Context, node: SchemaNode, family: Family): Map<string, SchemaNode> {
  const own = new Set(node.properties?.map(({ name }) => name));
  const added = family.children
    .flatMap(({ schema }) => context.graph.nodes[schema].properties ?? [])
    .filter(({ name }) => !own.has(name));
  const schemas = new Map<string, SchemaNode>();
  for (const [name, group] of Map.groupBy(added, ({ name }) => name)) {
    schemas.set(name, sharedSchema(context, [...new Set(group.map(({ schema }) => schema))]));
  }
  return schemas;
}
