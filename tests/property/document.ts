/** The OpenAPI paths of a world. Like real documents, they say nothing of how its server merges or what it hides. */
import { array, content, integer, object, string } from "../harness/mod.ts";
import { FALLBACKS, type Field, isSecret, type Node, type World } from "./world.ts";

function fieldSchema({ role, node, nullable }: Field) {
  const schema = schemaOf(node);
  return {
    ...schema,
    default: role === "default" ? FALLBACKS[node.kind] : undefined,
    format: isSecret(role) ? "password" : schema.format,
    readOnly: role === "volatile" || undefined,
    nullable: nullable || undefined,
  };
}

function schemaOf(node: Node) {
  switch (node.kind) {
    case "time":
      return { type: "string", format: "date-time" };
    case "json":
      return {};
    case "list":
    case "set":
      return { type: "array", items: schemaOf(node.item!), format: node.kind === "set" ? "set" : undefined };
    case "map":
      return { type: "object", additionalProperties: schemaOf(node.item!) };
    case "union":
      return {
        oneOf: node.fields.map(({ name, node }) => {
          const schema = schemaOf(node);
          return { ...schema, title: name, properties: { side: { const: name }, ...schema.properties } };
        }),
      };
    case "object":
      return {
        type: "object",
        properties: Object.fromEntries(node.fields.map((field) => [field.name, fieldSchema(field)])),
        required: node.fields.filter(({ role }) => role === "required").map(({ name }) => name),
      };
    default:
      return { type: node.kind };
  }
}

const ID = [{ name: "id", in: "path", required: true, schema: string }];
const NO_BODY = { description: "Done." };

/** What a list's GET declares besides its step. */
function listOperation({ reads }: World, item) {
  if (reads === "list" || reads === "link") return { responses: { 200: content(array(item)) } };
  const responses = { 200: content(object({ items: array(item), next: string })) };
  const parameters = [{ name: reads, in: "query", schema: reads === "page" ? integer : string }];
  const inputs = [{ name: reads, in: "parameters", type: reads }];
  const pagination = reads === "page"
    ? { type: "offsetLimit", inputs, outputs: { results: "$.items" } }
    : { type: "cursor", inputs, outputs: { results: "$.items", nextCursor: "$.next" } };
  return { parameters, responses, "x-speakeasy-pagination": pagination };
}

/** The paths of `world` as the entity `name`, at `/name`. */
export function pathsOf(world: World, name: string) {
  const { root, creates, reads, method, answer, hasPart } = world;
  const whole = schemaOf(root);
  const changeable = schemaOf({ ...root, fields: root.fields.filter(({ role }) => role !== "fixed") });
  const properties = { id: { ...string, readOnly: true }, ...whole.properties };
  const entity = { "x-speakeasy-entity": name, ...whole, properties };
  const written = answer === "whole" || answer === "id" ? content(entity) : NO_BODY;
  const step = (verbs: string, rest) => ({ "x-speakeasy-entity-operation": `${name}#${verbs}`, ...rest });
  const write = (verbs: string, schema, response = written) =>
    step(verbs, { requestBody: { required: true, ...content(schema) }, responses: { "2XX": response } });

  const read = step("read", { responses: { 200: content(entity) } });
  const remove = step("delete", { responses: { 204: NO_BODY } });
  if (creates === "singleton") return { [`/${name}`]: { get: read, [method]: write("create,update", whole) } };
  if (creates === "put") {
    const writes = method === "put"
      ? { put: write("create,update", whole) }
      : { put: write("create", whole), patch: write("update", whole) };
    return { [`/${name}/{id}`]: { parameters: ID, get: read, delete: remove, ...writes } };
  }

  const paths = {
    [`/${name}`]: {
      post: write("create", whole),
      get: reads === "item" ? undefined : step("read", listOperation(world, entity)),
    },
    [`/${name}/{id}`]: {
      parameters: ID,
      get: reads === "item" ? read : undefined,
      [method]: write("update", changeable),
      delete: remove,
    },
  };
  if (!hasPart) return paths;
  const part = object({ "part!": string });
  const partPath = {
    parameters: ID,
    put: write("create,update#2", part, content(part)),
    get: step("read#2", { responses: { 200: content(part) } }),
  };
  return { ...paths, [`/${name}/{id}/part`]: partPath };
}
