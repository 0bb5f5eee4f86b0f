/** Finds the children of each schema that has a discriminator but no `oneOf` or `anyOf`. */
import { type Family, type Graph, lineageOf, type NodeId, type SchemaNode } from "./graph.ts";

/** A discriminator, as `parent` writes it. */
export interface Declaration {
  parent: SchemaNode;
  discriminator: string;
  mapping: { tag: string; schema: NodeId }[];
}

function propertyOf(node: SchemaNode, name: string): NodeId | undefined {
  return node.properties?.find((property) => property.name === name)?.schema;
}

function addsProperties(heir: SchemaNode, parent: SchemaNode): boolean {
  return (heir.properties ?? []).some(({ name, schema }) => propertyOf(parent, name) !== schema);
}

/** The schemas that the mapping names, and the components among `heirs` that extend the parent by `allOf`. */
function childrenOf(graph: Graph, { parent, mapping }: Declaration, heirs: NodeId[]): Family["children"] {
  const children = new Map<NodeId, string[]>();
  for (const { schema, tag } of mapping) children.set(schema, [...children.get(schema) ?? [], tag]);
  for (const id of heirs) {
    const heir = graph.nodes[id];
    if (children.has(id) || heir.name === undefined || !heir.members || heir.base !== undefined) continue;
    // Beside a mapping, a component that adds nothing is only another name for the parent.
    if (mapping.length > 0 && !addsProperties(heir, parent)) continue;
    children.set(id, []);
  }
  return [...children].map(([schema, tags]) => tags.length > 0 ? { schema, tags } : { schema });
}

/** Sets `family` on each parent that has children, and on the schemas that stand for the parent. */
export function linkFamilies(graph: Graph, declarations: Declaration[]): void {
  if (declarations.length === 0) return;
  const { nodes } = graph;
  const lineages = nodes.map((node) => new Set(lineageOf(graph, node)));
  const variants = new Set(nodes.flatMap((node) => node.variants ?? []).map(({ schema }) => schema));

  for (const declaration of declarations) {
    const { parent, discriminator } = declaration;
    const heirs = [...nodes.keys()].filter((id) => nodes[id] !== parent && lineages[id].has(parent));
    const children = childrenOf(graph, declaration, heirs);
    const others = children.map(({ schema }) => nodes[schema]).filter((child) => child !== parent);
    if (others.length === 0) continue;
    parent.family = { discriminator, children, parent: nodes.indexOf(parent) };

    for (const id of heirs) {
      const heir = nodes[id];
      const isChild = others.some((child) => lineages[id].has(child));
      const fixesDiscriminator = propertyOf(heir, discriminator) !== propertyOf(parent, discriminator);
      // Each of these is one kind already, and not the choice among all.
      if (isChild || fixesDiscriminator || variants.has(id)) continue;
      heir.family ??= { ...parent.family, isExtended: addsProperties(heir, parent) };
    }
  }
}
