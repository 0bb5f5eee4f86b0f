/** Updates that take a JSON Patch (RFC 6902). Such a step is compiled as if it took the create's body. */
import { pointerKeys } from "../../base/pointer.ts";
import type { JsonPatch } from "../../model/habits.ts";
import { type DeclaredStep, type Entity, inPhase, type OperationObject } from "../annotations/entities.ts";
import { chooseContent } from "../content.ts";
import { type Context, objectOr } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import { attributeMembers } from "../schema/tree.ts";
import type { ExpandedStep } from "../steps/expand.ts";
import { entityPointer, requestSchema, schemaFields } from "./fields.ts";

const MEDIA_TYPE = /json-patch/i;

/** The forms of one operation in the patch `body`. */
function operationSchemas(context: Context, body: SchemaNode | undefined): SchemaNode[] {
  if (body?.type !== "array" || body.items === undefined) return [];
  const item = context.graph.nodes[body.items];
  return item.variants?.map(({ schema }) => context.graph.nodes[schema]) ?? [item];
}

/** Whether `operation` takes a JSON Patch: under its own media type, or as plain JSON with `op` and `path`. */
export function takesJsonPatch(context: Context, operation: OperationObject): boolean {
  const content = chooseContent(objectOr(operation.keywords.requestBody));
  const body = requestSchema(context, operation);
  // The owner's own program makes the patch.
  if (!content || body && context.get(body, "transform-to-api")) return false;
  // Some frameworks list that media type for every body.
  if (MEDIA_TYPE.test(content.mediaType)) return body?.type === "array" || !body?.properties?.length && !body?.variants;
  return operationSchemas(context, body).some((form) => {
    const names = schemaFields(context, form).map(({ name }) => name);
    return names.includes("op") && names.includes("path");
  });
}

/** The values that the operations of a patch list for `property`; `undefined` when some operation lists none. */
function listedValues(context: Context, operation: OperationObject, property: string): string[] | undefined {
  const lists = operationSchemas(context, requestSchema(context, operation)).map((form) => {
    const { enum: listed, const: only } = schemaFields(context, form).find(({ name }) =>
      name === property
    )?.node.keywords ?? {};
    return only === undefined ? listed : [only];
  });
  return lists.length > 0 && lists.every(Array.isArray) ? lists.flat().map(String) : undefined;
}

/** `step` with the body of the entity's create, if it is an update that takes a JSON Patch of that object. */
export function withPatchedDocument(context: Context, entity: Entity, step: DeclaredStep): DeclaredStep {
  const { operation } = step;
  if (step.phase !== "update" || !takesJsonPatch(context, operation)) return step;
  const create = inPhase(entity.steps, "create")[0].operation;
  const document = requestSchema(context, create);
  if (!document?.properties?.length && !document?.variants) return step;

  const declared = objectOr(operation.keywords.requestBody);
  const mediaType = Object.keys(objectOr(declared.content)).find((type) => MEDIA_TYPE.test(type)) ??
    chooseContent(declared)!.mediaType;
  const { schema } = chooseContent(objectOr(create.keywords.requestBody))!.source;
  const requestBody = { ...declared, required: true, content: { [mediaType]: { schema } } };
  return { ...step, operation: { ...operation, keywords: { ...operation.keywords, requestBody } }, patch: operation };
}

/** The patch of `step`, if `withPatchedDocument` made it one. This drops the members that no patch may change. */
export function jsonPatchOf(context: Context, step: ExpandedStep): JsonPatch | undefined {
  const { patch, request, parameters } = step;
  if (!patch || !request) return undefined;
  const paths = listedValues(context, patch, "path");
  const keys = parameters.filter((one) => one.in === "path").map(({ name, match }) => match?.[0] ?? name);
  const inObject = request.entityTree.members;
  for (const member of attributeMembers([request.member])) {
    const isListed = paths?.some((path) => pointerKeys(path)[0] === member.wire) ?? true;
    // What stands beside the object in an envelope is an option of the create.
    if (!inObject.includes(member) || !isListed || keys.includes(member.name)) member.dropped = true;
  }
  return { object: entityPointer(request), operations: listedValues(context, patch, "op"), paths };
}
