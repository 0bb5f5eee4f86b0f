/** Adds to a request what the habits of its step ask for. Pure. */
import type { Input } from "../../api/call.ts";
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { pointerOf, valueAt } from "../../base/pointer.ts";
import type { JsonPatch, Pointer, ReadMergeWrite, RequestPlace, UpdateMask } from "../../model/habits.ts";
import type { Step } from "../../model/model.ts";
import { changedNames, jsonPatch } from "./json_patch.ts";
import { mappingAt, withUndeclared } from "./undeclared.ts";

/** What the server is known to hold. Each member is there only if a habit of the step needs it. */
export interface Held {
  /** The entity tag. */
  tag?: string;
  version?: Json;
  /** The body of a read that was made just now. */
  current?: Json;
}

/** A copy of `json` that has `value` at `pointer`. */
export function withValueAt(json: Json | undefined, [name, ...rest]: Pointer, value: Json): Json {
  if (name === undefined) return value;
  const object = isJsonObject(json) ? json : {};
  return { ...object, [name]: withValueAt(own(object, name), rest, value) };
}

/** `input` with `value` at `place`, unless the user has configured one there. */
function withValue(input: Input, place: RequestPlace, value: Json): Input {
  if (place.in === "body") {
    if (valueAt(input.body, place.pointer) !== undefined) return input;
    return { ...input, body: withValueAt(input.body, place.pointer, value) };
  }
  if (input.parameters.some((one) => one.in === place.in && one.name === place.name)) return input;
  return { ...input, parameters: [...input.parameters, { ...place, value }] };
}

function withMask(input: Input, { place, object, list }: UpdateMask, before: Json | undefined): Input {
  const after = valueAt(input.body, object);
  const changed = changedNames(valueAt(before, object), after);
  // An empty mask is no mask, which some servers refuse and others take for "every field".
  const names = changed.length > 0 ? changed : changedNames(undefined, after);
  return withValue(input, place, list ? withValueAt(undefined, list, names) : names.join(","));
}

function asPatch(input: Input, step: Step, patch: JsonPatch, before: Json | undefined, { version }: Held): Input {
  const operations = jsonPatch(valueAt(before, patch.object), valueAt(input.body, patch.object), patch);
  const place = step.version?.place;
  if (place?.in === "body" && version !== undefined && patch.operations?.includes("test") !== false) {
    operations.unshift({ op: "test", path: pointerOf(place.pointer.slice(patch.object.length)), value: version });
  }
  return { ...input, body: operations };
}

function merged(input: Input, { body }: Step, habit: ReadMergeWrite, before: Json | undefined, held: Held): Input {
  const after = valueAt(input.body, habit.written);
  if (!body || after === undefined) return input;
  const versions = { current: valueAt(held.current, habit.read), before: valueAt(before, habit.written), after };
  const object = withUndeclared(mappingAt(body.mapping, habit.written), versions, habit.omitted);
  return { ...input, body: withValueAt(input.body, habit.written, object) };
}

/** `input` as `step` sends it. `bodyBefore` gives the body that the step would have had before the change. */
export function withHabits(step: Step, input: Input, held: Held, bodyBefore: () => Json | undefined): Input {
  const { precondition, version, mask, jsonPatch, readMergeWrite } = step;
  let request = input;
  // The mask comes before the version, which is no change.
  if (mask) request = withMask(request, mask, bodyBefore());
  const isTestedByPatch = jsonPatch && version?.place.in === "body";
  // The version comes before the merge, which would carry over the newest one and so defeat the check.
  if (version && held.version !== undefined && !isTestedByPatch) {
    request = withValue(request, version.place, held.version);
  }
  if (readMergeWrite) request = merged(request, step, readMergeWrite, bodyBefore(), held);
  if (jsonPatch) request = asPatch(request, step, jsonPatch, bodyBefore(), held);
  if (!precondition) return request;
  // Where the API has given no tag, `*` asks only that the object exists.
  const tag = held.tag ?? (precondition.required ? "*" : undefined);
  return tag === undefined ? request : withValue(request, { in: "header", name: precondition.header }, tag);
}
