/** Objects that an API goes on returning after their deletion, with a mark. Pure. */
import { isNumeric, numberText } from "../../base/number.ts";
import type { Resource } from "../../model/model.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";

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

/** Whether `object`, a state or an item of a list, is marked as deleted. */
export function isSoftDeleted({ softDelete }: Pick<Resource, "softDelete">, object: Value): boolean {
  return softDelete !== undefined && !isZero(member(object, softDelete));
}
