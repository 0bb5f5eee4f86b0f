/** What inference does differently for a document whose bodies are XML. */
import { isJsonObject, type JsonObject } from "../base/json.ts";
import { chooseContent, WITHOUT_XML } from "../compile/content.ts";
import { type Context, objectOr } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { isXmlType } from "../model/serialisation.ts";
import type { Project } from "../spec/project.ts";
import { withEdits } from "./edits.ts";
import type { OperationWithRole } from "./operation.ts";
import { variantsOf } from "./properties.ts";

function xmlTypeAmong(owners: unknown[]): string | undefined {
  return owners.filter(isJsonObject).map((owner) => chooseContent(owner)?.mediaType).find(isXmlType);
}

function successesOf({ declared }: OperationWithRole): unknown[] {
  const responses = Object.entries(objectOr(declared.keywords.responses));
  const successes = responses.filter(([status]) => status.startsWith("2"));
  return (successes.length > 0 ? successes : responses).map(([, response]) => response);
}

/** The media type in which `operation` takes or returns XML, if it does. */
export function xmlTypeOf(operation: OperationWithRole): string | undefined {
  return xmlTypeAmong([operation.declared.keywords.requestBody, ...successesOf(operation)]);
}

/** `project` as the rules saw it before they knew XML, when an entity that needed it did not compile. */
export function withoutXml(project: Project): Project {
  return withEdits(project, [{ keys: [], description: "", update: { [WITHOUT_XML]: true } }]);
}

function propertyOf(context: Context, node: SchemaNode, wire: string): SchemaNode | undefined {
  const properties = [node, ...variantsOf(context, node)].flatMap(({ properties = [] }) => properties);
  const property = properties.find(({ name }) => name === wire);
  return property && context.graph.nodes[property.schema];
}

/** `copy`, which has part of the schema `original`, with the `xml` objects of that part. */
function withXmlOf(context: Context, copy: JsonObject, original: SchemaNode | undefined): JsonObject {
  if (!original) return copy;
  const { xml } = original.keywords ?? {};
  const result: JsonObject = xml === undefined ? { ...copy } : { ...copy, xml };
  if (isJsonObject(copy.items)) {
    result.items = withXmlOf(context, copy.items, context.schema(original.items, original.at));
  }
  if (isJsonObject(copy.properties)) {
    const properties = Object.entries(copy.properties)
      .map(([wire, schema]) => [wire, withXmlOf(context, objectOr(schema), propertyOf(context, original, wire))]);
    result.properties = Object.fromEntries(properties);
  }
  return result;
}

/** The `content` of a response that has `schema`, a part of what `original` returns, in the same format. */
export function contentLike(context: Context, original: OperationWithRole, schema: JsonObject): JsonObject {
  const mediaType = xmlTypeAmong(successesOf(original));
  if (mediaType === undefined) return { "application/json": { schema } };
  return { [mediaType]: { schema: withXmlOf(context, schema, original.response) } };
}
