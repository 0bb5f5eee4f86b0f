/** Compiles a managed resource. */
import { attributeAt, nestedObject, type ObjectType } from "../model/attribute.ts";
import type { Key, Resource, Step } from "../model/model.ts";
import { inputFields } from "../model/step.ts";
import { type Context, EntityError } from "./context.ts";
import { snakeCase } from "./core.ts";
import { emitStep } from "./emit.ts";
import { attributesOf, entityAnnotation, exchangesOf } from "./entity.ts";
import { type Exchange, outputsOf } from "./exchange.ts";
import type { Entity, Phase } from "./operations.ts";
import { exposed } from "./placement.ts";

/** Refuses an entity whose read steps all return nothing. */
export function checkReads(exchanges: Exchange[]): void {
  const reads = exchanges.filter(({ use }) => use.phase === "read");
  if (reads.length && !reads.some((exchange) => outputsOf(exchange).length)) {
    throw new EntityError("its read step has no successful response with a body", reads[0].use.endpoint.at);
  }
}

function keysOf(steps: Step[], exchanges: Exchange[]): Key[] {
  const keys = new Map<string, Key>();
  const supplied = new Set<string>();
  steps.forEach((step, index) => {
    for (const { field, path } of inputFields(step)) {
      if (!field.required || supplied.has(path[0]) || keys.has(path.join("."))) continue;
      keys.set(path.join("."), { name: path.join("."), path, default: field.default });
    }
    for (const { name } of exposed(outputsOf(exchanges[index]).map(({ body }) => body))) supplied.add(name);
  });
  return [...keys.values()];
}

/** Pins what identifies the object and its parts, unless the document says that updates change it. */
function pinIdentifiers(type: ObjectType, names: string[]): void {
  for (const attribute of type.attributes) {
    if (names.includes(attribute.name) && attribute.computed) attribute.stable ??= true;
    const inner = nestedObject(attribute.type);
    if (inner && (attribute.required || attribute.optional)) pinIdentifiers(inner, ["id", "uuid", "uid"]);
  }
}

/** The resource for `entity`. Throws an `EntityError` when it cannot work. */
export function compileResource(context: Context, entity: Entity): Resource {
  const exchanges = exchangesOf(context, entity);
  checkReads(exchanges);
  const type = attributesOf(context, entity, exchanges);
  const within = (phase: Phase): Exchange[] => exchanges.filter(({ use }) => use.phase === phase);
  const [create, read, update, remove] = (["create", "read", "update", "delete"] as const)
    .map((phase) => within(phase).map((exchange) => emitStep(context, exchange, type)));

  pinIdentifiers(type, ["id", "uuid", "uid", `${snakeCase(entity.name)}_id`]);
  for (const { field, path } of [...read, ...update, ...remove].flatMap(inputFields)) {
    const attribute = "in" in field && field.required && !field.prior ? attributeAt(type, path) : undefined;
    if (attribute?.computed && field.in !== "header") attribute.stable ??= true;
  }

  const returned = exposed(within("read").flatMap(outputsOf).map(({ body }) => body));
  const missing = exchanges.flatMap(({ use }) => context.get(use.endpoint, "entity-missing-codes") ?? []);
  return {
    type,
    description: entityAnnotation(context, exchanges, "entity-description") ?? `${entity.name} Resource`,
    version: entityAnnotation(context, exchanges, "entity-version"),
    create,
    read,
    update,
    delete: remove,
    keys: keysOf(read, within("read")),
    importJson: entityAnnotation(context, within("read"), "terraform-import-strategy") === "json",
    missingCodes: [...new Set([404, 410, ...missing])],
    softDelete: returned.find(({ holder }) => context.get(holder, "soft-delete-property"))?.name,
  };
}
