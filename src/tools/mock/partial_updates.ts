/** Updates that say what changes, by a mask or a JSON Patch. Each becomes the whole body that has the same effect. */
import type { Json } from "../../base/json.ts";
import { pointerOf, valueAt } from "../../base/pointer.ts";
import type { JsonPatch, UpdateMask } from "../../model/habits.ts";
import type { Step } from "../../model/model.ts";
import { memberAt, type ValueObject } from "../../model/value.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { asJsonScalar } from "../../provider/mapping/scalar.ts";
import { BadRequest, type MockRequest, placeName, Refusal, UNPROCESSABLE } from "./http.ts";
import { withoutValueAt } from "./json_edit.ts";
import { applyPatch, parsePatch, type PatchOperation } from "./json_patch.ts";
import { writeRequestBody } from "./response.ts";
import type { Route } from "./routes.ts";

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

/** A field in the mask takes its value in the body, or is cleared. Any other stays, whatever the body says. */
function maskedBody(mask: UpdateMask, request: MockRequest, stored: Json | undefined): Json {
  const texts = maskTexts(mask, request).filter((text) => typeof text === "string");
  const names = texts.flatMap((text) => text.split(",")).map((name) => name.trim()).filter(Boolean);
  if (names.length === 0) throw new BadRequest(`${placeName(mask.place)} must name the fields to change`);
  if (names.includes(EVERY_FIELD)) return request.body ?? {};

  const sent = valueAt(request.body, mask.object);
  const object = names.reduce((held: Json, name) => withField(held, sent, name), valueAt(stored, mask.object) ?? {});
  return withValueAt(request.body, mask.object, object);
}

function checkIsListed({ op, path }: PatchOperation, { operations, paths }: JsonPatch): void {
  if (operations && !operations.includes(op)) throw new Refusal(UNPROCESSABLE, `The document lists no op "${op}".`);
  // A test changes nothing, and may be of the version.
  if (op === "test" || !paths || paths.includes(pointerOf(path))) return;
  throw new Refusal(UNPROCESSABLE, `The document lists no path ${pointerOf(path)}.`);
}

function patchedBody(patch: JsonPatch, request: MockRequest, stored: Json | undefined): Json {
  const operations = parsePatch(request.body);
  for (const operation of operations) checkIsListed(operation, patch);
  return withValueAt(stored, patch.object, applyPatch(valueAt(stored, patch.object) ?? {}, operations));
}

/** `body` with the version of `object`, for a patch to test. No mapping has it, since users do not set it. */
function withVersion(body: Json | undefined, { version }: Step, object: ValueObject): Json | undefined {
  if (version?.place.in !== "body") return body;
  const value = asJsonScalar(version.kind, memberAt(object, version.attribute));
  return withValueAt(body, version.place.pointer, value ?? null);
}

/**
 * The body that would replace `object` with what `request` makes of it. `undefined` when the step of `route` has no
 * mask and is no patch. Throws a `Refusal`.
 */
export function wholeBody(route: Route, request: MockRequest, object: ValueObject): Json | undefined {
  const { step } = route;
  if (step.jsonPatch) {
    return patchedBody(step.jsonPatch, request, withVersion(writeRequestBody(route, object), step, object));
  }
  return step.mask && maskedBody(step.mask, request, writeRequestBody(route, object));
}
