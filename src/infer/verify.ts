/** Asks the compiler whether entities work. */
import { isDeepStrictEqual } from "node:util";
import { entities, type Entity } from "../compile/annotations/entities.ts";
import { Context, EntityError } from "../compile/context.ts";
import { compileDataSource } from "../compile/entities/data_source.ts";
import { compileResource } from "../compile/entities/resource.ts";
import type { Project } from "../spec/project.ts";

/** The model of a resource or a data source, or why it has none. Inference makes no other kind of entity. */
function compiled(context: Context, entity: Entity): object | EntityError | undefined {
  try {
    if (entity.kind === "terraform-resource") return compileResource(context, entity);
    if (entity.kind === "terraform-datasource") return compileDataSource(context, entity);
    return undefined;
  } catch (error) {
    if (error instanceof EntityError) return error;
    throw error;
  }
}

/** Why each entity of `project` that `isAsked` fails to compile, by its name. Those that compile are left out. */
export function faultsOf(
  project: Project,
  isAsked: (entity: Entity) => boolean = () => true,
): Map<string, EntityError> {
  const context = new Context(project);
  const faults = new Map<string, EntityError>();
  for (const entity of entities(context).filter(isAsked)) {
    const result = compiled(context, entity);
    if (result instanceof EntityError && !faults.has(entity.name)) faults.set(entity.name, result);
  }
  return faults;
}

/** Whether each entity that works in `before` compiles to the same model in `after`. */
export function keepsEntities(before: Project, after: Project): boolean {
  const [earlier, later] = [new Context(before), new Context(after)];
  const labelOf = ({ kind, name }: Entity): string => `${kind} ${name}`;
  const successors = new Map(entities(later).map((entity) => [labelOf(entity), entity]));
  return entities(earlier).every((entity) => {
    const model = compiled(earlier, entity);
    if (model instanceof EntityError) return true;
    const successor = successors.get(labelOf(entity));
    return successor !== undefined && isDeepStrictEqual(model, compiled(later, successor));
  });
}
