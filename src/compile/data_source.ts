/** Compiles a data source. */
import type { DataSource } from "../model/model.ts";
import type { Context } from "./context.ts";
import { emitStep } from "./emit.ts";
import { attributesOf, entityAnnotation, exchangesOf } from "./entity.ts";
import { type Exchange, outputsOf } from "./exchange.ts";
import type { Entity } from "./operations.ts";
import { exposed } from "./placement.ts";
import { checkReads } from "./resource.ts";

/**
 * Providers of legacy projects leave a `readOnly` target of a match computed, so nothing can set it. Its flags are kept,
 * and the parameter gets an attribute of its own instead. Gives the names of those attributes.
 */
function detachFromReadOnly(exchanges: Exchange[]): string[] {
  const returned = exposed(exchanges.flatMap(outputsOf).map(({ body }) => body));
  const readOnly = returned.filter(({ holder }) => holder.keywords?.readOnly === true).map(({ name }) => name);
  const detached = exchanges[0].parameters.filter(({ match, name }) =>
    match?.length === 1 && readOnly.includes(match[0]) && !readOnly.includes(name)
  );
  for (const parameter of detached) parameter.match = undefined;
  return detached.map(({ name }) => name);
}

/** The data source for `entity`. Throws an `EntityError` when it cannot work. */
export function compileDataSource(context: Context, entity: Entity): DataSource {
  const exchanges = exchangesOf(context, entity);
  checkReads(exchanges);
  const detached = context.isLegacy ? detachFromReadOnly(exchanges) : [];
  const type = attributesOf(context, entity, exchanges);
  for (const attribute of type.attributes) {
    // The schema gains only optional attributes; validation asks for this one.
    if (attribute.required && detached.includes(attribute.name)) {
      Object.assign(attribute, { required: false, optional: true, notNull: true });
    }
  }
  return {
    type,
    description: entityAnnotation(context, exchanges, "entity-description") ?? `${entity.name} DataSource`,
    read: exchanges.map((exchange) => emitStep(context, exchange, type)),
  };
}
