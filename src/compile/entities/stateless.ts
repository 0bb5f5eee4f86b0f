/** Compiles the entities that Terraform keeps no state of: ephemeral resources and actions. */
import { isConfigurable, nestedObject, type ObjectType } from "../../model/attribute.ts";
import type { Action, EphemeralResource, Step } from "../../model/model.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { emitStep } from "../steps/emit.ts";
import type { ExpandedStep } from "../steps/expand.ts";
import { operationOf } from "../steps/operation.ts";
import { attributesOf, entityAnnotation, exchangesOf } from "./entity.ts";

/** The attributes and steps of `exchanges`. A response that is not `heard` gives no attribute and is not decoded. */
export function compileSteps(
  context: Context,
  entity: Entity,
  exchanges: ExpandedStep[],
  heard: (exchange: ExpandedStep) => boolean,
): { type: ObjectType; steps: Step[] } {
  const kept = exchanges.map((exchange) => heard(exchange) ? exchange : { ...exchange, responses: {} });
  const type = attributesOf(context, entity, kept);
  // Polling still reads the response, so the call asks for it as documented.
  const steps = kept.map((exchange, index) => ({
    ...emitStep(context, exchange, type),
    operation: operationOf(context, exchanges[index]),
  }));
  return { type, steps };
}

/** The ephemeral resource for `entity`. Throws an `EntityError` when it cannot work. */
export function compileEphemeral(context: Context, entity: Entity): EphemeralResource {
  const exchanges = exchangesOf(context, entity);
  const opens = ({ use }: ExpandedStep): boolean => use.phase === "open";
  const { type, steps } = compileSteps(context, entity, exchanges, opens);
  const count = exchanges.filter(opens).length;
  return {
    type,
    description: entityAnnotation(context, exchanges, "entity-description") ?? `${entity.name} Ephemeral Resource`,
    open: steps.slice(0, count),
    close: steps.slice(count),
  };
}

function hideOutputs({ attributes }: ObjectType): void {
  for (const attribute of attributes) {
    const inner = nestedObject(attribute.type);
    if (!isConfigurable(attribute)) attribute.hidden = true;
    else if (inner) hideOutputs(inner);
  }
}

/** The action for `entity`. Throws an `EntityError` when it cannot work. */
export function compileAction(context: Context, entity: Entity): Action {
  const exchanges = exchangesOf(context, entity);
  const { type, steps } = compileSteps(context, entity, exchanges, (exchange) => exchange !== exchanges.at(-1));
  hideOutputs(type);
  return {
    type,
    description: entityAnnotation(context, exchanges, "entity-description") ?? `${entity.name} Action`,
    invoke: steps,
  };
}
