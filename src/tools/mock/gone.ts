/** How the mock answers a read of an object that it has deleted. */
import { attributeAt, isJsonText, type Type } from "../../model/attribute.ts";
import type { GoneMark } from "../../model/habits.ts";
import { GONE_STATUSES, type Resource } from "../../model/model.ts";
import type { Value, ValueObject } from "../../model/value.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { sampleValue } from "../sample/config.ts";
import { goneMarksOf } from "../sample/habits.ts";
import type { MockResponse } from "./http.ts";
import { writeResponse } from "./response.ts";
import type { Route } from "./routes.ts";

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

function markValue({ attribute, values }: GoneMark, type: Type): Value {
  if (values?.length) return values[0];
  if (type.kind === "bool") return true;
  if (type.kind === "number") return Date.parse(DELETED_AT) / 1000;
  if (type.kind !== "string") return sampleValue(type, { name: attribute });
  if (isJsonText(type)) return JSON.stringify(DELETED_AT);
  return type.format === "date" ? DELETED_AT.slice(0, DELETED_AT.indexOf("T")) : DELETED_AT;
}

function marked(resource: Resource, object: ValueObject): ValueObject {
  const entries = goneMarksOf(resource).flatMap((mark) => {
    const attribute = attributeAt(resource.type, [mark.attribute]);
    return attribute ? [[mark.attribute, markValue(mark, attribute.type)]] : [];
  });
  return { ...object, ...Object.fromEntries(entries) };
}

/** The response of `route`, the first read of `resource`, about the deleted `object`. */
export function goneResponse(resource: Resource, route: Route, object: ValueObject): MockResponse | undefined {
  // A delete that polls for a status has to see it, whatever else the document says.
  const awaitsStatus = resource.delete.some(({ polling }) => polling?.success.some(({ pointer }) => !pointer));
  if (awaitsStatus) return undefined;
  if (goneMarksOf(resource).length > 0) return writeResponse(route, [marked(resource, object)], { isDeleted: true });
  const { nullWhenGone } = route.step;
  if (nullWhenGone) return { ...writeResponse(route, []), body: withValueAt(undefined, nullWhenGone, null) };
  const code = unusualCode(resource);
  return code === undefined ? undefined : missingResponse(code);
}
