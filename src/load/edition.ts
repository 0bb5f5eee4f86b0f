/** Chooses the edition of a project, and writes it down. */
import type { JsonObject } from "../base/json.ts";
import { valueAt } from "../base/pointer.ts";
import { annotationKey, EDITIONS } from "../compile/annotation_schemas.ts";
import type { Edition } from "../compile/compatibility.ts";
import type { Project } from "../spec/project.ts";

export { type Edition, EDITIONS };

/** The edition with the best schemas. */
export const NEWEST_EDITION: Edition = EDITIONS[EDITIONS.length - 1];

/** Whether the document of `project` chooses an edition. */
export function namesEdition(project: Project): boolean {
  return valueAt(project.documents[project.root], [annotationKey("edition")]) !== undefined;
}

/** `project` as if its document named `edition`, whatever it names itself. Without an edition it stays as it is. */
export function withEdition(project: Project, edition: Edition | undefined): Project {
  if (edition === undefined) return project;
  const main = { ...project.documents[project.root] as JsonObject, [annotationKey("edition")]: edition };
  return { ...project, documents: { ...project.documents, [project.root]: main } };
}

/** `overlay` with a first action that names `edition`. Without an edition it stays as it is. */
export function overlayWithEdition(overlay: JsonObject, edition: Edition | undefined): JsonObject {
  if (edition === undefined) return overlay;
  const action = {
    target: "$",
    description: "The edition of the schemas",
    update: { [annotationKey("edition")]: edition },
  };
  const others = Array.isArray(overlay.actions) ? overlay.actions : [];
  return { ...overlay, actions: [action, ...others] };
}

/** An overlay that does nothing but name `edition`. */
export function editionOverlay(edition: Edition): JsonObject {
  return overlayWithEdition({ overlay: "1.1.0", info: { title: "Edition", version: "1.0.0" } }, edition);
}
