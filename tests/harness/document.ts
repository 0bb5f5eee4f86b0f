/** Short ways to write the OpenAPI document of a test. */

/** Any part of a document. */
export type Node = Record<string, unknown>;

/** Schemas of the scalar types. */
export const [string, integer, number, boolean] = ["string", "integer", "number", "boolean"].map((type) => ({ type }));

/** An object schema. A name ending in `!` is required. */
export function object(properties: Record<string, Node>, extra: Node = {}): Node {
  const bare = (name: string) => name.replace(/!$/, "");
  const required = Object.keys(properties).filter((name) => name.endsWith("!")).map(bare);
  return {
    type: "object",
    properties: Object.fromEntries(Object.entries(properties).map(([name, schema]) => [bare(name), schema])),
    ...(required.length ? { required } : {}),
    ...extra,
  };
}

/** An array schema. */
export const array = (items: Node, extra: Node = {}): Node => ({ type: "array", items, ...extra });

/** A map schema. */
export const map = (values: Node, extra: Node = {}): Node => ({
  type: "object",
  additionalProperties: values,
  ...extra,
});

/** A JSON request body or response. */
export const content = (schema: Node): Node => ({
  description: "A body.",
  content: { "application/json": { schema } },
});

/** One entity of {@link crudPaths}. */
export interface CrudOptions {
  /** Default `Thing`. */
  entity?: string;
  /** The collection; each `{name}` in it becomes a string path parameter. Default `/things`. */
  path?: string;
  /** The body of every request and response. A read-only id is added to its `properties` in responses. */
  schema: Node;
  /** Bodies that differ from `schema`. */
  create?: Node;
  update?: Node;
  response?: Node;
  /** Default `put`; null leaves the update out. */
  method?: "put" | "patch" | null;
  /** The schema of the id. Default string. */
  id?: Node;
  /** Laid over the item's path parameter, to rename or annotate it. */
  parameter?: Node;
  /** Laid over each operation. */
  operations?: { create?: Node; read?: Node; update?: Node; delete?: Node };
}

/** The `paths` of one entity, as `collection` serves them. */
export function crudPaths(options: CrudOptions): Node {
  const { entity = "Thing", path = "/things", schema, method = "put", id = string, operations = {} } = options;
  const inPath = (name: string, schema: Node) => ({ name, in: "path", required: true, schema });
  const parents = [...path.matchAll(/\{(.+?)\}/g)].map(([, name]) => inPath(name, string));
  const parameter = { ...inPath("id", id), ...options.parameter };
  const response = content(
    options.response ?? {
      "x-speakeasy-entity": entity,
      ...schema,
      properties: { id: { ...id, readOnly: true }, ...schema.properties as Node },
    },
  );
  const operation = (verb: keyof typeof operations, responses: Node, body?: Node) => ({
    operationId: verb + entity,
    "x-speakeasy-entity-operation": `${entity}#${verb}`,
    ...(body ? { requestBody: { required: true, ...content(body) } } : {}),
    responses,
    ...operations[verb],
  });
  return {
    [path]: { parameters: parents, post: operation("create", { 201: response }, options.create ?? schema) },
    [`${path}/{${parameter.name}}`]: {
      parameters: [...parents, parameter],
      get: operation("read", { 200: response }),
      ...(method ? { [method]: operation("update", { 200: response }, options.update ?? schema) } : {}),
      delete: operation("delete", { 204: { description: "Gone." } }),
    },
  };
}

/** A document with `paths`. `extra` is laid over its root. */
export function openapi(paths: Node, extra: Node = {}): Node {
  return { openapi: "3.1.0", info: { title: "Test", version: "1.0.0" }, paths, ...extra };
}

/** A document with one or several CRUD entities. `extra` is laid over its root. */
export function crud(entities: CrudOptions | CrudOptions[], extra: Node = {}): Node {
  return openapi(Object.assign({}, ...[entities].flat().map(crudPaths)), extra);
}
