/** Recognises what APIs return in place of a secret. */
import { canonicalJson, isEmptyJson, isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import { soundsSecret } from "../../model/secret.ts";
import { sameValue } from "../../model/value.ts";
import { areSameJson, embeddedJson, withKeysOf } from "../compare/json_equivalence.ts";

/** A mask wherever it stands: `***`, `[redacted]`, `<hidden>`. */
const WHOLE_MASK =
  /^([*•●]{3,}|[[<(_*]+(redacted|filtered|hidden|masked|sensitive|secret|encrypted)[\]>)_*]+|REDACTED)$/i;
/** A mask in place of a secret, but a possible value elsewhere: `*`, `xxxx`, `hidden`, or any text with `****` in it. */
const SECRET_MASK = /^(\*+|x{4,}|#{4,}|\.{3,}|hidden|masked)$|[*•●]{4}/i;
/** The start and the end of a text, of any length, around a gap. */
const PART_MASK = /^([^*•●]*)(?:[*•●]{3,}|…|\.{3})([^*•●]*)$/;
/** A short prefix or suffix around a gap, such as `sk_...1a2b`. */
const HINT = /^[\w-]{0,12}(?:[*•●]{3,}|…|\.{3})[\w-]{0,6}$/;
/** The masked password of a URL, as in `db://ann:***@host`. */
const MASKED_USER_INFO = /:\/\/[^\s/:@]*:[*•●]{3,}@/;
/** The name of a masked setting in a connection string or a query, as in `user=ann;password=***`. */
const MASKED_SETTING = /(?<![\w-])([\w-]+)=[*•●]{3,}(?=$|[\s;&,])/g;
/** How password hashes begin: in the format of crypt(3), of LDAP, and of web frameworks. */
const PASSWORD_HASH =
  /^(\$(1|2[abxy]?|5|6|y|apr1|argon2i?d?|scrypt|pbkdf2[\w-]*)\$|\{(s?sha\d*|s?md5|b?crypt|pbkdf2\w*)\}|pbkdf2[_:]\w+[$:])/i;
const MASK_CHARACTER = /[*•●]/;
const RUN_OF_MASK_CHARACTERS = /[*•●]{4}/;

/**
 * Whether `observed` stands in for `known`, or for a value that we do not have. For a `secret`, more counts as a mask.
 *
 * @example
 * ```ts
 * isMask("hu***2", "hunter2", { secret: false }); // true
 * isMask("hu...", "hunter2", { secret: false }); // false: the server may have shortened it
 * ```
 */
export function isMask(observed: unknown, known: unknown, { secret }: { secret: boolean }): boolean {
  if (typeof observed !== "string") return false;
  // The user may really have set "***".
  if (observed === known) return false;
  if (WHOLE_MASK.test(observed)) return true;
  // With a known value, the rest of the text may show drift.
  if (typeof known !== "string" && hasMaskedPart(observed)) return true;
  return secret ? isMaskOfSecret(observed, known) : isMaskOfPlainValue(observed, known);
}

/** Whether `observed` has the form of a password's hash, such as `$2b$12$…`. */
export function isPasswordHash(observed: unknown): boolean {
  return typeof observed === "string" && PASSWORD_HASH.test(observed);
}

function hasMaskedPart(text: string): boolean {
  if (MASKED_USER_INFO.test(text)) return true;
  return text.matchAll(MASKED_SETTING).some(([, name]) => soundsSecret(name));
}

function isMaskOfSecret(observed: string, known: unknown): boolean {
  if (SECRET_MASK.test(observed) || HINT.test(observed)) return true;
  if (typeof known !== "string") return false;
  // Some APIs return "" for a secret that they hold.
  if (observed === "") return true;
  return showsEndsOf(observed, known);
}

/** Documents leave many secrets unmarked. Dots alone are no evidence here, since servers also shorten text with them. */
function isMaskOfPlainValue(observed: string, known: unknown): boolean {
  if (typeof known !== "string") return HINT.test(observed) && RUN_OF_MASK_CHARACTERS.test(observed);
  return MASK_CHARACTER.test(observed) && showsEndsOf(observed, known);
}

/** Whether `observed` is `known` with a gap in it. */
function showsEndsOf(observed: string, known: string): boolean {
  const match = PART_MASK.exec(observed);
  if (!match) return false;
  const [, start, end] = match;
  return known.startsWith(start) && known.endsWith(end);
}

/** How free-form JSON is restored. */
export interface RestoreOptions {
  /** The whole value is a secret. Otherwise only what is under a key that sounds like one. */
  secret: boolean;
  /** Leaves out the keys that the known value lacks, since the server added them. */
  ownKeysOnly: boolean;
}

/**
 * Free-form JSON from a response, with masked and omitted secrets taken from `known`. Gives `undefined` for a mask
 * with no known value behind it.
 *
 * @example
 * ```ts
 * restoreJson({ token: "***", ttl: 2 }, { token: "t", ttl: 1 }, options); // { token: "t", ttl: 2 }
 * ```
 */
export function restoreJson(observed: Json, known: Json | undefined, options: RestoreOptions): Json | undefined {
  if (typeof observed === "string") return restoreText(observed, known, options);
  // Servers swap one empty value for another, such as {} for null.
  if (isEmptyJson(known) && isEmptyJson(observed)) return known;
  if (Array.isArray(observed)) {
    const knownItems = Array.isArray(known) ? known : [];
    return observed.map((item, index) => restoreJson(item, knownItems[index], options) ?? null);
  }
  if (isJsonObject(observed)) return restoreObject(observed, isJsonObject(known) ? known : undefined, options);
  // The same number keeps the digits that it had.
  if (known !== undefined && areSameJson(observed, known)) return known;
  return observed;
}

/** {@link restoreJson} for a text. One that happens to be JSON may have masks inside. */
function restoreText(observed: string, known: Json | undefined, options: RestoreOptions): Json | undefined {
  if (observed === "" && isEmptyJson(known)) return known;
  const restored = restoreEmbedded(observed, known, options);
  return isMask(restored, known, options) ? known : restored;
}

/** `text` with the secrets of `known`, if it is JSON. Nothing says that the server may add keys to it, so all count. */
export function restoreEmbedded(text: string, known: unknown, { secret }: Pick<RestoreOptions, "secret">): string {
  const json = embeddedJson(text);
  const knownJson = embeddedJson(known);
  // What is left of a secret without its masked parts is of no use.
  if (json === undefined || secret && knownJson === undefined) return text;
  const restored = restoreJson(json, knownJson, { secret: false, ownKeysOnly: false }) ?? null;
  if (typeof known === "string" && knownJson !== undefined && areSameJson(restored, knownJson)) return known;
  return sameValue(json, restored) ? text : canonicalJson(restored);
}

function restoreObject(received: JsonObject, known: JsonObject | undefined, options: RestoreOptions): JsonObject {
  const observed = known ? withKeysOf(known, received) : received;
  const restored: JsonObject = {};
  for (const key of keysToRestore(observed, known, options)) {
    const secret = options.secret || soundsSecret(key);
    const value = restoreMember(own(observed, key), own(known, key), { ...options, secret });
    if (value !== undefined) put(restored, key, value);
  }
  return restored;
}

function keysToRestore(observed: JsonObject, known: JsonObject | undefined, options: RestoreOptions): Iterable<string> {
  if (!known) return Object.keys(observed);
  if (options.ownKeysOnly) return Object.keys(known);
  return new Set([...Object.keys(known), ...Object.keys(observed)]);
}

function restoreMember(observed: Json | undefined, known: Json | undefined, options: RestoreOptions): Json | undefined {
  const isOmitted = observed === undefined || observed === null;
  if (isOmitted && known !== undefined) {
    // Servers withhold secrets and drop empty values. Neither is a removal.
    if (options.secret || isEmptyJson(known)) return known;
  }
  if (observed === undefined) return undefined;
  return restoreJson(observed, known, options);
}
