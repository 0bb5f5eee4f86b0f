/** Updates a resource that owns some elements of a shared collection, by removing and adding only those that differ. */
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import type { Membership, Resource } from "../../model/model.ts";
import { member, type Value, withMember } from "../../model/value.ts";
import { linedUp } from "../compare/align.ts";
import { failure } from "../steps/diagnostics.ts";
import type { InstanceInputs, PhaseInputs, PhaseResult } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { areClaimed, elementsOf, elementTypeOf, fulfils } from "./membership.ts";
import { readBack, refresh } from "./read.ts";

/** The difference between the elements in state and those that are planned. */
interface Difference {
  kept: Value[];
  removed: Value[];
  /** Indexes among the planned elements. */
  added: number[];
}

function differenceOf(resource: Resource, membership: Membership, prior: Value, planned: Value): Difference {
  const type = elementTypeOf(resource.type, membership);
  // Where the two attributes differ, an import fills only the listed one.
  const present = elementsOf(member(prior, membership.written) ?? member(prior, membership.listed));
  const wanted = elementsOf(member(planned, membership.written));
  const kept = present.filter((element) => wanted.some((one) => fulfils(type, one, element)));
  return {
    kept,
    removed: present.filter((element) => !kept.includes(element)),
    added: [...wanted.keys()].filter((index) => !kept.some((element) => fulfils(type, wanted[index], element))),
  };
}

/** Makes the one call of `phase` as if the resource held just what `inputs` have. */
async function send(resource: Resource, phase: "create" | "delete", inputs: PhaseInputs): Promise<void> {
  const runner = new StepRunner(resource, inputs);
  const response = await runner.call(resource[phase][0], { prior: null });
  if (!runner.accepts(response)) throw new StatusError(response, resource[phase][0]);
}

function sparedWarning({ written }: Membership, count: number): Diagnostic {
  return {
    severity: "warning",
    summary: "Imported elements were left in place",
    detail:
      `The import found ${count} more in ${written} than the configuration has. They may be somebody else's, so ` +
      "they were only dropped from state. To remove one, add it to the configuration, apply, and take it out again.",
  };
}

/** Sends the delete for the elements that are no longer planned, then the create for the new ones. */
export async function updateElements(
  resource: Resource,
  membership: Membership,
  inputs: InstanceInputs,
): Promise<PhaseResult> {
  const { client, signal, prior, privateState } = inputs;
  const runner = new StepRunner(resource, inputs);
  const { working } = runner;
  const holding = (state: Value, elements: Value[]): Value => withMember(state, [membership.written], elements);
  // The same apply may have deleted what an element refers to, and an API refuses to remove what it no longer has.
  const fresh = await refresh(resource, { client, signal, prior, privateState });
  if (hasErrors(fresh.diagnostics)) return { state: prior, privateState, diagnostics: fresh.diagnostics };
  const { kept, removed, added } = differenceOf(resource, membership, fresh.state, working.state);
  const onlyAdded = (state: Value): Value =>
    holding(state, added.map((index) => elementsOf(member(state, membership.written))[index]));
  const removes = removed.length > 0 && areClaimed(membership, privateState);

  // What the API has accepted so far, which is all that may be recorded after an error.
  let reached: Omit<PhaseResult, "diagnostics"> = { state: prior, privateState };
  try {
    // An element that changes is removed and added again, so removals come first.
    if (removes) {
      await send(resource, "delete", { client, signal, privateState, prior: holding(prior, removed) });
      reached = { state: holding(prior, kept), privateState };
    }
    if (added.length > 0) {
      const config = onlyAdded(linedUp(resource.type, inputs.config ?? null, working.state));
      await send(resource, "create", { client, signal, config, planned: onlyAdded(working.state) });
    }
    reached = { state: working.state, privateState: working.privateState };
    working.needsRead = true;
    await readBack(resource, runner);
  } catch (error) {
    return { ...reached, diagnostics: [failure("Could not update the resource", error)] };
  }
  // Where an import leaves the written attribute null, no plan has shown the others as ours.
  const wasShown = member(prior, membership.written) !== null;
  const spared = !removes && removed.length > 0 && wasShown ? [sparedWarning(membership, removed.length)] : [];
  return { state: working.state, privateState: working.privateState, diagnostics: [...runner.warnings(), ...spared] };
}
