/** What one reading of a job says. Pure. */
import { isEmptyJson, isJsonObject, type Json } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Job, JobState, Pointer } from "../../model/habits.ts";
import { sameValue } from "../../model/value.ts";

/** `unknown` is a body without the state, which may be no job at all. */
export type Progress = "pending" | "succeeded" | "failed" | "unknown";

/** The first value at one of `pointers` that is not empty. */
export function firstAt(json: Json | undefined, pointers: Pointer[] = []): Json | undefined {
  return pointers.map((pointer) => valueAt(json, pointer)).find((value) => value !== undefined && !isEmptyJson(value));
}

function isAmong(value: Json, states: Json[] = []): boolean {
  const folded = (state: Json): Json => typeof state === "string" ? state.toLowerCase() : state;
  return states.some((state) => sameValue(folded(state), folded(value)));
}

function progressIn({ pointer, succeeded, failed, pending }: JobState, json: Json | undefined): Progress {
  const value = valueAt(json, pointer) ?? null;
  // Servers that speak protobuf leave out `done: false`.
  if (value === null) return succeeded.includes(true) && isJsonObject(json) ? "pending" : "unknown";
  if (isAmong(value, failed)) return "failed";
  if (isAmong(value, succeeded)) return "succeeded";
  return !pending || isAmong(value, pending) ? "pending" : "succeeded";
}

/** How far the job `json` has come. */
export function progressOf({ state, errors, failsByError }: Job, json: Json | undefined): Progress {
  const progress = state ? progressIn(state, json) : "unknown";
  const error = firstAt(json, errors) ?? false;
  return progress === "succeeded" && failsByError && error !== false ? "failed" : progress;
}
