/**
 * Texts that stand for a value, or for some of its parts, when values are compared in bulk.
 *
 * Digests are stored in users' private state. Neither the hash nor the default fingerprint behind it may ever change.
 */
import { isJsonObject, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { isEmpty } from "./empty.ts";
import { canonicalText, normalised } from "./equivalence.ts";
import { embeddedJson } from "./json_equivalence.ts";
import { rounded } from "./rounding.ts";

/** The parts of a value to look at: all of them, or these attributes of the object or of each element. */
export type Selection = true | { [name: string]: Selection };

/** What a fingerprint takes into account. */
export interface FingerprintOptions {
  /** The default is every part but the secrets. */
  selection?: Selection;
  /** Also ignores the order of lists, what servers normalise in strings, and how they round fractions. */
  loose?: boolean;
}

/**
 * A text that is equal for values whose selected parts are equivalent. It holds a secret only if one is selected.
 *
 * @example
 * ```ts
 * fingerprint(listOfStrings, ["b", "A"]); // '["b","A"]'
 * fingerprint(listOfStrings, ["b", "A"], { loose: true }); // '["a","b"]'
 * ```
 */
export function fingerprint(type: Type, value: unknown, options: FingerprintOptions = {}): string {
  if (type.kind === "object" && isJsonObject(value)) return objectFingerprint(type, value, options);
  if (isEmpty(type, value)) return "";
  if (isCollection(type)) return collectionFingerprint(type, value as object, options);
  // A response may have a scalar where the schema has an object.
  const format = type.kind === "object" ? undefined : type.format;
  return scalarFingerprint(format, value, options);
}

function objectFingerprint(type: ObjectType, value: JsonObject, options: FingerprintOptions): string {
  const { selection = true, loose } = options;
  const parts = type.attributes.map((attribute) => {
    const inner = selectionIn(attribute, selection);
    if (!inner) return "";
    return fingerprint(attribute.type, own(value, attribute.name), { selection: inner, loose });
  });
  return `{${parts.join(",")}}`;
}

/** What the selection of an object selects in its `attribute`; `undefined` for nothing. */
function selectionIn({ name, secret, hidden }: Attribute, selection: Selection): Selection | undefined {
  if (selection !== true) return own(selection, name);
  return secret || hidden ? undefined : true;
}

function collectionFingerprint(type: CollectionType, value: object, options: FingerprintOptions): string {
  const parts = Object.entries(value).map(([key, element]) => {
    const label = type.kind === "map" ? JSON.stringify(key) : "";
    return label + fingerprint(type.element, element, options);
  });
  const orderCounts = type.kind === "list" && !options.loose;
  if (!orderCounts) parts.sort();
  return `[${parts.join(",")}]`;
}

function scalarFingerprint(format: ScalarType["format"], value: unknown, options: FingerprintOptions): string {
  const { selection = true, loose } = options;
  const text = scalarText(format, loose ? withFractionsRounded(format, value) : value);
  if (format === "json" && selection === true) return JSON.stringify(tryParseJson(text) ?? text, omitSecrets);
  return JSON.stringify(loose ? normalised(text) : text);
}

function scalarText(format: ScalarType["format"], value: unknown): string {
  return isNumeric(value) ? numberText(value) : canonicalText(asText(value), format, { guessFormat: true });
}

/** What `String` makes of JSON, which a response may have where a scalar belongs. `String` throws on a big number. */
function asText(value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => asText(item ?? "")).join();
  if (isJsonObject(value)) return String({});
  return typeof value === "object" && isNumeric(value) ? numberText(value) : String(value);
}

/** A number, or the numbers in JSON text, as a server might round them. */
function withFractionsRounded(format: ScalarType["format"], value: unknown): unknown {
  if (isNumeric(value)) return rounded(value, format);
  const json = embeddedJson(value);
  if (json === undefined) return value;
  return JSON.stringify(json, (_key, inner: unknown) => isNumeric(inner) ? rounded(inner) : inner);
}

/** A replacer for `JSON.stringify`. Free-form JSON has no schema, so its secrets are known by their keys. */
function omitSecrets(key: string, value: unknown): unknown {
  return soundsSecret(key) ? undefined : value;
}

// A digest joins two 32-bit hashes, so that collisions are rare: FNV-1a, and one that rotates and multiplies.
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
const ROTATING_SEED = 0x9e3779b9;
const ROTATING_MULTIPLIER = 0x85ebca6b;
const ROTATION_BITS = 5;

/** A short stand-in for the whole of `value`. It tells values apart; it does not protect them. */
export function digest(type: Type, value: unknown): string {
  const text = fingerprint(type, value);
  let fnv = FNV_OFFSET;
  let rotating = ROTATING_SEED;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    fnv = Math.imul(fnv ^ code, FNV_PRIME);
    rotating = Math.imul(rotateLeft(rotating, ROTATION_BITS) ^ code, ROTATING_MULTIPLIER);
  }
  return `${unsignedBase36(fnv)}.${unsignedBase36(rotating)}`;
}

function rotateLeft(int32: number, bits: number): number {
  return (int32 << bits) | (int32 >>> (32 - bits));
}

function unsignedBase36(int32: number): string {
  return (int32 >>> 0).toString(36);
}
