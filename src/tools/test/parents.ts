/** Finds the resources that must exist before another can be created under them. */
import type { Model, Resource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { pathTemplateOf } from "../../provider/keys.ts";

/** A resource whose key is a path parameter of another's create. */
export interface Parent {
  typeName: string;
  /** The parent's attribute that holds the key, as a dotted path. */
  key: string;
  /** The child's attribute that takes the key. */
  attribute: string;
}

/** The parents of `child`. One created at `/yards/{yardId}/hives` has the resource that is read at `/yards/{id}`. */
export function parentsOf(model: Model, child: Resource): Parent[] {
  const [create] = child.create;
  return inputFields(create).flatMap(({ field, path }) => {
    const isRootAttribute = path.length === 1;
    if (field.in !== "path" || !isRootAttribute) return [];
    const route = routeUpTo(field.wire, create);
    const parent = route === undefined ? undefined : resourceReadAt(route, model);
    return parent ? [{ ...parent, attribute: path[0] }] : [];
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

function resourceReadAt(route: string, model: Model): Omit<Parent, "attribute"> | undefined {
  for (const [typeName, { create, read }] of Object.entries(model.resources)) {
    if (read.length === 0 || pathTemplateOf(read[0]) !== route) continue;
    // One that is created at a longer path is only read through the parent, as a membership is through its group.
    if (pathTemplateOf(create[0]).length > route.length) continue;
    const key = inputFields(read[0]).findLast(({ field }) => field.in === "path");
    return key && { typeName, key: key.path.join(".") };
  }
  return undefined;
}
