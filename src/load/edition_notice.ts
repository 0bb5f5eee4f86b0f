/** Says which resources of edition 1 replace on every edit or cannot see drift, where the newest edition mends that. */
import { entities } from "../compile/annotations/entities.ts";
import { editionOf } from "../compile/compatibility.ts";
import { typeNameOf } from "../compile/compile.ts";
import { Context } from "../compile/context.ts";
import { compileResource } from "../compile/entities/resource.ts";
import { changesInPlace, editsOf, replacesOnEveryEdit, unseenInputs } from "../model/abilities.ts";
import type { Problem } from "../model/diagnostic.ts";
import type { Model, Resource } from "../model/model.ts";
import { someNames } from "../provider/state/name_list.ts";
import type { Project } from "../spec/project.ts";
import { displayName } from "../spec/url.ts";
import { NEWEST_EDITION, withEdition } from "./edition.ts";

function seesMore(before: Resource, after: Resource): boolean {
  const unseen = unseenInputs(after);
  const seen = editsOf(after).filter((attribute) => attribute.readable && !unseen.includes(attribute));
  return unseenInputs(before).some(({ name }) => {
    const isKept = after.type.attributes.some((attribute) => attribute.name === name);
    // One that is gone was a wrapper, whose attributes have come to the root.
    return isKept ? seen.some((attribute) => attribute.name === name) : seen.length > 0;
  });
}

/** The resources of `model` that `names` has, as the newest edition compiles them. */
function inNewestEdition(project: Project, model: Model, names: string[]): Map<string, Resource> {
  const context = new Context(withEdition(project, NEWEST_EDITION));
  const compiled = new Map<string, Resource>();
  for (const entity of entities(context).filter(({ kind }) => kind === "terraform-resource")) {
    const name = typeNameOf(context, model, entity);
    if (!names.includes(name)) continue;
    const outcome = context.tryEntity(() => compileResource(context, entity));
    if (outcome.ok) compiled.set(name, outcome.value);
  }
  return compiled;
}

/** The one notice on such resources of `model`, which `project` gave. It is no warning, so `--strict` allows it. */
export function editionNotice(project: Project, model: Model): Problem | undefined {
  const edition = editionOf(project);
  if (edition === NEWEST_EDITION) return undefined;
  // Only these are compiled again, so that a build without any takes no longer.
  const suspects = Object.entries(model.resources)
    .filter(([, resource]) => replacesOnEveryEdit(resource) || unseenInputs(resource).length > 0)
    .map(([name]) => name);
  if (suspects.length === 0) return undefined;

  const replacing: string[] = [];
  const blind: string[] = [];
  for (const [name, after] of inNewestEdition(project, model, suspects)) {
    const before = model.resources[name];
    if (replacesOnEveryEdit(before) && editsOf(after).some(changesInPlace)) replacing.push(name);
    if (seesMore(before, after)) blind.push(name);
  }
  const faults: string[] = [];
  if (replacing.length > 0) faults.push(`every edit replaces ${someNames(replacing)}`);
  if (blind.length > 0) faults.push(`drift goes unseen in ${someNames(blind)}`);
  if (faults.length === 0) return undefined;
  return {
    severity: "notice",
    message: `In edition ${edition}, ${faults.join("; and ")}.`,
    fix:
      `Edition ${NEWEST_EDITION} mends that. To see what it changes, run specform diff with --edition ${NEWEST_EDITION}.`,
    place: { file: displayName(project.root) },
  };
}
