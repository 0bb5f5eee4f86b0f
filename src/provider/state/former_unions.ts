/** Takes the value out of what edition 1 saved as a union or an object, and edition 2 has as a plain value. Pure. */
import { isJsonObject, type Json, type JsonObject, own, parsedText } from "../../base/json.ts";
import { type CollectionType, type ScalarType, takesPlainText } from "../../model/attribute.ts";
import { ID } from "../../model/identifier.ts";
import { REQUEST_BODY } from "./former_names.ts";

// Edition 1 names a variant by its type, and numbers those of one type.
const SCALAR_VARIANT = /^(str|integer|number|boolean|date|date_time)\d*$/;
const ARRAY_VARIANT = /^(array|set)_of_/;
const MAP_VARIANT = /^map_of_/;
/** A variant whose value, or whose elements, are JSON text. */
const UNTYPED_VARIANT = /^((array|set|map)_of_)?any\d*$/;

/** The members that say which related object, or which choice, a response means. */
const STAND_INS = ["value", ID];

function collectionPattern({ kind }: CollectionType): RegExp {
  return kind === "map" ? MAP_VARIANT : ARRAY_VARIANT;
}

function setMembers(saved: JsonObject): [string, Json][] {
  return Object.entries(saved).filter(([, value]) => value !== null);
}

/** The variant that `saved` has chosen, if it is a union with some variant whose name matches one of `patterns`. */
function chosenVariant(saved: JsonObject, ...patterns: RegExp[]): [string, Json] | undefined {
  const isUnion = Object.keys(saved).some((name) => patterns.some((pattern) => pattern.test(name)));
  const set = setMembers(saved);
  return isUnion && set.length === 1 ? set[0] : undefined;
}

function isScalarValue(value: Json | undefined): boolean {
  return value !== undefined && value !== null && !isJsonObject(value) && !Array.isArray(value);
}

/** The scalar that `saved` stands for, as 7 for `{ integer = 7 }` or `{ id = 7, name = "a" }`; else `saved`. */
export function scalarIn(saved: JsonObject): Json {
  const set = setMembers(saved);
  if (set.length === 0) return null;
  // What was configured comes first: edition 1 kept it beside what it read, which may have drifted.
  const configured = set.find(([name, value]) => SCALAR_VARIANT.test(name) && isScalarValue(value));
  if (configured) return configured[1];
  const standIn = STAND_INS.map((name) => own(saved, name)).find(isScalarValue);
  if (standIn !== undefined) return standIn;
  // An enum's variant has the name of its schema, or of its position.
  if (set.length === 1 && isScalarValue(set[0][1])) return set[0][1];
  return saved;
}

function parsedElements(value: Json): Json {
  const parsed = (text: Json): Json => {
    const json = parsedText(text);
    return json === undefined ? text : json;
  };
  if (Array.isArray(value)) return value.map(parsed);
  if (!isJsonObject(value)) return parsed(value);
  return Object.fromEntries(Object.entries(value).map(([key, element]) => [key, parsed(element)]));
}

/** The JSON text of the variant that `saved` has chosen; else `saved`. */
export function jsonTextIn(type: ScalarType, saved: JsonObject): Json {
  const chosen = chosenVariant(saved, SCALAR_VARIANT, ARRAY_VARIANT, MAP_VARIANT);
  if (!chosen) return saved;
  const [name, value] = chosen;
  // The string "123" keeps its quotes, or it would be read as a number.
  const isPlainText = takesPlainText(type) && typeof value === "string" && parsedText(value) === undefined;
  if (isPlainText) return value;
  return JSON.stringify(UNTYPED_VARIANT.test(name) ? parsedElements(value) : value);
}

/** The first of `names` that edition 1 would give to a variant like `type`. */
export function collectionVariantAmong(type: CollectionType, names: string[]): string | undefined {
  return names.find((name) => collectionPattern(type).test(name));
}

/** The value of the variant that `saved` has chosen, if it was a union with a collection like `type`; else `saved`. */
export function collectionIn(type: CollectionType, saved: JsonObject): Json {
  const chosen = chosenVariant(saved, collectionPattern(type));
  if (!chosen) return saved;
  const [, value] = chosen;
  // It was a map all along, with a key that looks like a variant's name.
  if (type.kind === "map" && !isJsonObject(value)) return saved;
  return value;
}

/** Whether edition 1 would give `name` to a variant that is an array. */
export function isArrayVariant(name: string): boolean {
  return ARRAY_VARIANT.test(name);
}

/** Whether edition 1 may have had under `name` the objects of a create that takes many. */
export function holdsMany(name: string): boolean {
  return isArrayVariant(name) || name === REQUEST_BODY;
}

/** The one element of `value`, if `name` could have held many; else `value`. */
export function loneElement(name: string, value: Json): Json {
  const isLone = holdsMany(name) && Array.isArray(value) && value.length === 1;
  return isLone ? value[0] : value;
}
