/** Compiles a managed resource. */
import { type Attribute, attributeAt, nestedObject, type ObjectType } from "../../model/attribute.ts";
import type { Key, Resource, Step } from "../../model/model.ts";
import { inputFields, type RootField } from "../../model/step.ts";
import type { Entity, Phase } from "../annotations/entities.ts";
import { type Context, EntityError } from "../context.ts";
import { exposed } from "../schema/entity_root.ts";
import { emitStep } from "../steps/emit.ts";
import { type ExpandedStep, outputsOf } from "../steps/expand.ts";
import { snakeCase } from "../wasm.ts";
import { attributesOf, entityAnnotation, exchangesOf } from "./entity.ts";
import { addTimeouts } from "./timeouts.ts";

/** Refuses an entity whose read steps all return nothing. */
export function checkReads(context: Context, exchanges: ExpandedStep[]): void {
  const reads = exchanges.filter(({ use }) => use.phase === "read");
  if (reads.length && !reads.some((exchange) => outputsOf(exchange).length)) {
    context.fail(
      new EntityError(
        "its read step has no successful response with a body",
        reads[0].use.operation.at,
        "Describe the body of its 2XX response.",
      ),
    );
  }
}

/** The required inputs of one phase that no earlier step of it returns. */
function neededInputs(steps: Step[], exchanges: ExpandedStep[]): RootField[] {
  const supplied = new Set<string>();
  return steps.flatMap((step, index) => {
    const needed = inputFields(step).filter(({ field, path }) => field.required && !supplied.has(path[0]));
    for (const { name } of exposed(outputsOf(exchanges[index]).map(({ body }) => body))) supplied.add(name);
    return needed;
  });
}

function keysOf(steps: Step[], exchanges: ExpandedStep[]): Key[] {
  const keys = neededInputs(steps, exchanges).map(({ field, path }) => ({
    name: path.join("."),
    path,
    default: field.default,
  }));
  return keys.filter((key, index) => keys.findIndex(({ name }) => name === key.name) === index);
}

function pin(context: Context, attribute: Attribute | undefined, path: string[], text: string): void {
  if (!attribute?.computed || attribute.stable !== undefined) return;
  attribute.stable = true;
  context.trace?.note(path, { flag: "stable", holds: true, text, places: [] });
}

/** Pins what identifies the object and its parts, unless the document says that updates change it. */
function pinIdentifiers(context: Context, type: ObjectType, names: string[], parents: string[] = []): void {
  for (const attribute of type.attributes) {
    const path = [...parents, attribute.name];
    if (names.includes(attribute.name)) pin(context, attribute, path, "Its name marks it as an identifier.");
    const inner = nestedObject(attribute.type);
    if (inner && (attribute.required || attribute.optional)) {
      pinIdentifiers(context, inner, ["id", "uuid", "uid"], path);
    }
  }
}

/** The resource for `entity`. Throws an `EntityError` when it cannot work. */
export function compileResource(context: Context, entity: Entity): Resource {
  const exchanges = exchangesOf(context, entity);
  checkReads(context, exchanges);
  const type = attributesOf(context, entity, exchanges);
  const within = (phase: Phase): ExpandedStep[] => exchanges.filter(({ use }) => use.phase === phase);
  const [create, read, update, remove] = (["create", "read", "update", "delete"] as const)
    .map((phase) => within(phase).map((exchange) => emitStep(context, exchange, type)));

  pinIdentifiers(context, type, ["id", "uuid", "uid", `${snakeCase(entity.name)}_id`]);
  for (const [phase, steps] of [["read", read], ["update", update], ["delete", remove]] as const) {
    for (const { field, path } of neededInputs(steps, within(phase))) {
      const attribute = field.in && field.in !== "header" && !field.prior ? attributeAt(type, path) : undefined;
      pin(context, attribute, path, `The ${phase} step finds the object by it.`);
    }
  }

  const returned = exposed(within("read").flatMap(outputsOf).map(({ body }) => body));
  const missing = exchanges.flatMap(({ use }) => context.get(use.operation, "entity-missing-codes") ?? []);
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
    timeouts: addTimeouts(type),
  };
}
