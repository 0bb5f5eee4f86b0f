/** Compiles a data source. */
import type { DataSource } from "../../model/model.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { exposed } from "../schema/entity_root.ts";
import { emitStep } from "../steps/emit.ts";
import { type ExpandedStep, outputsOf } from "../steps/expand.ts";
import { attributesOf, entityAnnotation, exchangesOf } from "./entity.ts";
import { addFilters } from "./filters.ts";
import { checkReads } from "./resource.ts";

/**
 * The generators of late 2024 leave the target of a match computed, so nothing can set it. Its flags are kept, and the
 * parameter gets an attribute of its own instead. Gives the names of those attributes.
 */
function detachMatches(exchanges: ExpandedStep[]): string[] {
  const returned = exposed(exchanges.flatMap(outputsOf).map(({ body }) => body)).map(({ name }) => name);
  const detached = exchanges[0].parameters.filter(({ match, name }) =>
    match?.length === 1 && returned.includes(match[0]) && !returned.includes(name)
  );
  for (const parameter of detached) parameter.match = undefined;
  return detached.map(({ name }) => name);
}

/** The data source for `entity`. Throws an `EntityError` when it cannot work. */
export function compileDataSource(context: Context, entity: Entity): DataSource {
  const exchanges = exchangesOf(context, entity);
  checkReads(context, exchanges);
  // This setting is as old as that behaviour.
  const isOfLate2024 = context.isLegacy && context.settings.terraform.environmentVariables !== undefined;
  const detached = isOfLate2024 ? detachMatches(exchanges) : [];
  const type = attributesOf(context, entity, exchanges);
  for (const attribute of type.attributes) {
    // The schema gains only optional attributes; validation asks for this one.
    if (attribute.required && detached.includes(attribute.name)) {
      Object.assign(attribute, { required: false, optional: true, notNull: true });
      context.trace?.note([attribute.name], {
        flag: "required",
        holds: false,
        text: "A project of late 2024 gains only optional attributes, so validation asks for it instead.",
        places: [],
      });
    }
  }
  return {
    type,
    description: entityAnnotation(context, exchanges, "entity-description") ?? `${entity.name} DataSource`,
    filters: addFilters(context, exchanges, type),
    read: exchanges.map((exchange) => emitStep(context, exchange, type)),
  };
}
