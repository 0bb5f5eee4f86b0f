/** Asks the compiler whether entities work. */
import { entities } from "../compile/annotations/entities.ts";
import { Context, EntityError } from "../compile/context.ts";
import { compileDataSource } from "../compile/entities/data_source.ts";
import { compileResource } from "../compile/entities/resource.ts";
import type { Project } from "../spec/project.ts";

/** Why each resource or data source of `project` that does not compile fails, by the name of its entity. */
export function faultsOf(project: Project): Map<string, EntityError> {
  const context = new Context(project);
  const faults = new Map<string, EntityError>();
  for (const entity of entities(context)) {
    try {
      if (entity.kind === "terraform-resource") compileResource(context, entity);
      if (entity.kind === "terraform-datasource") compileDataSource(context, entity);
    } catch (error) {
      if (!(error instanceof EntityError)) throw error;
      if (!faults.has(entity.name)) faults.set(entity.name, error);
    }
  }
  return faults;
}
