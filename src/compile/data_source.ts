/** Compiles a data source. */
import type { DataSource } from "../model/model.ts";
import type { Context } from "./context.ts";
import { emitStep } from "./emit.ts";
import { attributesOf, entityAnnotation, exchangesOf } from "./entity.ts";
import type { Entity } from "./operations.ts";
import { checkReads } from "./resource.ts";

/** The data source for `entity`. Throws an `EntityError` when it cannot work. */
export function compileDataSource(context: Context, entity: Entity): DataSource {
  const exchanges = exchangesOf(context, entity);
  checkReads(exchanges);
  const type = attributesOf(context, entity, exchanges);
  return {
    type,
    description: entityAnnotation(context, exchanges, "entity-description") ?? `${entity.name} DataSource`,
    read: exchanges.map((exchange) => emitStep(context, exchange, type)),
  };
}
