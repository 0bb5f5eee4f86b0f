/**
 * Values that are sent under one name and shown under another, as `new_name` is in `name`. The document does not say
 * where a value goes that no response declares, so any answer agrees with it, and the mock gives the model's.
 */
import type { Json, JsonObject } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Pointer } from "../../model/habits.ts";
import { sameValue } from "../../model/value.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { withinObject } from "./envelope.ts";
import { withoutValueAt } from "./json_edit.ts";
import type { Call, Layout } from "./layout.ts";
import { type Bound, boundPlaces } from "./mappings.ts";
import { WHOLE } from "./object.ts";
import { declaredAt } from "./schema.ts";

/** Where responses show the value that `call` sends at `sent`. There are none where the document has its own answer. */
function targetsOf(layout: Layout, call: Call, sent: Bound, read: Bound[]): Pointer[] {
  const isShown = (pointer: Pointer): boolean => declaredAt(layout.shown, pointer).some((one) => !one.isWriteOnly);
  if (sent.pointer.length > 0 && isShown(sent.pointer)) return [];
  const request = layout.requestEnvelope(call).schema;
  const isTaken = (pointer: Pointer): boolean => declaredAt([request], pointer).some((one) => !one.isReadOnly);
  return read.filter(({ attribute }) => attribute === sent.attribute).map(({ pointer }) => pointer)
    .filter((pointer) => pointer.length > 0 && !isTaken(pointer));
}

/** `after`, which the body of `call` made of `before`, with each changed value also where responses show it. */
export function withBodyTies(layout: Layout, call: Call, before: JsonObject, after: JsonObject): JsonObject {
  const { body } = call.step;
  const [envelope, read] = [layout.requestEnvelope(call), layout.readPlaces];
  let json: Json = after;
  for (const { attribute, pointer: inBody } of body ? boundPlaces(body) : []) {
    const pointer = withinObject(envelope, inBody);
    const source = pointer.length > 0 ? pointer : [WHOLE];
    const [old, value] = [valueAt(before, source), valueAt(after, source)];
    if (sameValue(old ?? null, value ?? null)) continue;
    for (const target of targetsOf(layout, call, { attribute, pointer }, read)) {
      json = value === undefined ? withoutValueAt(json, target) : withValueAt(json, target, value);
    }
  }
  return json as JsonObject;
}

/** Where responses show the parameter `name` of `call`. */
export function parameterTies(layout: Layout, call: Call, name: string): Pointer[] {
  const fields = call.step.parameters.filter(({ wire }) => wire === name);
  const [bound] = fields.flatMap((field) => [...boundPlaces(field, [name])]);
  return bound ? targetsOf(layout, call, bound, layout.readPlaces) : [];
}
