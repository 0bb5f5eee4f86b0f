/** Reads a resource: on refresh, and after a write that did not tell everything. */
import { abortReason, wait } from "../../api/wait.ts";
import { own } from "../../base/json.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { fingerprint } from "../compare/fingerprint.ts";
import { canAddress, routeOf } from "../keys.ts";
import type { ObservedObject } from "../observed.ts";
import type { PrivateState } from "../state/private_state.ts";
import { failure } from "../steps/failure.ts";
import { Run, type Start, type StepOptions } from "../steps/runner.ts";
import { withTimeout } from "../steps/timeouts.ts";

/** The waits, in milliseconds, for an object that was just written to become readable. */
const APPEARANCE_WAITS = [100, 200, 400, 800, 1500, 3000, 6000, 8000, 10000];

/** The end of a phase. `state` is null when there is no object. */
export interface Result {
  state: Value;
  privateState: PrivateState;
  diagnostics: Diagnostic[];
}

/** The item that is the object in `state`: the one with its identifier, else with the values that cannot change. */
export function pickOwn(resource: Resource, state: Value, items: ObservedObject[]): ObservedObject | undefined {
  const comparable = resource.type.attributes.filter(({ name, type, secret }) =>
    !secret && (type.kind === "string" || type.kind === "number") && member(state, name) !== null &&
    items.some((item) => (own(item, name) ?? null) !== null)
  );
  const identifiers = comparable.filter(({ name, stable }) => stable && /(^|_)u?u?id$/.test(name));
  const required = comparable.filter(({ required }) => required);
  const fixed = required.filter(({ forceNew }) => forceNew);
  const marks = [identifiers, fixed, items.length > 1 ? required : []].find((list) => list.length) ?? [];
  return items.find((item) =>
    marks.every(({ name, type }) =>
      fingerprint(type, own(item, name), { loose: true }) === fingerprint(type, member(state, name), { loose: true })
    )
  );
}

/**
 * Runs the read steps. Gives what says that the object is gone, if it is. Once a step has found something that a delete
 * would remove, a missing part is only drift, unless the object was just `written`.
 */
async function readSteps(resource: Resource, run: Run, written = false): Promise<string | undefined> {
  const options: StepOptions = written ? { missing: "early" } : { missing: "final", refreshing: true };
  let exists = false;
  for (const step of resource.read) {
    const reply = exists && !canAddress(step, resource.keys, run.state) ? undefined : await run.call(step, options);
    if (!reply || run.isMissing(reply)) {
      if (reply && !exists) return reply.describe();
      run.seeNothing(step);
      continue;
    }
    exists ||= !written && resource.delete.some((removal) => routeOf(removal) === routeOf(step));
    let isListed = true;
    run.absorb(step, reply, {
      partial: false,
      pick(items) {
        const item = pickOwn(resource, run.state, items);
        isListed = item !== undefined;
        return item;
      },
    });
    if (!isListed) return `${step.operation.method} ${step.operation.path} does not list the object.`;
    if (resource.softDelete && member(run.state, resource.softDelete) !== null) {
      return "The object is marked as deleted.";
    }
  }
  return undefined;
}

/** Completes `run` after a write, if its responses left something out or a read polls. It may take a while to appear. */
export async function readBack(resource: Resource, run: Run): Promise<void> {
  if (!run.incomplete && !resource.read.some(({ polling }) => polling)) return;
  const { signal, bounded } = run.start;
  for (let attempt = 0;; attempt++) {
    const gone = await readSteps(resource, run, true);
    if (gone === undefined) return;
    const pause = APPEARANCE_WAITS.at(bounded && attempt >= APPEARANCE_WAITS.length ? -1 : attempt);
    if (pause === undefined) throw new Error(`The object could not be read after it was written. ${gone}`);
    await wait(pause, signal).catch((cause) => {
      throw new Error(`The wait for the object to appear ended: ${abortReason(signal)}. ${gone}`, { cause });
    });
  }
}

/** Refreshes one instance. On an error its state stays as it was. */
export async function refresh(
  resource: Resource,
  start: Start & { prior: Value; privateState: PrivateState },
): Promise<Result> {
  const { prior, privateState } = start;
  // Right after an import, a null is not a value that was ever seen.
  const known = privateState.imported === "new" && isValueObject(prior)
    ? Object.fromEntries(Object.entries(prior).filter(([, value]) => value !== null))
    : prior;
  using timed = withTimeout(resource, "read", start);
  const run = new Run(resource, { ...timed, prior: known });
  try {
    if (await readSteps(resource, run) !== undefined) return { state: null, privateState: {}, diagnostics: [] };
    const imported = privateState.imported && "read";
    return { state: run.state, privateState: { ...run.privateState, imported }, diagnostics: run.warnings() };
  } catch (error) {
    return { state: prior, privateState, diagnostics: [failure("Could not read the resource", error)] };
  }
}
