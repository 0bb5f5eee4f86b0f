/** The parameters of an operation. */
import type { JsonObject } from "../../base/json.ts";
import type { Parameter } from "../../model/serialisation.ts";
import { withoutFragment } from "../../spec/url.ts";
import type { OperationObject } from "../annotations/entities.ts";
import { chooseContent } from "../content.ts";
import { type Context, EntityError, holderOf, objectsIn } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { PLACEHOLDER } from "../path_template.ts";
import type { Expander } from "./expander.ts";
import { nameOverride, rootName } from "./names.ts";
import type { Member } from "./tree.ts";

const LOCATIONS: readonly unknown[] = ["path", "query", "header", "cookie"] satisfies Parameter["in"][];

/** OpenAPI says to ignore header parameters with these names. `provider/security.ts` makes a credential of the last. */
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
  // Annotations count on the parameter and on its schema. A parameter is sent even if its schema is read-only.
  const holder = {
    at: holderOf(source).at,
    keywords: { ...node.keywords, ...written, readOnly: false },
    local: Object.keys(written),
    base: typeof source.schema === "number" ? source.schema : undefined,
  };
  const member = expander.field(String(source.name), node, {
    required: source.required === true || source.in === "path",
    holder,
    name: nameOverride(context, holderOf(source)),
  });
  return { ...member, name: rootName(member.name), in: source.in as Parameter["in"], source };
}

/** The parameter objects by location and name, such as `query limit`. An operation's own replace its path item's. */
function declaredParameters({ pathItem, keywords }: OperationObject): Map<string, JsonObject> {
  const declared = new Map<string, JsonObject>();
  for (const source of [...objectsIn(pathItem.parameters), ...objectsIn(keywords.parameters)]) {
    if (source.name === undefined || !LOCATIONS.includes(source.in)) {
      const message = `a parameter needs a name, and "in" must be one of ${LOCATIONS.join(", ")}`;
      throw new EntityError(message, holderOf(source).at);
    }
    if (source.in === "header" && IGNORED_HEADERS.includes(String(source.name).toLowerCase())) continue;
    declared.set(`${source.in} ${source.name}`, source);
  }
  return declared;
}

/**
 * The parameter objects of an operation and its path item: those of the path first, in its order. Throws an
 * `EntityError` for a malformed one.
 */
export function parameterObjects(operation: OperationObject): JsonObject[] {
  const declared = declaredParameters(operation);
  const template = withoutFragment(operation.path);
  const inPath: JsonObject[] = [];
  for (const { 1: name, index } of template.matchAll(PLACEHOLDER)) {
    // In `/search?q={q}`, the placeholder may stand for a query parameter.
    const isInQuery = template.slice(0, index).includes("?");
    if (isInQuery && declared.has(`query ${name}`)) continue;
    // Documents forget to declare a placeholder, which is then a string.
    inPath.push(declared.get(`path ${name}`) ?? { name, in: "path", $at: operation.at });
  }
  const others = [...declared.values()].filter((source) => source.in !== "path");
  return [...inPath, ...others];
}

/** {@link parameterObjects}, or none when one is malformed. That is reported if the operation is a step. */
export function wellFormedParameters(operation: OperationObject): JsonObject[] {
  try {
    return parameterObjects(operation);
  } catch (error) {
    if (error instanceof EntityError) return [];
    throw error;
  }
}
