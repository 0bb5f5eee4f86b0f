/** Compiles a managed resource. */
import { GONE_STATUSES, type Resource } from "../../model/model.ts";
import { type Entity, inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import { conflictsOf } from "../habits/conflicts.ts";
import { describedMissingCodes, goneMarksOf } from "../habits/gone.ts";
import { emittedIn } from "../steps/emit.ts";
import { type ExpandedStep, returnedMembers } from "../steps/expand.ts";
import { membershipOf } from "./delete_body.ts";
import { entityAnnotation } from "./entity_annotation.ts";
import { ifExistsOf } from "./if_exists.ts";
import { keyHintsOf } from "./key_hints.ts";
import { keysOf } from "./keys.ts";
import { runPasses } from "./passes.ts";

function listedMissingCodesOf(context: Context, steps: ExpandedStep[]): number[] {
  const annotated = steps.flatMap(({ operation }) => context.get(operation, "entity-missing-codes") ?? []);
  return [...new Set(annotated)];
}

/** The resource for `entity`. Throws an `EntityError` when it cannot work. */
export function compileResource(context: Context, entity: Entity): Resource {
  const { type, steps, timeouts } = runPasses(context, entity);
  const reads = inPhase(steps, "read");
  const listed = listedMissingCodesOf(context, steps);
  const keys = keysOf(steps);
  return {
    type,
    description: entityAnnotation(context, steps, "entity-description") ?? `${entity.name} Resource`,
    version: entityAnnotation(context, steps, "entity-version"),
    create: emittedIn(steps, "create"),
    read: emittedIn(steps, "read"),
    update: emittedIn(steps, "update"),
    delete: emittedIn(steps, "delete"),
    keys,
    keyHints: keyHintsOf(context, steps, keys),
    ifExists: ifExistsOf(context, steps),
    importJson: entityAnnotation(context, reads, "terraform-import-strategy") === "json",
    missingCodes: [...new Set([...GONE_STATUSES, ...listed, ...describedMissingCodes(steps)])],
    listedMissingCodes: listed.length > 0 ? listed : undefined,
    softDelete: returnedMembers(reads).find(({ holder }) => context.get(holder, "soft-delete-property"))?.name,
    goneMarks: goneMarksOf(context, steps),
    conflicts: conflictsOf(context, steps, type),
    membership: membershipOf(steps, type),
    timeouts,
  };
}
