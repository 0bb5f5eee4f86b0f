/** Checks a value against the small part of JSON Schema that describes annotations and project files. */
import { isJsonObject, type Json, type JsonObject, own } from "./json.ts";
import { compareNumbers, isNumeric, isWhole } from "./number.ts";
import { pointerStep } from "./pointer.ts";

/** The keywords understood. */
export interface JsonSchema {
  readonly type?: "string" | "integer" | "number" | "boolean" | "null" | "array" | "object";
  readonly enum?: readonly (string | number | boolean | null)[];
  readonly minimum?: number;
  readonly minItems?: number;
  readonly items?: JsonSchema;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: boolean | JsonSchema;
  readonly anyOf?: readonly JsonSchema[];
  readonly description?: string;
}

/** The first thing wrong with a value. */
export interface Violation {
  /** A JSON pointer into the value. */
  pointer: string;
  /** Continues a sentence whose subject is that part: "must be a string". */
  message: string;
}

const NOUNS = {
  string: "a string",
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
  null: "null",
  array: "a list",
  object: "a mapping",
} as const;

function fitsKind(schema: JsonSchema, value: Json): boolean {
  if (schema.enum) return schema.enum.some((choice) => choice === value);
  switch (schema.type) {
    case undefined:
      return !schema.anyOf || schema.anyOf.some((choice) => fitsKind(choice, value));
    case "integer":
      return isNumeric(value) && isWhole(value);
    case "number":
      return isNumeric(value);
    case "null":
      return value === null;
    case "array":
      return Array.isArray(value);
    case "object":
      return isJsonObject(value);
    default:
      return schema.type === (typeof value as string);
  }
}

function expectation(schema: JsonSchema): string {
  if (schema.enum) return schema.enum.map((choice) => JSON.stringify(choice)).join(" or ");
  return schema.type ? NOUNS[schema.type] : (schema.anyOf ?? []).map(expectation).join(", or ");
}

function anyOfViolation(choices: readonly JsonSchema[], value: Json, pointer: string): Violation | undefined {
  const found = choices.filter((choice) => fitsKind(choice, value)).map((choice) => violation(choice, value, pointer));
  return found.includes(undefined) ? undefined : found[0];
}

function arrayViolation({ minItems = 0, items }: JsonSchema, value: Json[], pointer: string): Violation | undefined {
  if (value.length < minItems) return { pointer, message: `needs at least ${minItems} item` };
  if (!items) return undefined;
  for (const [index, item] of value.entries()) {
    const found = violation(items, item, pointer + pointerStep(index));
    if (found) return found;
  }
  return undefined;
}

function objectViolation(schema: JsonSchema, value: JsonObject, pointer: string): Violation | undefined {
  const missing = schema.required?.find((key) => !Object.hasOwn(value, key));
  if (missing) return { pointer, message: `needs the key "${missing}"` };
  for (const [key, member] of Object.entries(value)) {
    const memberSchema = own(schema.properties, key) ?? schema.additionalProperties ?? true;
    if (memberSchema === true) continue;
    const memberPointer = pointer + pointerStep(key);
    if (memberSchema === false) {
      const known = Object.keys(schema.properties ?? {}).join(", ");
      return { pointer: memberPointer, message: `is not a known key (${known})` };
    }
    const found = violation(memberSchema, member, memberPointer);
    if (found) return found;
  }
  return undefined;
}

/** The first violation of `schema` by `value`, if any. */
export function violation(schema: JsonSchema, value: Json, pointer = ""): Violation | undefined {
  if (!fitsKind(schema, value)) return { pointer, message: `must be ${expectation(schema)}` };
  if (schema.anyOf) return anyOfViolation(schema.anyOf, value, pointer);
  if (Array.isArray(value)) return arrayViolation(schema, value, pointer);
  if (isJsonObject(value)) return objectViolation(schema, value, pointer);
  if (schema.minimum !== undefined && isNumeric(value) && compareNumbers(value, schema.minimum) < 0) {
    return { pointer, message: `must be ${schema.minimum} or more` };
  }
  return undefined;
}
