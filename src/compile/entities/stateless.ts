/** Compiles the entities that Terraform keeps no state of: ephemeral resources and actions. */
import type { Action, EphemeralResource } from "../../model/model.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { emittedIn } from "../steps/emit.ts";
import { entityAnnotation } from "./entity_annotation.ts";
import { runPasses } from "./passes.ts";

/** The ephemeral resource for `entity`. Throws an `EntityError` when it cannot work. */
export function compileEphemeral(context: Context, entity: Entity): EphemeralResource {
  const { type, steps } = runPasses(context, entity);
  return {
    type,
    description: entityAnnotation(context, steps, "entity-description") ?? `${entity.name} Ephemeral Resource`,
    open: emittedIn(steps, "open"),
    close: emittedIn(steps, "close"),
  };
}

/** The action for `entity`. Throws an `EntityError` when it cannot work. */
export function compileAction(context: Context, entity: Entity): Action {
  const { type, steps } = runPasses(context, entity);
  return {
    type,
    description: entityAnnotation(context, steps, "entity-description") ?? `${entity.name} Action`,
    invoke: emittedIn(steps, "invoke"),
  };
}
