/** What a job of the mock says while it is pending, and when it has ended. */
import type { Json } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Job, JobState, Pointer } from "../../model/habits.ts";
import { sameValue } from "../../model/value.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { withoutValueAt } from "./json_edit.ts";
import { keyText, locationOf, ownKeyOf } from "./keys.ts";
import type { Stored } from "./object.ts";
import type { Route } from "./routes.ts";
import type { Views } from "./views.ts";

/** Whether `job` has a place for its object's key, for its URL, or for the object itself. */
export function namesObject({ keys = [], links = [], results = [] }: Job): boolean {
  return keys.length + links.length + results.length > 0;
}

/** A state of the same type as those that end the job, and none of them. */
function pendingState({ succeeded, failed, pending }: JobState): Json {
  if (pending?.length) return pending[0];
  const ends = [...succeeded, ...failed];
  if (typeof ends[0] === "boolean") return !ends[0];
  const candidates = typeof ends[0] === "number" ? [...ends.keys(), ends.length] : ["pending", "running", "waiting"];
  return candidates.find((candidate) => !ends.some((end) => sameValue(end, candidate))) ?? null;
}

/** `json` as a job that has not ended. It has no error, and says nothing of its object yet. */
export function pendingJob(job: Job, json: Json | undefined): Json {
  const { state, errors = [], keys = [], links = [], results = [] } = job;
  const bare = [...errors, ...keys, ...links, ...results].reduce(withoutValueAt, json ?? {});
  return state ? withValueAt(bare, state.pointer, pendingState(state)) : bare;
}

/** `json` as a job that has done the write of `route` to `object`. */
export function succeededJob(job: Job, json: Json, { phase }: Route, object: Stored, views: Views): Json {
  const { state, keys, links, results } = job;
  let ended = state ? withValueAt(json, state.pointer, state.succeeded.at(0) ?? "succeeded") : json;
  if (phase === "delete") return ended;

  const text = ownKeyOf(object);
  // A key that is a number stays one.
  const key = Object.values(object.known).find((value) => text !== undefined && keyText(value) === text) ?? text;
  const told: [Pointer | undefined, Json | undefined][] = [
    [results?.at(0), views.asRead(object)],
    [keys?.at(0), key],
    [links?.at(0), locationOf(object)],
  ];
  for (const [pointer, value] of told) {
    // The place of the key may be inside the result, which then has it already.
    if (!pointer || value === undefined || valueAt(ended, pointer) !== undefined) continue;
    ended = withValueAt(ended, pointer, value);
  }
  return ended;
}

/** `json` as a job that has failed for `reason`. One that has no state for that ends as usual, with an error. */
export function failedJob({ state, errors }: Job, json: Json, reason: string): Json {
  const ended = state ? withValueAt(json, state.pointer, state.failed.at(0) ?? state.succeeded.at(0) ?? null) : json;
  return withValueAt(ended, errors?.at(0) ?? ["error"], reason);
}
