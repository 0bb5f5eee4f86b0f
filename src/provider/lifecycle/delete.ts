/** Deletes a resource. */
import type { ApiResponse } from "../../api/call.ts";
import { attributeAt, isCollection } from "../../model/attribute.ts";
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import type { Resource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { canAddress, hasKey, holdsKey } from "../keys.ts";
import type { DecodeOptions } from "../mapping/response.ts";
import { failure } from "../steps/diagnostics.ts";
import { ACCEPTED } from "../steps/job.ts";
import { isGuessedSource, ownKeyOf } from "../steps/own_key.ts";
import { type InstanceInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { StatusError, StepRunner } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";
import { takeTurn } from "../steps/turns.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { writeCure } from "./cures.ts";
import { searchItems, soughtIn } from "./find_item.ts";
import { elementsAdvice } from "./import_elements.ts";
import { areClaimed, elementsOf } from "./membership.ts";
import { refresh } from "./read.ts";
import { waitUntilGone } from "./until_gone.ts";
import { checkSparesOthers } from "./whole_list.ts";

const WRONG_KEY_CURE = "If the API finds it by another field, match the delete's parameter to that in the overlay.";

/** Whether the body of `step` would not say what to delete. An API may take that for "everything". */
function selectsNothing({ type }: Resource, { selectors }: Step, state: Value): boolean {
  if (!selectors) return false;
  return selectors.every((path) => {
    const attribute = attributeAt(type, path);
    return !attribute || isEmpty(attribute.type, memberAt(state, path));
  });
}

/** Throws when `step` would go to a list without any of the keys that pick the object's item. */
function checkNamesItem({ keys }: Resource, step: Step, state: Value): void {
  const sent = inputFields(step).map(({ path }) => path.join("."));
  const ofItem = keys.filter(({ listed, name }) => listed && sent.includes(name));
  if (ofItem.length === 0 || step.selectors || ofItem.some((key) => hasKey(state, key))) return;
  const { method, path } = step.operation;
  throw new Error(
    `${method} ${path} was not sent, because state has no ${ofItem.map(({ name }) => name).join(" or ")} to say ` +
      "which object is meant. Delete the object by hand, and forget it with `terraform state rm`.",
  );
}

/** Whether the create is known to have added none of the elements that `step` removes. */
function addedNothing(resource: Resource, { selectors = [] }: Step, { state, privateState }: WorkingState): boolean {
  const written = resource.create.flatMap(inputFields).map(({ path }) => path.join("."));
  return selectors.every((path) => {
    const type = attributeAt(resource.type, path)?.type;
    if (!type || !isCollection(type) || !written.includes(path.join("."))) return false;
    // After an import, null means that nobody knows.
    return memberAt(state, path) !== null || !privateState.imported;
  });
}

/** Throws when the elements to remove are several that an import found, which may not all be ours. */
function checkElementsAreOurs(resource: Resource, { state, privateState }: WorkingState): void {
  const { membership } = resource;
  if (!membership || areClaimed(membership, privateState)) return;
  const { length } = elementsOf(memberAt(state, [membership.written]));
  if (length <= 1) return;
  throw new Error(
    `Nothing was removed, because ${membership.written} has the ${length} elements that an import found, and some may ` +
      "be somebody else's. If the plan shows an update, apply it first. Otherwise forget the resource with " +
      `\`terraform state rm\`, and import it again. ${elementsAdvice(resource, membership)}`,
  );
}

function selectorNames({ selectors = [] }: Step): string {
  return selectors.map((path) => path.join(".")).join(" or ");
}

function bareDeleteError(step: Step): Error {
  const { method, path } = step.operation;
  const names = selectorNames(step);
  return new Error(
    `${method} ${path} takes what to delete in its body, and state has no ${names}. Without that it could delete ` +
      `everything there, so it was not sent. Set ${names} in the configuration and apply before you destroy, ` +
      "or forget the object with `terraform state rm`.",
  );
}

function skippedWarning(step: Step): Diagnostic {
  const { method, path } = step.operation;
  const detail = `${
    selectorNames(step)
  } is empty, so ${method} ${path} was not sent: it could delete everything there.`;
  return { severity: "warning", summary: "There was nothing to delete", detail };
}

/** How to read what `step` returns for the later steps. It may be the list of what is left, so it changes no key. */
function deleteResponse(resource: Resource, step: Step, working: WorkingState): DecodeOptions {
  const match = step.item ?? { keys: [] };
  const own = ownKeyOf(resource);
  const knownKeys = resource.keys.filter((key) => hasKey(working.state, key));
  return {
    partial: true,
    pick(items) {
      const sought = soughtIn(working);
      const search = searchItems(sought, match, items);
      if ("found" in search) return search.found;
      // The step's own keys may be just what it is called to learn.
      const byOwnKey = own && searchItems(sought, { keys: [own.key.path] }, items);
      if (byOwnKey && "found" in byOwnKey) return byOwnKey.found;
      // One item that nothing shows to be another object is the answer to our own call.
      return "doubt" in search && !search.mayYetAppear && items.length === 1 ? items[0] : undefined;
    },
    refine: (observed) => Object.fromEntries(Object.entries(observed).filter(([name]) => !holdsKey(knownKeys, name))),
  };
}

/** After a delete of elements got `response`, a missing code: that may be about one of them, and spare the others. */
async function deleteRemainingElements(
  resource: Resource,
  runner: StepRunner,
  step: Step,
  response: ApiResponse,
): Promise<void> {
  const { membership } = resource;
  const { client, signal } = runner.inputs;
  const { state, privateState } = runner.working;
  const countIn = (held: Value): number => elementsOf(membership ? memberAt(held, [membership.written]) : null).length;
  if (countIn(state) <= 1) return;
  const fresh = await refresh(resource, { client, signal, prior: state, privateState });
  if (fresh.state === null) return;
  // Nothing explains the answer, or the read failed.
  if (countIn(fresh.state) === countIn(state)) throw new StatusError(response, step);
  await runDeleteSteps(resource, new StepRunner(resource, { ...runner.inputs, prior: fresh.state }));
}

/** After a delete got `response`, a missing code: throws if the list that the object is read from still has it. */
async function checkIsUnlisted(resource: Resource, runner: StepRunner, response: ApiResponse): Promise<void> {
  const item = resource.read[0]?.item;
  if (!item || item.isEnvelope || resource.delete.length > 1) return;
  const { client, signal } = runner.inputs;
  const { state, privateState } = runner.working;
  const fresh = await refresh(resource, { client, signal, prior: state, privateState });
  // The list may have gone with its parent, and say so in any way.
  if (fresh.state === null || hasErrors(fresh.diagnostics)) return;
  throw new Error(`The object is still listed, although ${response.describe()}\n\n${WRONG_KEY_CURE}`);
}

/**
 * After a delete got `response`, an HTML page with 200: a proxy may have given that without passing the call on. Throws
 * unless a read finds the object gone, and gives a warning where there is no read.
 */
async function confirmPage(resource: Resource, runner: StepRunner, response: ApiResponse): Promise<Diagnostic[]> {
  const cure =
    "If the API itself answers so, declare `content: { text/html: { schema: { type: string } } }` for the 200.";
  if (resource.read.length === 0) {
    const detail = `The object is taken to be gone, but no read can tell. ${response.describe()}\n\n${cure}`;
    return [{ severity: "warning", summary: "The delete was answered with an HTML page", detail }];
  }
  const { client, signal } = runner.inputs;
  const { state, privateState } = runner.working;
  const fresh = await refresh(resource, { client, signal, prior: state, privateState });
  if (fresh.state === null) return [];
  const outcome = hasErrors(fresh.diagnostics) ? "the read that would confirm it failed" : "the object is still there";
  throw new Error(`The delete was answered with an HTML page, and ${outcome}. ${response.describe()}\n\n${cure}`);
}

/** Without a read, only a delete shows that a guess at the key was wrong, as `name` may be for `{tag}`. */
function unprovedKeyWarnings({ read }: Resource, step: Step, response: ApiResponse): Diagnostic[] {
  const input = inputFields(step).findLast(({ field }) => field.in === "path");
  if (read.length > 0 || !input || !isGuessedSource(input.field.wire, input.path)) return [];
  const detail = `${response.describe()}\n\nEither it was gone already, or ${input.field.wire} is not its ` +
    `${input.path.join(".")} and it remains. No read can tell. ${WRONG_KEY_CURE}`;
  return [{ severity: "warning", summary: "The delete did not find the object", detail }];
}

/** Gives a warning for each step that had nothing to delete. */
async function runDeleteSteps(resource: Resource, runner: StepRunner): Promise<Diagnostic[]> {
  const { working } = runner;
  const warnings: Diagnostic[] = [];
  const isAddressed = (step: Step): boolean => canAddress(step, resource.keys, working.state);
  let page: ApiResponse | undefined;
  checkElementsAreOurs(resource, working);
  for (const step of resource.delete) {
    // A part that a failed create never made has no key, and nothing to delete.
    if (!isAddressed(step) && resource.delete.some(isAddressed)) continue;
    checkNamesItem(resource, step, working.state);
    if (selectsNothing(resource, step, working.state)) {
      if (!addedNothing(resource, step, working)) throw bareDeleteError(step);
      warnings.push(skippedWarning(step));
      continue;
    }
    await checkSparesOthers(resource, runner, step);
    const response = await runner.call(step, { prior: null, missing: "final" });
    if (runner.isMissing(response)) {
      if (step.selectors) await deleteRemainingElements(resource, runner, step, response);
      else await checkIsUnlisted(resource, runner, response);
      warnings.push(...unprovedKeyWarnings(resource, step, response));
      continue;
    }
    if (!runner.accepts(response)) throw new StatusError(response, step);
    const job = runner.jobOf(response);
    const isUnderWay = job ? job.outcome !== "succeeded" : response.status === ACCEPTED;
    if (step.waitsUntilGone && isUnderWay) await waitUntilGone(resource, step, runner);
    if (response.doubt?.kind === "HTML page") page = response;
    // A later step may need what this one returns. Nothing needs the last body, so a fault in it does not matter.
    const isLast = step === resource.delete.at(-1);
    if (!isLast) runner.receive(step, response, deleteResponse(resource, step, working));
  }
  if (page) warnings.push(...await confirmPage(resource, runner, page));
  return warnings;
}

/** Runs the delete steps. An object that is already gone counts as deleted; after an error it stays in state. */
export async function deleteResource(resource: Resource, inputs: InstanceInputs): Promise<PhaseResult> {
  if (resource.delete.length === 0) {
    const detail = "The resource has no operation to delete it, so Terraform only forgets it.";
    return withoutObject({ severity: "warning", summary: "The remote object remains", detail });
  }
  using timed = withTimeout(resource, "delete", inputs);
  const runner = new StepRunner(resource, { ...timed, config: undefined });
  try {
    using _turn = await takeTurn(runner);
    const warnings = await runDeleteSteps(resource, runner);
    return withoutObject(...warnings, ...runner.warnings([]));
  } catch (error) {
    const { prior, privateState } = inputs;
    return {
      state: prior,
      privateState,
      diagnostics: [failure("Could not delete the resource", error, writeCure(resource, error))],
    };
  }
}
