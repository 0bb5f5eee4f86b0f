/** What crosses the boundary of the Rust core, in each direction, as JSON. */
import type { Json, JsonObject } from "../base/json.ts";

/** The core's input. */
export interface GraphRequest {
  /** A key of `documents`. */
  root: string;
  /** By absolute URL without a fragment. */
  documents: Record<string, Json>;
  /** Whether a property that several `allOf` members declare is merged recursively. Otherwise the last one wins. */
  deepMerge: boolean;
}

/** An index into `Graph.nodes`. */
export type NodeId = number;

/** A place in the input: an index into `Graph.files`, and a JSON pointer. */
export type Origin = [file: number, pointer: string];

/** One schema, with `$ref` and `allOf` gone. A `$ref` without siblings has no node of its own: it is its target. */
export interface SchemaNode {
  at: Origin;
  /**
   * The last segment of the `$ref` or component that names it (the file's stem for a whole file). It carries over to a
   * `$ref` with siblings, and to a variant that had its parent's keywords merged in. An `allOf` has only its own.
   */
  name?: string;
  /** The node that this one refines: the target of a `$ref` with siblings, or a variant before merging. */
  base?: NodeId;
  /** The members of `allOf`, as they were before merging. */
  members?: NodeId[];
  /** Declared, or implied by `properties`, `additionalProperties`, `items`, `enum` or `const`. */
  type?: "object" | "array" | "string" | "integer" | "number" | "boolean" | "null";
  /** `type` was not declared. */
  implied?: true;
  /** From `nullable`, from `null` in a type list or an enum, or from a null variant. */
  nullable?: true;
  /** In document order. */
  properties?: { name: string; schema: NodeId }[];
  required?: string[];
  additional?: NodeId | boolean;
  items?: NodeId;
  /**
   * The alternatives of `oneOf`, `anyOf` or a type list. A choice between one schema and null is no union. Properties
   * beside the union stay here and are also merged into each variant. `tags` are the variant's keys in the
   * discriminator's `mapping`.
   */
  variants?: { schema: NodeId; tags?: string[] }[];
  discriminator?: string;
  /** Every other keyword, extensions included, merged. Bounds have the 3.1 form. */
  keywords?: JsonObject;
  /** Beside `base` or `members`: the keys of `keywords` that were written at `at` itself. */
  local?: string[];
  /** The schemas of `patternProperties` and `unevaluatedProperties`. Added by `reach.ts`, as is `family`. */
  undeclared?: NodeId[];
  /** The keys of `patternProperties`, unless `unevaluatedProperties` describes every other property too. */
  patterns?: string[];
  /** Of a schema with a discriminator and no alternatives, and of those that stand for it. */
  family?: Family;
}

/** A discriminated parent, and the schemas that extend it by `allOf` or that its `mapping` names. */
export interface Family {
  parent: NodeId;
  discriminator: string;
  children: NonNullable<SchemaNode["variants"]>;
  /** The schema adds properties to the parent, yet is none of the children. */
  isExtended?: boolean;
}

/** A fault in the input. The node concerned is left without a type, and has the keyword `$broken`. */
export interface GraphProblem {
  at: Origin;
  message: string;
}

/** The core's output. */
export interface Graph {
  files: string[];
  nodes: SchemaNode[];
  /**
   * The main document without `components`, but for `components.securitySchemes`. Every `$ref` outside a schema is
   * replaced by its target, with the siblings laid over it. Every `schema` member of a parameter, header, media type or
   * extension is a {@link NodeId}. Path items, operations, parameters, request bodies, responses and security schemes
   * have their {@link Origin} under `$at`. Examples, callbacks, links and webhooks are not followed.
   */
  document: JsonObject;
  /** The node of each entry of `components.schemas`. */
  schemas: Record<string, NodeId>;
  problems: GraphProblem[];
}

/** `node`, and every schema that is merged into it by `$ref` or `allOf`. */
export function lineageOf({ nodes }: Graph, node: SchemaNode): SchemaNode[] {
  // The loop also visits the schemas that it adds.
  const lineage = new Set([node]);
  for (const { base, members = [] } of lineage) {
    if (base !== undefined) lineage.add(nodes[base]);
    for (const id of members) lineage.add(nodes[id]);
  }
  return [...lineage];
}
