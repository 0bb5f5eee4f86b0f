/** The overlay that `infer` and `init` write. */
import { entities } from "../compile/annotations/entities.ts";
import { Context } from "../compile/context.ts";
import { inferOverlay, type Inferred } from "../infer/infer.ts";
import type { Project } from "../spec/project.ts";
import { type Edition, namesEdition, NEWEST_EDITION, overlayWithEdition, withEdition } from "./edition.ts";

/** Whether `project` names a resource or another entity, and so gives a provider without inference. */
export function hasEntities(project: Project): boolean {
  return entities(new Context(project)).length > 0;
}

function editionToWrite(project: Project, asked: Edition | undefined): Edition | undefined {
  if (asked !== undefined) return asked;
  if (namesEdition(project)) return undefined;
  // Its provider may have users, whose files depend on the schemas that it has now.
  if (hasEntities(project)) return undefined;
  return NEWEST_EDITION;
}

/** Infers the entities of `project` under the edition that is `asked`, else its own, else the newest if it is new. */
export function inferNewOverlay(project: Project, asked: Edition | undefined): Inferred {
  const edition = editionToWrite(project, asked);
  const inferred = inferOverlay(withEdition(project, edition));
  return { ...inferred, overlay: overlayWithEdition(inferred.overlay, edition) };
}
