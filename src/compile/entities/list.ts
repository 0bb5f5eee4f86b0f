/** Compiles the list of a resource from one operation that may return its objects. */
import type { JsonObject } from "../../base/json.ts";
import { attributeAt, type ObjectType } from "../../model/attribute.ts";
import { identityParts } from "../../model/identity.ts";
import type { List, Resource, Step } from "../../model/model.ts";
import type { Entity, OperationObject } from "../annotations/entities.ts";
import { chooseContent } from "../content.ts";
import { type Context, objectOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { snakeCase } from "../wasm.ts";
import { itemsMapping, mappedAttributes } from "./list_items.ts";
import { runPasses } from "./passes.ts";

/** The attributes that name an object to people, best first. */
const LABELS = ["display_name", "name", "title", "label", "username", "email", "slug"];

/** What a list calls an offset that the first release did not know for one, in snake case. */
export const FIRST_ITEM = /^(first(_result)?|start_at)$/;

/** An operation that may list a resource. */
export interface ListSource {
  operation: OperationObject;
  /** It may return other objects too, so only items whose schema is the entity's count. */
  needsEntitySchema: boolean;
}

/** A successful response that has content. */
interface Success {
  status: string;
  mediaTypes: string[];
  schema: SchemaNode;
}

/** The first successful response of `operation`, if it has content. */
export function firstSuccess(context: Context, operation: OperationObject): Success | undefined {
  const responses = objectOr(operation.keywords.responses);
  const status = Object.keys(responses).find((key) => key.startsWith("2"));
  if (status === undefined) return undefined;
  const response = objectOr(responses[status]);
  const content = chooseContent(response);
  if (!content) return undefined;
  const mediaTypes = Object.keys(objectOr(response.content));
  return { status, mediaTypes, schema: context.schema(content.source.schema, operation.at) };
}

/** `operation` with an untyped response. A list needs only keys and a label, so expanding the schema would be waste. */
export function withUntypedResponse(operation: OperationObject, { status, mediaTypes }: Success): OperationObject {
  const content = Object.fromEntries(mediaTypes.map((type) => [type, { schema: true }]));
  const responses: JsonObject = { [status]: { content } };
  return { ...operation, keywords: { ...operation.keywords, responses } };
}

/** The attributes of `resource` that could label an item, best first. */
function labelsOf(resource: Resource): string[] {
  return LABELS.filter((name) => {
    const attribute = attributeAt(resource.type, [name]);
    return attribute?.type.kind === "string" && !attribute.secret && !attribute.sensitive;
  });
}

/** Lists of edition 1 were released with such an offset as an argument, so they keep it. */
function showReleasedOffset({ attributes }: ObjectType, { paging }: Step): void {
  const name = snakeCase(paging?.position?.name ?? "");
  if (!FIRST_ITEM.test(name)) return;
  delete attributes.find((attribute) => attribute.name === name)?.hidden;
}

/**
 * The list of `resource`, which was compiled from `entity`; `undefined` when `source` does not return items with its
 * keys. Throws an `EntityError` when the operation cannot be called.
 */
export function compileList(
  context: Context,
  entity: Entity,
  resource: Resource,
  source: ListSource,
): List | undefined {
  const success = firstSuccess(context, source.operation);
  const readResponse = Object.values(resource.read[0].responses).find((response) => response !== null);
  if (!success || !readResponse) return undefined;

  const operation = withUntypedResponse(source.operation, success);
  const step = { operation, phase: "read", order: 0, options: {} } as const;
  const reader: Entity = { ...entity, kind: "terraform-datasource", steps: [step] };
  const { type, steps: [{ emitted }], parents = [] } = runPasses(context, reader, { listOf: resource });
  if (!context.compatibility.keepsCallOptionsOutOfEntities) showReleasedOffset(type, emitted);

  const parentKeys = new Set(parents.map(([key]) => key));
  const itemKeys = identityParts(resource).filter(({ key }) => !parentKeys.has(key.name));
  // The parameters alone name one object, so there is nothing to list.
  if (itemKeys.length === 0) return undefined;

  const labels = labelsOf(resource);
  const wanted = [...itemKeys.map(({ key }) => key.path[0]), ...labels];
  if (resource.softDelete) wanted.push(resource.softDelete);
  wanted.push(...(resource.goneMarks ?? []).map(({ attribute }) => attribute));
  const mapping = itemsMapping({
    context,
    entity,
    read: readResponse.mapping,
    wanted,
    required: itemKeys.filter(({ required }) => required).map(({ key }) => key.path[0]),
    needsEntitySchema: source.needsEntitySchema,
    pagedProperty: emitted.paging?.results?.findLast((key) => typeof key === "string"),
  }, success.schema);
  if (!mapping) return undefined;

  const mapped = mappedAttributes(mapping);
  return {
    type,
    description: `Lists ${entity.name} resources.`,
    step: { ...emitted, returnsList: true, responses: { "2XX": { mapping } } },
    parents,
    label: labels.find((name) => mapped.includes(name)),
  };
}
