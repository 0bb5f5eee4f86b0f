/** Updates that say what changes, by a mask or a JSON Patch. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { pointerOf, valueAt } from "../../base/pointer.ts";
import type { JsonPatch, UpdateMask } from "../../model/habits.ts";
import { sameValue } from "../../model/value.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { faultIn } from "./check.ts";
import { BadRequest, type MockRequest, placeName, Refusal, UNPROCESSABLE } from "./http.ts";
import { withoutValueAt } from "./json_edit.ts";
import { applyPatch, parsePatch, type PatchOperation } from "./json_patch.ts";
import { hintsIn } from "./mappings.ts";
import type { Stored } from "./object.ts";
import { formOf } from "./variants.ts";

/** AIP-134: this mask asks for the whole object to be replaced. */
const EVERY_FIELD = "*";

function maskTexts({ place, list = [] }: UpdateMask, request: MockRequest): unknown[] {
  if (place.in === "body") return [valueAt(request.body, [...place.pointer, ...list])].flat();
  if (place.in !== "query") return [request.parameter(place.name, place.in)];
  // Each style of parameter has its own name for the list inside an object.
  const inner = list.flatMap((name) => [name, `${place.name}.${name}`, `${place.name}[${name}]`]);
  return [place.name, ...inner].flatMap((name) => request.url.searchParams.getAll(name));
}

/** `held`, with the field `name` as it is in `sent`. */
function withField(held: Json, sent: Json | undefined, name: string): Json {
  // A dot leads into an object, unless it is part of a field's own name.
  const isOwnName = [sent, held].some((json) => valueAt(json, [name]) !== undefined);
  const pointer = isOwnName ? [name] : name.split(".");
  const value = valueAt(sent, pointer);
  return value === undefined ? withoutValueAt(held, pointer) : withValueAt(held, pointer, value);
}

/**
 * `stored`, where each field in the mask is as in `written`, which is what the whole body would make of it. Any other
 * field stays, whatever the body says. Throws a `BadRequest`.
 */
export function maskedObject(
  mask: UpdateMask,
  request: MockRequest,
  stored: JsonObject,
  written: JsonObject,
): JsonObject {
  const texts = maskTexts(mask, request).filter((text) => typeof text === "string");
  const names = texts.flatMap((text) => text.split(",")).map((name) => name.trim()).filter(Boolean);
  if (names.length === 0) throw new BadRequest(`${placeName(mask.place)} must name the fields to change`);
  if (names.includes(EVERY_FIELD)) return written;
  return names.reduce((held: Json, name) => withField(held, written, name), stored) as JsonObject;
}

function checkIsListed({ op, path }: PatchOperation, { operations, paths }: JsonPatch): void {
  if (operations && !operations.includes(op)) throw new Refusal(UNPROCESSABLE, `The document lists no op "${op}".`);
  // A test changes nothing, and may be of the version.
  if (op === "test" || !paths || paths.includes(pointerOf(path))) return;
  throw new Refusal(UNPROCESSABLE, `The document lists no path ${pointerOf(path)}.`);
}

/** Holds the properties that a patch has changed to the body of the create, since its own schema has no fields. */
function checkPatched({ layout }: Stored, before: JsonObject, after: JsonObject): void {
  const schema = formOf(layout.requestEnvelope(layout.callOf(layout.resource.create[0])).schema, after);
  for (const [name, property] of schema.properties) {
    const [old, value] = [own(before, name), own(after, name)];
    if (value === undefined && old !== undefined && schema.requires(name)) throw new BadRequest(`${name} is required`);
    if (value === undefined || old !== undefined && sameValue(old, value)) continue;
    const fault = faultIn(property, value, { label: name, hints: hintsIn(layout.hints, name) });
    if (fault !== undefined) throw new BadRequest(fault);
  }
}

/** What the JSON Patch in `request` makes of `object`. Throws a `Refusal`. */
export function patchedObject(patch: JsonPatch, request: MockRequest, object: Stored): JsonObject {
  const operations = parsePatch(request.body);
  for (const operation of operations) checkIsListed(operation, patch);
  // A patch may replace or test a value that the server made up.
  const touched = Object.entries(object.known).filter(([name]) => operations.some(({ path }) => path[0] === name));
  const before = { ...Object.fromEntries(touched), ...object.json };
  const after = applyPatch(before, operations);
  if (!isJsonObject(after)) throw new BadRequest("the patch must leave an object");
  checkPatched(object, before, after);
  return after;
}
