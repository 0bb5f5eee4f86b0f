/** Recognises what APIs return in place of a secret. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { soundsSecret } from "../../model/secret.ts";
import { sameValue } from "../../model/value.ts";

const WHOLE_MASK =
  /^([*•●]{3,}|[[<(_*]+(redacted|filtered|hidden|masked|sensitive|secret|encrypted)[\]>)_*]+|REDACTED)$/i;
const SECRET_MASK = /^(\*+|x{4,}|#{4,}|\.{3,}|hidden|masked)$|[*•●]{4}/i;
const PART_MASK = /^([^*•●]*)(?:[*•●]{3,}|…|\.{3})([^*•●]*)$/;
/** A short prefix or suffix around a gap, such as `sk_...1a2b`. */
const HINT = /^[\w-]{0,12}(?:[*•●]{3,}|…|\.{3})[\w-]{0,6}$/;

/** Whether `observed` stands in for `known`, or for a value that we do not have. `secret` widens what counts as a mask. */
export function isMask(observed: unknown, known: unknown, secret: boolean): boolean {
  if (typeof observed !== "string" || observed === known) return false;
  if (WHOLE_MASK.test(observed) || secret && (SECRET_MASK.test(observed) || HINT.test(observed))) return true;
  if (typeof known !== "string") return HINT.test(observed) && /[*•●]{4}/.test(observed);
  if (observed === "") return secret;
  const [, start, end] = PART_MASK.exec(observed) ?? [];
  return start !== undefined && (secret || /[*•●]/.test(observed)) && known.startsWith(start) && known.endsWith(end);
}

function isVacant(value: Json): boolean {
  return value === null || value === "" || (Array.isArray(value) || isJsonObject(value)) && !Object.keys(value).length;
}

/**
 * Free-form JSON from a response, with masked and omitted secrets taken from `known`. With `ownKeysOnly`, keys that
 * `known` lacks are left out, since the server added them. Gives `undefined` for a mask with nothing behind it.
 */
export function restoreJson(
  observed: Json,
  known: Json | undefined,
  options: { secret: boolean; ownKeysOnly: boolean },
): Json | undefined {
  if (isMask(observed, known, options.secret)) return known;
  if (known !== undefined && isVacant(known) && isVacant(observed)) return known;
  if (Array.isArray(observed)) {
    return observed.map((item, index) =>
      restoreJson(item, Array.isArray(known) ? known[index] : undefined, options) ?? null
    );
  }
  if (!isJsonObject(observed)) return known !== undefined && sameValue(observed, known) ? known : observed;
  const before = isJsonObject(known) ? known : undefined;
  const restored: JsonObject = {};
  for (
    const key of new Set([...Object.keys(before ?? {}), ...before && options.ownKeysOnly ? [] : Object.keys(observed)])
  ) {
    const [now, was] = [own(observed, key), own(before, key)];
    const secret = options.secret || soundsSecret(key);
    const isKept = (now ?? null) === null && was !== undefined && (secret || isVacant(was));
    const value = isKept ? was : now === undefined ? undefined : restoreJson(now, was, { ...options, secret });
    if (value !== undefined) restored[key] = value;
  }
  return restored;
}
