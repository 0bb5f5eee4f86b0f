/** Finds the resources that must exist before another can be created under them. */
import type { Model, Resource, Step } from "../../../model/model.ts";
import { inputFields } from "../../../model/step.ts";
import { pathTemplateOf } from "../../../provider/keys.ts";

/** A resource whose key another's create takes. */
export interface Parent {
  typeName: string;
  /** The parent's attribute that holds the key, as a dotted path. */
  key: string;
  /** The child's attribute that takes the key, as names from the root. */
  path: string[];
  /** That attribute takes a list of keys. */
  isList?: boolean;
}

/** Whether a create of `resource` makes an object. That of a singleton or an adopted object changes one that exists. */
export function makesNewObject(resource: Resource): boolean {
  const [create] = resource.create;
  const { method, path } = create.operation;
  if (resource.ifExists === "adopt" || ["GET", "PATCH"].includes(method.toUpperCase())) return false;
  const parameters = inputFields(create).filter(({ field }) => field.in !== undefined);
  const hasOwnKey = resource.keys.some((key) => !parameters.some((parameter) => parameter.path[0] === key.path[0]));
  if (hasOwnKey) return true;
  // The client names the object. Without a delete, the name is likelier to be that of one that is always there.
  return /\}\/?$/.test(path) && resource.delete.length > 0;
}

/** The parents in the path. One created at `/yards/{yardId}/hives` has the resource that is read at `/yards/{id}`. */
export function pathParentsOf(model: Model, typeName: string): Parent[] {
  const [create] = model.resources[typeName].create;
  return inputFields(create).flatMap(({ field, path }) => {
    const isRootAttribute = path.length === 1;
    if (field.in !== "path" || !isRootAttribute) return [];
    const route = routeUpTo(field.wire, create);
    const parent = route === undefined ? undefined : resourceReadAt(route, model);
    return parent ? [{ ...parent, path }] : [];
  });
}

/** The route of `step`, cut after `parameter`. `undefined` when that ends the path, and so names the child itself. */
function routeUpTo(parameter: string, step: Step): string | undefined {
  const template = step.operation.path;
  const placeholder = `{${parameter}}`;
  const path = template.slice(0, template.indexOf(placeholder) + placeholder.length);
  if (path === template) return undefined;
  return pathTemplateOf({ ...step, operation: { ...step.operation, path } });
}

function resourceReadAt(route: string, model: Model): Omit<Parent, "path"> | undefined {
  for (const [typeName, resource] of Object.entries(model.resources)) {
    const { create, read } = resource;
    if (read.length === 0 || pathTemplateOf(read[0]) !== route) continue;
    // One that is created at a longer path is only read through the parent, as a membership is through its group.
    if (pathTemplateOf(create[0]).length > route.length) continue;
    if (!makesNewObject(resource)) continue;
    const key = inputFields(read[0]).findLast(({ field }) => field.in === "path");
    return key && { typeName, key: key.path.join(".") };
  }
  return undefined;
}
