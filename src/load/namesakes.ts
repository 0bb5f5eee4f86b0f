/** Finds the inferred resources whose name the first edition gave to other objects. */
import { entities, type Entity, inPhase } from "../compile/annotations/entities.ts";
import { editionOf } from "../compile/compatibility.ts";
import { typeNameOf } from "../compile/compile.ts";
import { Context } from "../compile/context.ts";
import { inferOverlay } from "../infer/infer.ts";
import type { Model, Resource } from "../model/model.ts";
import type { Project } from "../spec/project.ts";
import { EDITIONS, withEdition } from "./edition.ts";

/** An edition may choose another create for the same objects, or another read, but not both. */
function managesSameObjects(former: Entity, resource: Resource): boolean {
  return (["create", "read"] as const).some((phase) => {
    const paths = resource[phase].map(({ operation }) => operation.path);
    return inPhase(former.steps, phase).some(({ operation }) => paths.includes(operation.path));
  });
}

/** Marks them in `model`, which was inferred from `plain`. Their saved ids would otherwise address strangers. */
export function markNamesakes(plain: Project, model: Model): void {
  const [first] = EDITIONS;
  if (editionOf(plain) === first) return;
  const context = new Context(inferOverlay(withEdition(plain, first)).project);
  for (const former of entities(context).filter(({ kind }) => kind === "terraform-resource")) {
    const name = typeNameOf(context, model, former);
    const create = inPhase(former.steps, "create").at(0)?.operation;
    if (!create || !Object.hasOwn(model.resources, name)) continue;
    const resource = model.resources[name];
    if (!managesSameObjects(former, resource)) {
      resource.formerNamesake = `${create.method.toUpperCase()} ${create.path}`;
    }
  }
}
