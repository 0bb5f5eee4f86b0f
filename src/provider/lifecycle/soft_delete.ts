/** Objects that an API goes on returning after their deletion, with a mark. Pure. */
import { isNumeric, numberText } from "../../base/number.ts";
import type { GoneMark } from "../../model/habits.ts";
import type { Resource } from "../../model/model.ts";
import { isValueObject, member, sameValue, type Value } from "../../model/value.ts";

const HOUR = 3_600_000;

/** No value, as text. A property without a type is held as JSON text, so JSON's spellings count too. */
const ZERO_TEXT = /^"?(|false|null|0+(\.0+)?|\{\}|\[\])"?$/i;

/** The times that stand for "never": MySQL's zero date, the zero time of Go and .NET, and the Unix epoch. */
const ZERO_DAY = /^"?(0000-00-00|0001-01-01|1970-01-01)([T ]00:00(:00(\.0+)?)? ?(Z|UTC|[+-]00:?00)?)?"?$/i;

/** The same instants in another zone. No object was deleted before the epoch. */
function isAtMostEpoch(text: string): boolean {
  return /^\d{4}-\d\d-\d\dT/.test(text) && Date.parse(text) <= 0;
}

/** Whether `value` is what a server writes for "not set" where it cannot write null. */
function isZero(value: Value | undefined): boolean {
  if (value === null || value === undefined || value === false) return true;
  if (isNumeric(value)) return Number(numberText(value)) === 0;
  if (typeof value === "string") return ZERO_TEXT.test(value.trim()) || ZERO_DAY.test(value) || isAtMostEpoch(value);
  if (Array.isArray(value)) return value.length === 0;
  return isValueObject(value) && Object.values(value).every(isZero);
}

/** A deletion that is only scheduled has not happened. An hour allows for clocks that differ. */
function isYetToCome(value: Value): boolean {
  return (instantOf(value) ?? 0) > Date.now() + HOUR;
}

/** `value` in milliseconds since the epoch, if it is a date, or has the size of a Unix time in seconds or milliseconds. */
function instantOf(value: Value): number | undefined {
  if (typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value)) return Date.parse(value);
  const digits = isNumeric(value) ? numberText(value) : value;
  if (typeof digits !== "string") return undefined;
  if (/^\d{10}$/.test(digits)) return Number(digits) * 1000;
  return /^\d{13}$/.test(digits) ? Number(digits) : undefined;
}

/** A time of -1 stands for "never". */
function isNegative(value: Value): boolean {
  return isNumeric(value) && numberText(value).startsWith("-");
}

function isSameState(mark: Value, value: Value): boolean {
  if (typeof mark === "string" && typeof value === "string") return mark.toLowerCase() === value.toLowerCase();
  return sameValue(mark, value);
}

function bears({ attribute, values }: GoneMark, object: Value): boolean {
  const value = member(object, attribute);
  if (values) return values.some((mark) => isSameState(mark, value));
  return !isZero(value) && !isNegative(value) && !isYetToCome(value);
}

/** Whether `object`, a state or an item of a list, is marked as deleted. */
export function isSoftDeleted(
  { softDelete, goneMarks = [] }: Pick<Resource, "softDelete" | "goneMarks">,
  object: Value,
): boolean {
  if (goneMarks.some((mark) => bears(mark, object))) return true;
  return softDelete !== undefined && !isZero(member(object, softDelete));
}
