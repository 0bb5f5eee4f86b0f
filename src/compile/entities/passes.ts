/**
 * The order of the compiler's passes over one entity. They change trees and attributes in place, so the order matters,
 * and every kind of entity goes through {@link runPasses}. A new pass gets its line there.
 */
import type { ObjectType } from "../../model/attribute.ts";
import type { Filter, List, Resource } from "../../model/model.ts";
import { type Entity, firstPhase, inPhase } from "../annotations/entities.ts";
import { addExamples } from "../attributes/examples.ts";
import { mergeAttributes } from "../attributes/merge.ts";
import { rootOccurrences } from "../attributes/occurrences.ts";
import { resolveRelations } from "../attributes/relations.ts";
import {
  commonProperties,
  keysHeldByVariants,
  mirrorCommonProperties,
  needsRootVariant,
} from "../attributes/root_union.ts";
import type { Context } from "../context.ts";
import { findHabits, withHabits } from "../habits/habits.ts";
import { withPatchedDocument } from "../habits/json_patch.ts";
import { agreeOnEntityForm, flattenRequest, flattenResponse } from "../schema/entity_root.ts";
import { type CompiledStep, emitStep } from "../steps/emit.ts";
import {
  discardResponses,
  type ExpandedStep,
  expandRequest,
  expandResponse,
  responseBodies,
  successStatuses,
} from "../steps/expand.ts";
import { makePagePositionOptional, pagingOf } from "../steps/paging.ts";
import { nameWholeBodies } from "./body_names.ts";
import { dropCallOptions } from "./call_options.ts";
import { checkReadsReturnBody, checkStepIsDistinct } from "./checks.ts";
import { addSelectors } from "./delete_body.ts";
import { detachMatches, makeDetachedOptional } from "./detached_matches.ts";
import { entityAnnotation } from "./entity_annotation.ts";
import { addEntitySettings } from "./entity_settings.ts";
import { addFilters } from "./filters.ts";
import { hideOutputs, hidePagePosition } from "./hidden.ts";
import { issuedKeys } from "./issued_keys.ts";
import { addItemMatches } from "./item_match.ts";
import { stabiliseIdentifiers, stabiliseKeys } from "./keys.ts";
import { nameParentParameters } from "./list_parents.ts";
import { readReferents } from "./referents.ts";
import { agreeOnRootForm } from "./root_forms.ts";
import { addTimeouts } from "./timeouts.ts";
import { keepUnchangingValues } from "./unchanging.ts";

/** What the passes make of an entity. Each kind's own file only arranges this as its entry in the model. */
export interface CompiledEntity {
  type: ObjectType;
  steps: CompiledStep[];
  /** Of a resource: the name of its attribute for time limits. */
  timeouts?: string;
  /** Of a data source. */
  description?: string;
  /** Of a data source. */
  filters?: Filter[];
  /** Of a list. */
  parents?: List["parents"];
}

/**
 * Compiles `entity`, or with `listOf` the list of that resource, whose one step is that of `entity`. Throws an
 * `EntityError` when it cannot work.
 */
