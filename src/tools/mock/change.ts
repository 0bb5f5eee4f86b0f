/** What a write makes of an object. Nothing is stored here, since a job may do that later. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Writing } from "../../model/mapping.ts";
import type { MockRequest } from "./http.ts";
import type { Layout } from "./layout.ts";
import { hintsOf, modeOf } from "./mappings.ts";
import { type Stored, WHOLE } from "./object.ts";
import { maskedObject, patchedObject } from "./partial_updates.ts";
import { bodyOf } from "./request.ts";
import type { Route } from "./routes.ts";
import { withBodyTies } from "./ties.ts";
import { partName } from "./views.ts";
import { writtenObject } from "./write.ts";

/** The JSON of an object after a write, and that of the part at the write's path. */
export interface Change {
  json: JsonObject;
  part: JsonObject;
}

function writtenBy(route: Route, layout: Layout, request: MockRequest, object: Stored, mode: Writing): JsonObject {
  const { step, endpoint } = route;
  const body = bodyOf(route, request);
  if (body === undefined || !endpoint.body) return object.json;
  const target = { schema: endpoint.body.schema, hints: hintsOf([step.body]), mode, inner: step.writing };
  const top = { keys: object.keys, names: layout.names };
  return writtenObject(target, layout.requestEnvelope(route).path, object.json, body, top);
}

function updated(route: Route, layout: Layout, request: MockRequest, object: Stored): JsonObject {
  const { jsonPatch, mask } = route.step;
  if (jsonPatch) return patchedObject(jsonPatch, request, object);
  const written = writtenBy(route, layout, request, object, modeOf(route.step));
  return mask ? maskedObject(mask, request, object.json, written) : written;
}

/** The JSON that the create `request` gives the blank `object`. */
export function createdJson(route: Route, request: MockRequest, object: Stored): JsonObject {
  const { layout } = object;
  return withBodyTies(layout, route, {}, writtenBy(route, layout, request, object, "replace"));
}

/** The change that `request` makes to `object`. Throws a `Refusal`. */
export function changeIn(route: Route, layout: Layout, request: MockRequest, object: Stored): Change {
  const name = partName(layout, route);
  const apart = layout.keptApart(route);
  const others = (json: JsonObject): [string, JsonObject[string]][] =>
    Object.entries(json).filter(([property]) => !apart.has(property));
  const before = { ...Object.fromEntries(others(object.json)), ...object.parts.get(name) };
  const after = updated(route, layout, request, { ...object, json: before });
  for (const key of object.issued) if (key in before) after[key] = before[key];
  if (name === "") return { json: withBodyTies(layout, route, before, after), part: {} };

  const isOfPart = ([property]: [string, unknown]): boolean => apart.has(property) || property === WHOLE;
  const part = Object.fromEntries(Object.entries(after).filter(isOfPart));
  const tied = Object.entries(withBodyTies(layout, route, before, after)).filter((entry) => !isOfPart(entry));
  const json = Object.fromEntries([...Object.entries(object.json).filter(isOfPart), ...tied]);
  // A list or a text that is written at `/books/{id}/tags` is the book's `tags`.
  const whole = own(after, WHOLE);
  return { json: whole !== undefined && layout.names.has(name) ? { ...json, [name]: whole } : json, part };
}
