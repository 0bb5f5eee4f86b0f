/** Comparing what happened with what a step expects. */
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { isJsonObject } from "../../src/base/json.ts";
import { compareNumbers, isNumeric } from "../../src/base/number.ts";
import type { ApiRequest } from "./api.ts";

/** Some attributes of a value, by name or by dotted path (`rules.0.id`). Each is compared whole. */
export type Attributes = Record<string, unknown>;

/** `"POST /things?x=1"`, or that and the whole body: parsed if it is JSON, else text. */
export type ExpectedRequest = string | [line: string, body: unknown];

const show = (value: unknown) => inspect(value, { depth: null, breakLength: 120 });

/** Deep equality with exact numbers. Anywhere in `expected`, a RegExp tests a string and a function is a predicate. */
export function matches(actual: unknown, expected: unknown): boolean {
  if (expected instanceof RegExp) return typeof actual === "string" && expected.test(actual);
  if (typeof expected === "function") return expected(actual) === true;
  if (isNumeric(expected)) return isNumeric(actual) && compareNumbers(actual, expected) === 0;
  if (Array.isArray(expected)) {
    return Array.isArray(actual) && actual.length === expected.length &&
      expected.every((item, index) => matches(actual[index], item));
  }
  if (!isJsonObject(expected)) return actual === expected;
  return isJsonObject(actual) && Object.keys(actual).length === Object.keys(expected).length &&
    Object.keys(expected).every((key) => Object.hasOwn(actual, key) && matches(actual[key], expected[key]));
}

/** Asserts {@link matches}. */
export function expectValue(what: string, actual: unknown, expected: unknown): void {
  if (!matches(actual, expected)) assert.fail(`${what}\n  expected ${show(expected)}\n  but got  ${show(actual)}`);
}

/** Asserts the named attributes of `actual`. */
export function expectAttributes(what: string, actual: unknown, expected: Attributes): void {
  for (const [path, value] of Object.entries(expected)) {
    const found = path.split(".").reduce((inner, name) => (inner as Attributes | undefined)?.[name], actual);
    expectValue(`${what}: ${path}`, found, value);
  }
}

/** Asserts the attributes of each address; null expects the address to be absent. */
export function expectAddresses(
  what: string,
  actual: Attributes,
  expected: Partial<Record<string, Attributes | null>>,
): void {
  for (const [address, attributes] of Object.entries(expected)) {
    const value = actual[address] ?? null;
    if (!attributes) expectValue(`${what} of ${address}`, value, null);
    else {
      assert.ok(value, `${what} has no ${address}, only: ${Object.keys(actual).join(", ")}`);
      expectAttributes(`${what} of ${address}`, value, attributes);
    }
  }
}

/** Asserts that exactly these requests were made, in this order. */
export function expectRequests(what: string, actual: ApiRequest[], expected: ExpectedRequest[]): void {
  const seen = actual.map(({ method, target, json, text }, index) =>
    typeof expected[index] === "string"
      ? `${method} ${target}`
      : [`${method} ${target}`, json === undefined ? text : json]
  );
  expectValue(what, seen, expected);
}

/** Asserts that each pattern matches one of the diagnostics; `false` expects none at all. */
export function expectDiagnostics(what: string, actual: string[], expected: RegExp | RegExp[] | false): void {
  if (expected === false) return assert.ok(!actual.length, `Unexpected ${what}:\n  ${actual.join("\n  ")}`);
  for (const pattern of [expected].flat()) {
    assert.ok(actual.some((text) => pattern.test(text)), `No ${what} matches ${pattern} in ${show(actual)}`);
  }
}
