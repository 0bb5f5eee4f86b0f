/** How the mock answers a read of an object that it has deleted. */
import type { Json } from "../../base/json.ts";
import type { GoneMark } from "../../model/habits.ts";
import { GONE_STATUSES, type Resource } from "../../model/model.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { goneMarksOf } from "../sample/habits.ts";
import type { MockResponse } from "./http.ts";
import type { Stored } from "./object.ts";
import type { Route } from "./routes.ts";
import { declaredAt, Schema } from "./schema.ts";
import type { Views } from "./views.ts";

const NOT_FOUND = 404;

/** It is in the past, since a deletion that is only scheduled has not happened. */
const DELETED_AT = "2020-01-31T12:00:00Z";

/** The status other than 404 and 410 that the document gives a deleted object. */
function unusualCode({ missingCodes }: Resource): number | undefined {
  return missingCodes.find((code) => !GONE_STATUSES.includes(code));
}

/** Whether a deleted object of `resource` reads as anything but 404. */
export function hasGoneHabit(resource: Resource): boolean {
  const [read] = resource.read;
  if (!read || resource.membership || resource.delete.length === 0) return false;
  return goneMarksOf(resource).length > 0 || read.nullWhenGone !== undefined || unusualCode(resource) !== undefined;
}

/** The response for an object that is not there. */
export function missingResponse(status = NOT_FOUND): MockResponse {
  return { status, body: { message: "No such object." } };
}

function markValue({ values }: GoneMark, { type, keywords, choices }: Schema): Json {
  if (values?.length) return values[0];
  if (type === "boolean") return true;
  if (type === "integer" || type === "number") return Date.parse(DELETED_AT) / 1000;
  if (type === "object") return {};
  if (type === "array") return [DELETED_AT];
  if (choices) return choices[0];
  return keywords.format === "date" ? DELETED_AT.slice(0, DELETED_AT.indexOf("T")) : DELETED_AT;
}

function marked(object: Stored): Stored {
  const { layout } = object;
  const json = goneMarksOf(layout.resource).reduce((held: Json, mark) => {
    const pointer = layout.pointerOf([mark.attribute]);
    if (!pointer?.length) return held;
    const [schema = Schema.ANY] = declaredAt(layout.shown, pointer);
    return withValueAt(held, pointer, markValue(mark, schema));
  }, object.json);
  return { ...object, json: json as Stored["json"] };
}

/** The response of `route`, the first read of a resource, about the deleted `object`. */
export function goneResponse(route: Route, object: Stored, views: Views): MockResponse | undefined {
  const { layout } = object;
  const { resource } = layout;
  // A delete that polls for a status has to see it, whatever else the document says.
  const awaitsStatus = resource.delete.some(({ polling }) => polling?.success.some(({ pointer }) => !pointer));
  if (awaitsStatus) return undefined;
  if (goneMarksOf(resource).length > 0) {
    return views.response(route, layout, [views.of(marked(object))], { isDeleted: true });
  }
  const { nullWhenGone } = route.step;
  if (nullWhenGone) return { ...views.response(route, layout, []), body: withValueAt(undefined, nullWhenGone, null) };
  const code = unusualCode(resource);
  return code === undefined ? undefined : missingResponse(code);
}
