/** A shared collection in the mock: one stored object for each set of keys, whose elements are added and removed. */
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Pointer } from "../../model/habits.ts";
import type { Membership } from "../../model/model.ts";
import { sameValue } from "../../model/value.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import type { MockRequest } from "./http.ts";
import type { Layout } from "./layout.ts";
import { boundPlaces } from "./mappings.ts";
import { WHOLE } from "./object.ts";
import { bodyOf } from "./request.ts";
import type { Route } from "./routes.ts";

function elementsAt(json: Json | undefined, pointer: Pointer): Json[] {
  const elements = valueAt(json, pointer);
  return Array.isArray(elements) ? elements : [];
}

/** Whether `present` has every value that `wanted` has. A scalar names an object by any of its values. */
function fulfils(wanted: Json, present: Json): boolean {
  if (!isJsonObject(present)) return sameValue(wanted, present);
  if (!isJsonObject(wanted)) return Object.values(present).some((value) => sameValue(wanted, value));
  return Object.entries(wanted).every(([name, value]) => fulfils(value, valueAt(present, [name]) ?? null));
}

/** `json`, with the elements of `stored` that `request` leaves, and with those that it adds if it is a create. */
export function withElements(
  { written, listed }: Membership,
  { layout, route, request }: { layout: Layout; route: Route; request: MockRequest },
  stored: JsonObject | undefined,
  json: JsonObject,
): JsonObject {
  const { body } = route.step;
  const sent = body && boundPlaces(body).find(({ attribute }) => attribute === written);
  const named = elementsAt(bodyOf(route, request), sent?.pointer ?? []);
  const shown = layout.pointerOf([listed]) ?? [];
  const pointer = shown.length > 0 ? shown : [WHOLE];
  const others = elementsAt(stored, pointer).filter((one) => !named.some((wanted) => fulfils(wanted, one)));
  return withValueAt(json, pointer, route.phase === "delete" ? others : [...others, ...named]) as JsonObject;
}
