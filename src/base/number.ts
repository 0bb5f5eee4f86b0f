/**
 * Exact numbers. A number is a plain `number` when that prints back every digit, and otherwise its decimal text,
 * wrapped so that `JSON.stringify` writes it without quotes. Each value has one representation, so equal numbers have equal text.
 */

/** A number that a double cannot hold. */
export interface BigNumber {
  readonly rawJSON: string;
}

/** Any number. */
export type Numeric = number | BigNumber;

const raw = JSON as unknown as { rawJSON(text: string): BigNumber; isRawJSON(value: unknown): value is BigNumber };

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/;

/** Past this many zeros a number keeps its exponent, so that `1e999999999` stays small. */
const MAX_ZEROS = 400;

/** `digits × 10^exponent`, with no leading or trailing zero in `digits`. Zero has no digits. */
interface Decimal {
  negative: boolean;
  digits: string;
  exponent: number;
}

function split(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const padded = (whole + fraction).replace(/^0+/, "");
  let end = padded.length;
  while (padded[end - 1] === "0") end--;
  if (end === 0) return { negative: false, digits: "", exponent: 0 };
  return {
    negative: sign === "-",
    digits: padded.slice(0, end),
    exponent: Number(exponent) - fraction.length + padded.length - end,
  };
}

function join({ negative, digits, exponent }: Decimal): string {
  if (!digits) return "0";
  const sign = negative ? "-" : "";
  const point = digits.length + exponent;
  if (exponent > MAX_ZEROS || -point > MAX_ZEROS) return `${sign}${digits}e${exponent}`;
  if (exponent >= 0) return sign + digits + "0".repeat(exponent);
  if (point > 0) return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
  return `${sign}0.${"0".repeat(-point)}${digits}`;
}

function decimal(value: Numeric): Decimal {
  return split(typeof value === "number" ? String(value) : value.rawJSON) ??
    { negative: false, digits: "", exponent: 0 };
}

/** Whether `value` is a number of either representation. */
export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || raw.isRawJSON(value);
}

/** Reads decimal text, with or without an exponent. Gives `undefined` for anything else. */
export function parseNumber(text: string): Numeric | undefined {
  const parts = split(text);
  if (!parts) return undefined;
  const exact = join(parts);
  const double = Number(exact);
  return String(double) === exact ? double : raw.rawJSON(exact);
}

/** Every digit of `value`, without an exponent. */
export function numberText(value: Numeric): string {
  if (typeof value !== "number") return value.rawJSON;
  const text = String(value);
  return text.includes("e") ? join(decimal(value)) : text;
}

/** Whether `value` has no fraction. */
export function isWhole(value: Numeric): boolean {
  return typeof value === "number" ? Number.isInteger(value) : decimal(value).exponent >= 0;
}

function signOf({ negative, digits }: Decimal): number {
  if (!digits) return 0;
  return negative ? -1 : 1;
}

/** Compares two numbers without their signs. */
function compareMagnitudes(x: Decimal, y: Decimal): number {
  const wholeDigits = (one: Decimal): number => one.digits.length + one.exponent;
  if (wholeDigits(x) !== wholeDigits(y)) return wholeDigits(x) - wholeDigits(y);
  // Their first digits have the same weight, so they sort as text does.
  if (x.digits === y.digits) return 0;
  return x.digits < y.digits ? -1 : 1;
}

/** Negative, zero or positive as `a` is below, equal to or above `b`. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const [x, y] = [decimal(a), decimal(b)];
  if (signOf(x) !== signOf(y)) return signOf(x) - signOf(y);
  return signOf(x) * compareMagnitudes(x, y);
}

/** Whether `value` is a whole multiple of `step`, in exact arithmetic. */
export function isMultiple(value: Numeric, step: Numeric): boolean {
  const [x, y] = [decimal(value), decimal(step)];
  if (!x.digits) return true;
  if (!y.digits || x.exponent < y.exponent) return false;
  // More tens than the step has factors of two or five cannot change the result. It has under 4 for each digit.
  const tens = Math.min(x.exponent - y.exponent, y.digits.length * 4);
  return BigInt(x.digits) * 10n ** BigInt(tens) % BigInt(y.digits) === 0n;
}