export function runPasses(context: Context, entity: Entity, { listOf }: { listOf?: Resource } = {}): CompiledEntity {
  const isResource = entity.kind === "terraform-resource";
  const isDataSource = entity.kind === "terraform-datasource" && !listOf;
  const isEphemeral = entity.kind === "terraform-ephemeral-resource";
  const isAction = entity.kind === "terraform-action";
  const extras: Omit<CompiledEntity, "type" | "steps"> = {};

  // 1. Build the trees of each step. No tree is shared with another step, or with another entity.
  const steps: ExpandedStep[] = [];
  for (const declared of entity.steps) {
    checkStepIsDistinct(context, entity, declared);
    const step = expandRequest(context, isResource ? withPatchedDocument(context, entity, declared) : declared);
    // Flattening marks members as flattened or dropped, and renames some. All later passes read the root through it.
    if (step.request) flattenRequest(context, entity, step.request);
    // Paging names a parameter or property of the request, and clears its `required` before flags are taken from that.
    step.paging = pagingOf(context, step);
    makePagePositionOptional(step);
    for (const status of successStatuses(step)) {
      const response = expandResponse(context, step, status);
      if (response) flattenResponse(context, entity, response);
    }
    steps.push(step);
  }
  const [first] = steps;
  // Drops the members of jobs, and those that the provider fills. No later pass may take them for the object's.
  if (isResource) findHabits(context, entity, steps);
  // Marks parameters as dropped, so it comes before occurrences are taken.
  dropCallOptions(context, entity, steps);
  // Turns a union of a parent's children back into an object, so it needs every body.
  const writes = [first, ...inPhase(steps, "update").slice(0, 1)].flatMap(({ request }) => request ?? []);
  agreeOnEntityForm(writes, steps.flatMap(responseBodies));

  // 2. Fit the trees to the kind of entity. This changes what occurs where, so it comes before occurrences are taken.
  if (isResource || isDataSource) checkReadsReturnBody(context, steps);
  if (isResource) agreeOnRootForm(context, steps);
  if (context.compatibility.namesWholeBodies && !listOf) nameWholeBodies(context, steps);
  // Adds members to responses, so it comes once their form is settled.
  if (isResource && context.compatibility.alignsResponsesWithRequests) readReferents(context, steps);
  // Clears `match` on some parameters, which then get attributes of their own.
  const detached = isDataSource && context.compatibility.keepsMatchTargetsComputed ? detachMatches(steps) : [];
  // Clears `match` on every parameter, and renames those that are keys of the resource.
  if (listOf) extras.parents = nameParentParameters(first, listOf);
  // Nothing could use what these steps return, so it gives no attributes. A list finds its items by other means.
  if (isEphemeral) inPhase(steps, "close").forEach(discardResponses);
  if (isAction) discardResponses(steps[steps.length - 1]);
  if (listOf) discardResponses(first);

  // 3. Gather the occurrences at the root. This changes nothing. Their order is that of the attributes.
  const common = commonProperties(context, steps);
  const occurrences = rootOccurrences(steps);
  for (const property of common.values()) occurrences.push(...property.occurrences);
  // This looks for keys that nothing else at the root supplies, so it comes last.
  occurrences.push(...keysHeldByVariants(first, occurrences));
  // After all that is declared, so that a declared field decides the type and the place of such a key.
  if (isResource) occurrences.push(...issuedKeys(context, steps));

  // 4. Merge them into attributes, with types, flags and write-only companions. Members are dropped, renamed and
  // retyped to agree with their attributes. No later pass changes a tree.
  const type = mergeAttributes(context, entity, occurrences);
  type.needsVariant = needsRootVariant(first);

  // 5. Complete the attributes.
  // Rewrites `relations`. A path may name any attribute of the document, but none of those that are added below.
  resolveRelations(context, type);
  // Sets `example`, which depends on the flags: secrets and outputs get none.
  addExamples(type, inPhase(steps, firstPhase(entity)));
  // Sets `mirrors`.
  mirrorCommonProperties(type, common);
  // Adds credentials and `server_url`, unless the document has taken their names.
  addEntitySettings(context, entity, type);
  if (isDataSource) {
    // Turns `required` into `notNull`. Filters come after, since they leave a required attribute as it is.
    makeDetachedOptional(context, type, detached);
    // Read here, so that a malformed one is reported even when a step below fails.
    extras.description = entityAnnotation(context, steps, "entity-description");
    // Makes attributes optional, and adds some. A field may be matched to one, so this comes before emitting.
    extras.filters = addFilters(context, steps, type);
  }

  // 6. Write each step's trees out as mappings to those attributes. This changes nothing.
  const compiled = steps.map((step) => ({ ...step, emitted: withHabits(emitStep(context, step, type), step.habits) }));

  // 7. Change the attributes in ways that follow from the mappings, or that no mapping may depend on.
  if (isResource) {
    // Both set `stable` where merging left it open. The first to do so gives the reason that `explain` shows.
    stabiliseIdentifiers(context, entity, type);
    stabiliseKeys(context, compiled, type);
    if (context.compatibility.keepsUnchangingValues) keepUnchangingValues(context, type);
    // These two add to the emitted steps what keeps a call from reaching the objects of others.
    addItemMatches(entity, compiled, type);
    addSelectors(compiled);
    // Adds an attribute. It is last so that it gives way to every other name, and no field can be matched to it.
    extras.timeouts = addTimeouts(type);
  }
  // Both set `hidden`, on attributes that steps need and users do not.
  if (isAction) hideOutputs(type);
  if (listOf) hidePagePosition(type, compiled[0].emitted);

  return { type, steps: compiled, ...extras };
}
