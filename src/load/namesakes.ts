/** Finds the inferred resources whose name the first edition gave to other objects. */
import { editionOf } from "../compile/compatibility.ts";
import { typeNameOf } from "../compile/compile.ts";
import { Context } from "../compile/context.ts";
import type { Candidate } from "../infer/candidate.ts";
import { proposedEntities } from "../infer/infer.ts";
import type { Model, Resource } from "../model/model.ts";
import type { Project } from "../spec/project.ts";
import { withoutFragment } from "../spec/url.ts";
import { EDITIONS, withEdition } from "./edition.ts";

/** An edition may choose another create for the same objects, or another read, but not both. */
function managesSameObjects(former: Candidate, resource: Resource): boolean {
  return (["create", "read"] as const).some((phase) => {
    const path = former[phase]?.declared.path;
    return path !== undefined && resource[phase].some(({ operation }) => operation.path === withoutFragment(path));
  });
}

/** Marks them in `model`, which was inferred from `plain`. Their saved ids would otherwise address strangers. */
export function markNamesakes(plain: Project, model: Model): void {
  const [first] = EDITIONS;
  if (editionOf(plain) === first) return;
  const context = new Context(withEdition(plain, first));
  // The first edition names its entities before it compiles any, and to compile them would double the time of a load.
  for (const former of proposedEntities(context)) {
    const name = typeNameOf(context, model, former);
    if (!former.create || !Object.hasOwn(model.resources, name)) continue;
    const resource = model.resources[name];
    if (!managesSameObjects(former, resource)) resource.formerNamesake = former.create.label;
  }
}
