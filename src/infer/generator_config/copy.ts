/** An entity's own copy of an operation, which its aliases, ignores and descriptions can change without harm to others. */
import { isJsonObject, type Json, type JsonObject, put } from "../../base/json.ts";
import { PREFIX } from "../../compile/annotation_schemas.ts";
import { type Context, objectOr } from "../../compile/context.ts";
import type { SchemaNode } from "../../compile/graph.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { referenceTo } from "../edits.ts";
import { MAX_ENVELOPES, unwrap } from "../envelope.ts";
import type { OperationWithRole } from "../operation.ts";
import { propertiesOf } from "../properties.ts";
import { isAlias, type SchemaOption } from "./options.ts";

/** An option on its way down a schema. */
interface Pending {
  option: SchemaOption;
  /** The names that still lead to its attribute. There are none once it has arrived. */
  rest: string[];
}

/** The search for the entity's object inside an envelope. The paths of options may start at either. */
interface ObjectSearch {
  object: SchemaNode;
  /** How many levels of the body lie above the schema at hand. */
  depth: number;
}

/** Those of `pending` that lead through the attribute `name`, from there on. */
function descend(pending: Pending[], name: string): Pending[] {
  return pending.filter(({ rest }) => rest[0] === name).map(({ option, rest }) => ({ option, rest: rest.slice(1) }));
}

function arrived(pending: Pending[]): SchemaOption[] {
  return pending.filter(({ rest }) => rest.length === 0).map(({ option }) => option);
}

/** `search` one level below `node`. It ends at the object, and below the deepest envelope that there can be. */
function searchBelow(node: SchemaNode, search: ObjectSearch | undefined): ObjectSearch | undefined {
  if (!search || search.object === node || search.depth >= MAX_ENVELOPES) return undefined;
  return { object: search.object, depth: search.depth + 1 };
}

/** Whether an option's path can lead into `node`. It cannot say which variant of a union it means. */
function canDescendInto(node: SchemaNode): boolean {
  if (node.variants) return false;
  return node.properties !== undefined || node.items !== undefined;
}

/** Copies the operations of one entity. */
export class Copier {
  readonly #applied = new Set<SchemaOption>();

  /** A response that is a list without an envelope becomes the attribute `listName`, if that is given. */
  constructor(readonly context: Context, readonly options: SchemaOption[], readonly listName?: string) {}

  /** The options that have found their attribute or parameter in no copy so far. */
  get unapplied(): SchemaOption[] {
    return this.options.filter((option) => !this.#applied.has(option));
  }

  /** `operation` as OpenAPI, with all that it has from its path item, and as a step of no entity. */
  copy(operation: OperationWithRole): JsonObject {
    const { keywords, pathItem: { servers } } = operation.declared;
    const { parameters: _parameters, [`${PREFIX}entity-operation`]: _steps, ...rest } = keywords;
    const inherited: JsonObject = servers === undefined ? {} : { servers };
    return {
      ...inherited,
      ...objectOr(this.#asOpenApi(rest, (node) => this.#body(operation, node))),
      parameters: operation.parameters.map((parameter) => this.#parameter(parameter)),
    };
  }

  /** The keywords of `options`, which now count as applied. */
  #apply(options: SchemaOption[]): JsonObject {
    const keywords: JsonObject = {};
    for (const option of options) {
      this.#applied.add(option);
      Object.assign(keywords, option.keywords);
    }
    return keywords;
  }

  #reference({ at }: SchemaNode): JsonObject {
    return referenceTo(this.context.graph, at);
  }

  /** A part of the graph's document as OpenAPI again. The graph adds `$at` to objects, and has numbers for schemas. */
  #asOpenApi(value: Json, writeSchema: (node: SchemaNode) => JsonObject): Json {
    if (Array.isArray(value)) return value.map((item) => this.#asOpenApi(item, writeSchema));
    if (!isJsonObject(value)) return value;
    const object: JsonObject = {};
    for (const [key, member] of Object.entries(value)) {
      if (key === "$at") continue;
      const isSchema = key === "schema" && typeof member === "number";
      put(object, key, isSchema ? writeSchema(this.context.graph.nodes[member]) : this.#asOpenApi(member, writeSchema));
    }
    return object;
  }

  #parameter(parameter: JsonObject): JsonObject {
    const name = snakeCase(String(parameter.name));
    const alias = this.options.find((option) => isAlias(option) && option.path[0] === name);
    // Ignores and overrides know an aliased parameter by its new name.
    const attribute = alias?.aliasOf ?? name;
    const others = this.options.filter((option) => !isAlias(option) && option.path.join(".") === attribute);
    return {
      ...objectOr(this.#asOpenApi(parameter, (node) => this.#reference(node))),
      ...this.#apply(alias ? [alias, ...others] : others),
    };
  }

  /** The options that may be about properties, with their whole paths. */
  #fromRoot(): Pending[] {
    return this.options.filter((option) => !isAlias(option)).map((option) => ({ option, rest: option.path }));
  }

  #body(operation: OperationWithRole, node: SchemaNode): JsonObject {
    const isResponse = node === operation.response;
    if (isResponse && node.type === "array" && this.listName) return this.#namedList(node, this.listName);
    // Errors and headers give no attributes.
    if (!isResponse && node !== operation.request) return this.#reference(node);
    return this.#schema(node, this.#fromRoot(), { object: unwrap(this.context, operation, node), depth: 0 });
  }

  /** The list `node` as the attribute `name`. The path of an option may start with that name, or at an item. */
  #namedList(node: SchemaNode, name: string): JsonObject {
    const pending = this.#fromRoot().map(({ option, rest }) => ({
      option,
      rest: rest[0] === name ? rest.slice(1) : rest,
    }));
    return { ...this.#schema(node, pending), ...this.#apply(arrived(pending)), [`${PREFIX}wrapped-attribute`]: name };
  }

  /** `node`, written out as far down as options or the search reach. Below that, it refers to the original. */
  #schema(node: SchemaNode, fromAbove: Pending[], search?: ObjectSearch): JsonObject {
    const isWrappedObject = search?.object === node && search.depth > 0;
    const pending = isWrappedObject ? [...fromAbove, ...this.#fromRoot()] : fromAbove;
    if (!canDescendInto(node)) return this.#reference(node);
    if (pending.length === 0 && !search) return this.#reference(node);

    const { nodes } = this.context.graph;
    const { type = "object", nullable, required, additional, items } = node;
    const below = searchBelow(node, search);
    const schema: JsonObject = { ...node.keywords, type: nullable ? [type, "null"] : type };
    if (node.properties) schema.properties = this.#properties(node, pending, below);
    if (required) schema.required = required;
    if (items !== undefined) schema.items = this.#schema(nodes[items], pending, below);
    if (typeof additional === "number") schema.additionalProperties = this.#reference(nodes[additional]);
    if (typeof additional === "boolean") schema.additionalProperties = additional;
    return schema;
  }

  #properties(owner: SchemaNode, pending: Pending[], search: ObjectSearch | undefined): JsonObject {
    const properties: JsonObject = {};
    for (const { wire, name, node } of propertiesOf(this.context, owner)) {
      const here = descend(pending, name);
      const deeper = here.filter(({ rest }) => rest.length > 0);
      put(properties, wire, { ...this.#schema(node, deeper, search), ...this.#apply(arrived(here)) });
    }
    return properties;
  }
}
