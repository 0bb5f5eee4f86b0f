/**
 * Numbers that a server has rounded. Terraform works out `2/3` to over 150 digits, and most servers keep a double.
 * Only a fraction may be rounded: whole numbers count things or name them, so each of their digits matters.
 */
import { compareNumbers, isWhole, numberText, type Numeric, parseNumber } from "../../base/number.ts";
import type { ScalarType } from "../../model/attribute.ts";

/** A binary floating-point type. */
interface Precision {
  nearest(value: number): number;
  /** So many significant digits tell any two of its values apart. */
  digits: number;
  /** Up to here it holds every whole number. */
  largestExact: number;
}

const DOUBLE: Precision = { nearest: (value) => value, digits: 17, largestExact: Number.MAX_SAFE_INTEGER };
const FLOAT: Precision = { nearest: Math.fround, digits: 9, largestExact: 2 ** 24 };

/** The most digits that `toPrecision` writes. */
const MAX_PRINTED_DIGITS = 100;

function significantDigits(value: Numeric): number {
  const [mantissa] = numberText(value).split("e");
  return mantissa.replace(/\D/g, "").replace(/^0+|0+$/g, "").length;
}

/** The value of `precision` that is nearest to `value`; `undefined` where that could lose a digit before the point. */
function nearestIn(precision: Precision, value: Numeric): number | undefined {
  const nearest = precision.nearest(Number(numberText(value)));
  return Math.abs(nearest) < precision.largestExact ? nearest : undefined;
}

/** Whether a server that holds `held` could print it as `printed`. One that keeps decimals prints other digits. */
function isPrintOf(printed: Numeric, held: number, precision: Precision): boolean {
  const digits = significantDigits(printed);
  if (digits <= precision.digits || printed === held) return true;
  const inFull = parseNumber(held.toPrecision(Math.min(digits, MAX_PRINTED_DIGITS)));
  return inFull !== undefined && compareNumbers(inFull, printed) === 0;
}

function isRoundingOf(printed: Numeric, exact: Numeric, precision: Precision): boolean {
  if (isWhole(exact)) return false;
  const held = nearestIn(precision, exact);
  if (held === undefined || held !== nearestIn(precision, printed)) return false;
  return isPrintOf(printed, held, precision);
}

/**
 * Whether two numbers are equal, or one is the other as a double holds it. With the format `float`, also as 32 bits do.
 *
 * @example
 * ```ts
 * areSameNumber(parseNumber("0.66666666666666666666667")!, 0.6666666666666666); // true
 * areSameNumber(parseNumber("9007199254740993")!, 9007199254740992); // false
 * ```
 */
export function areSameNumber(a: Numeric, b: Numeric, format?: ScalarType["format"]): boolean {
  if (compareNumbers(a, b) === 0) return true;
  const precisions = format === "float" ? [DOUBLE, FLOAT] : [DOUBLE];
  return precisions.some((precision) => isRoundingOf(a, b, precision) || isRoundingOf(b, a, precision));
}

/** `value` as a server might round it. Numbers that are the same by {@link areSameNumber} give one result. */
export function rounded(value: Numeric, format?: ScalarType["format"]): Numeric {
  if (isWhole(value)) return value;
  const asFloat = format === "float" ? nearestIn(FLOAT, value) : undefined;
  return asFloat ?? nearestIn(DOUBLE, value) ?? value;
}
