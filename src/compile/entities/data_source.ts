/** Compiles a data source. */
import type { DataSource } from "../../model/model.ts";
import type { Entity } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { emittedIn } from "../steps/emit.ts";
import { runPasses } from "./passes.ts";

/** The data source for `entity`. Throws an `EntityError` when it cannot work. */
export function compileDataSource(context: Context, entity: Entity): DataSource {
  const { type, steps, description, filters } = runPasses(context, entity);
  return { type, description: description ?? `${entity.name} DataSource`, filters, read: emittedIn(steps, "read") };
}
