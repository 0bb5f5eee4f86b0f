/** A schema of the document, by its standard keywords alone. No annotation is read through it. */
import { type Json, type JsonObject, own } from "../../base/json.ts";
import type { Graph, NodeId, SchemaNode } from "../../compile/graph.ts";

/** One form that a value may take. */
export interface Alternative {
  schema: Schema;
  /** The property that names the form, and its values that do. */
  discriminator?: string;
  tags: string[];
}

/** What a value on the wire may be. There is one for each node, so they compare by identity. */
export class Schema {
  static readonly #byNode = new WeakMap<SchemaNode, Schema>();
  /** Allows every value. */
  static readonly ANY: Schema = new Schema({ at: [0, ""] }, []);

  #properties?: Map<string, Schema>;
  #alternatives?: Alternative[];

  private constructor(readonly node: SchemaNode, private readonly nodes: Graph["nodes"]) {}

  /** The schema that a `schema` member of the graph's document refers to. */
  static of(nodes: Graph["nodes"], id: Json | NodeId | undefined): Schema {
    const node = typeof id === "number" ? nodes[id] : undefined;
    if (!node) return Schema.ANY;
    const schema = Schema.#byNode.get(node) ?? new Schema(node, nodes);
    Schema.#byNode.set(node, schema);
    return schema;
  }

  get type(): SchemaNode["type"] {
    return this.node.type;
  }

  get keywords(): JsonObject {
    return this.node.keywords ?? {};
  }

  get isReadOnly(): boolean {
    return this.keywords.readOnly === true;
  }

  get isWriteOnly(): boolean {
    return this.keywords.writeOnly === true;
  }

  /** Whether it declares null as a value, be it only as its default. */
  get isNullable(): boolean {
    return [this, ...this.alternatives.map(({ schema }) => schema)].some(({ node }) =>
      node.nullable || node.type === "null" || node.keywords?.default === null
    );
  }

  /** The only values that it allows, if it lists them. */
  get choices(): Json[] | undefined {
    const { const: only, enum: listed } = this.keywords;
    if (only !== undefined) return [only];
    return Array.isArray(listed) && listed.length > 0 ? listed : undefined;
  }

  get items(): Schema {
    return Schema.of(this.nodes, this.node.items);
  }

  /** Its own properties, without those of its alternatives. */
  get properties(): ReadonlyMap<string, Schema> {
    const { properties = [] } = this.node;
    this.#properties ??= new Map(properties.map(({ name, schema }) => [name, Schema.of(this.nodes, schema)]));
    return this.#properties;
  }

  /** The schema of the properties that it does not name. */
  get additional(): Schema {
    return Schema.of(this.nodes, this.node.additional);
  }

  /** Whether a server keeps the properties that it does not name. By default it drops them. */
  get isOpen(): boolean {
    const { additional, undeclared, family } = this.node;
    if (undeclared || family) return true;
    return additional === undefined ? this.properties.size === 0 : additional !== false;
  }

  /** Whether it forbids the properties that it does not name. Patterns and children may name more. */
  get isClosed(): boolean {
    return this.node.additional === false && !this.isOpen;
  }

  /** The variants of a union, however they nest, and otherwise the schema itself. */
  get alternatives(): Alternative[] {
    this.#alternatives ??= this.#leaves({ schema: this, tags: [] }, new Set());
    return this.#alternatives;
  }

  #leaves(outer: Alternative, seen: Set<Schema>): Alternative[] {
    const { variants, discriminator } = this.node;
    if (!variants?.length || seen.has(this)) return [outer];
    seen.add(this);
    return variants.flatMap(({ schema: id, tags = [] }) => {
      const schema = Schema.of(this.nodes, id);
      return schema.#leaves(discriminator === undefined ? { ...outer, schema } : { schema, discriminator, tags }, seen);
    });
  }

  /** The names of the properties of any alternative. */
  get names(): Set<string> {
    return new Set(this.alternatives.flatMap(({ schema }) => [...schema.properties.keys()]));
  }

  requires(name: string): boolean {
    return this.node.required?.includes(name) ?? false;
  }

  /** The schemas that its alternatives have for the property `name`. */
  declared(name: string): Schema[] {
    return this.alternatives.flatMap(({ schema }) => schema.properties.get(name) ?? []);
  }

  /** The child of a discriminated parent that `json` names, or else the schema itself. */
  childFor(json: JsonObject): Schema {
    const { family } = this.node;
    if (!family || family.isExtended) return this;
    const tag = String(own(json, family.discriminator));
    const child = family.children.find(({ schema, tags }) => (tags ?? [this.nodes[schema].name]).includes(tag));
    return child ? Schema.of(this.nodes, child.schema) : this;
  }
}

/** The schemas that any of `schemas` declares at `pointer`. */
export function declaredAt(schemas: Schema[], pointer: readonly string[]): Schema[] {
  return pointer.reduce((holders, name) => holders.flatMap((holder) => holder.declared(name)), schemas);
}

/** Whether a value of `schema` may have something at `pointer`: it is declared, or lies in free-form JSON. */
export function hasPlace(schema: Schema, [name, ...rest]: readonly string[]): boolean {
  if (name === undefined) return true;
  return schema.alternatives.some(({ schema: one }) => {
    if (one.type === "array") return /^\d+$/.test(name) && hasPlace(one.items, rest);
    const property = one.properties.get(name);
    if (property) return hasPlace(property, rest);
    return (one.type ?? "object") === "object" && one.isOpen && hasPlace(one.additional, rest);
  });
}
