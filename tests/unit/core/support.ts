import assert from "node:assert/strict";
import type { Json } from "../../../src/base/json.ts";
import type { Graph, SchemaNode } from "../../../src/compile/graph.ts";
import { buildGraph } from "../../../src/compile/wasm.ts";

export const ROOT = "file:///api/v1/openapi.yaml";

/** A reference to a component schema. */
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** The graph of a main document and the other `files`. */
export function graphOf(document: unknown, { files = {}, deepMerge = true } = {}): Graph {
  return buildGraph({ root: ROOT, documents: { ...files, [ROOT]: document as Json }, deepMerge });
}

/** The graph of some component schemas, with ways to look into it. */
export function components(schemas: Record<string, unknown>, options = {}) {
  const graph = graphOf({ components: { schemas } }, options);
  return {
    graph,
    get: (name: string) => graph.nodes[graph.schemas[name]],
    variants: (node: SchemaNode) => node.variants!.map(({ schema }) => graph.nodes[schema]),
    property(node: SchemaNode, name: string) {
      const found = node.properties?.find((property) => property.name === name);
      assert.ok(found, `no property ${name}`);
      return graph.nodes[found.schema];
    },
  };
}

/** The names of a node's properties. */
export const names = (node: SchemaNode) => node.properties?.map(({ name }) => name);
