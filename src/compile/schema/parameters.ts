/** The parameters of an operation. */
import type { JsonObject } from "../../base/json.ts";
import type { Parameter } from "../../model/serialisation.ts";
import type { OperationObject } from "../annotations/entities.ts";
import { chooseContent } from "../content.ts";
import { type Context, EntityError, holderOf, objectsIn } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { rootName } from "./names.ts";
import type { Expander, Member } from "./tree.ts";

const LOCATIONS: readonly unknown[] = ["path", "query", "header", "cookie"] satisfies Parameter["in"][];

/** OpenAPI says to ignore header parameters with these names. */
const IGNORED_HEADERS = ["accept", "content-type", "authorization"];

/** A parameter of a step. */
export interface ParameterMember extends Member {
  in: Parameter["in"];
  /** The parameter object of the document. */
  source: JsonObject;
}

/** The schema of a parameter object. */
export function parameterSchema(context: Context, source: JsonObject): SchemaNode {
  const schema = source.schema ?? chooseContent(source)?.source.schema;
  const { at } = holderOf(source);
  return schema === undefined ? { at, type: "string" } : context.schema(schema, at);
}

/** A parameter object as a member of the entity's root. */
export function parameterMember(expander: Expander, source: JsonObject): ParameterMember {
  const { context } = expander;
  const node = parameterSchema(context, source);
  // `default` counts only in the schema.
  const { default: _, ...written } = source;
  const holder = {
    at: holderOf(source).at,
    keywords: { ...node.keywords, ...written, readOnly: false },
    local: Object.keys(written),
    base: typeof source.schema === "number" ? source.schema : undefined,
  };
  const override = context.get(holderOf(source), "name-override");
  const member = expander.field(String(source.name), node, {
    required: source.required === true || source.in === "path",
    holder,
    name: typeof override === "string" ? override : undefined,
  });
  return { ...member, name: rootName(member.name), in: source.in as Parameter["in"], source };
}

/** The parameter objects of an operation and its path item: those of the path first, in its order. */
export function parameterObjects({ pathItem, keywords, path, at }: OperationObject): JsonObject[] {
  const byKey = new Map<string, JsonObject>();
  for (const source of [...objectsIn(pathItem.parameters), ...objectsIn(keywords.parameters)]) {
    const { at } = holderOf(source);
    if (source.name === undefined || !LOCATIONS.includes(source.in)) {
      throw new EntityError(`a parameter needs a name, and "in" must be one of ${LOCATIONS.join(", ")}`, at);
    }
    if (source.in === "header" && IGNORED_HEADERS.includes(String(source.name).toLowerCase())) continue;
    byKey.set(`${source.in} ${source.name}`, source);
  }
  const template = path.split("#")[0];
  // A placeholder in the template's own query may stand for a query parameter.
  const inPath = [...template.matchAll(/\{([^}]+)\}/g)]
    .filter(({ 1: name, index }) => !template.slice(0, index).includes("?") || !byKey.has(`query ${name}`))
    .map(([, name]) => byKey.get(`path ${name}`) ?? { name, in: "path", $at: at });
  return [...inPath, ...[...byKey.values()].filter((source) => source.in !== "path")];
}
