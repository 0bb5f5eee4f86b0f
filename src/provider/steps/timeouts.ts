/** Bounds a phase by the resource's timeouts attribute. */
import { LONGEST_TIMER } from "../../api/wait.ts";
import { parseDuration } from "../../base/duration.ts";
import type { Resource } from "../../model/model.ts";
import { memberAt } from "../../model/value.ts";
import type { PhaseInputs } from "./phase.ts";

/** `inputs`, with a signal that also aborts when the time for `phase` is up. Disposing of it stops the clock. */
export function withTimeout(
  { timeouts }: Resource,
  phase: "create" | "read" | "update" | "delete",
  inputs: PhaseInputs,
): PhaseInputs & Disposable {
  const text = timeouts === undefined ? null : memberAt(inputs.planned ?? inputs.prior, [timeouts, phase]);
  const limit = typeof text === "string" ? parseDuration(text) : undefined;
  if (limit === undefined) return { ...inputs, [Symbol.dispose]: (): void => {} };
  const clock = new AbortController();
  const reason = new Error(`it timed out after ${String(text)}, the resource's ${timeouts}.${phase}`);
  reason.name = "TimeoutError";
  const timer = setTimeout(() => clock.abort(reason), Math.min(limit, LONGEST_TIMER));
  const signal = AbortSignal.any([inputs.signal, clock.signal]);
  return { ...inputs, signal, bounded: true, [Symbol.dispose]: (): void => clearTimeout(timer) };
}
