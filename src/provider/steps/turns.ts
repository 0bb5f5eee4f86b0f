/** Lets the phases that `x-specform-conflicts` ties to one key run one at a time. */
import { CallError } from "../../api/call.ts";
import { abortReason } from "../../api/wait.ts";
import { memberAt } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";
import { providerOf } from "./phase.ts";
import type { StepRunner } from "./runner.ts";

/** For each key, the end of the last phase that has asked for it. */
const queues = new WeakMap<object, Map<string, Promise<unknown>>>();

/** Resolves with `promise`, or rejects as soon as `signal` aborts. */
async function unlessAborted(promise: Promise<unknown>, signal: AbortSignal): Promise<void> {
  const aborted = Promise.withResolvers<void>();
  const stop = (): void => aborted.resolve();
  signal.addEventListener("abort", stop);
  if (!signal.aborted) await Promise.race([promise, aborted.promise]);
  signal.removeEventListener("abort", stop);
  if (!signal.aborted) return;
  throw new CallError(`Nothing was sent: while other writes had their turn, ${abortReason(signal)}.`, { sent: false });
}

/** Waits until the earlier phases with one of the keys of `runner` have ended. Disposing of the result ends this one. */
export async function takeTurn({ entity, working, inputs }: StepRunner): Promise<Disposable> {
  const values = (entity.conflicts?.serializeOn ?? []).map((path) => memberAt(working.state, path));
  // An object that is yet to be made has no id that another could name.
  const keys = values.map((value) => asScalar({ kind: "string" }, value)).filter((key) => typeof key === "string");
  if (keys.length === 0) return { [Symbol.dispose]: (): void => {} };

  const queue = queues.get(providerOf(inputs)) ?? new Map<string, Promise<unknown>>();
  queues.set(providerOf(inputs), queue);
  // All keys are asked for at once, so two phases never wait for each other.
  const earlier = Promise.all(keys.map((key) => queue.get(key)));
  const turn = Promise.withResolvers<void>();
  // A phase that gives up its place must not let a later one pass those before it.
  for (const key of keys) queue.set(key, earlier.then(() => turn.promise));
  try {
    await unlessAborted(earlier, inputs.signal);
  } catch (error) {
    turn.resolve();
    throw error;
  }
  return { [Symbol.dispose]: (): void => turn.resolve() };
}
