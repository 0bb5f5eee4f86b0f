/** Whether a response still holds a value that state had, whatever the server made of it. Pure. */
import { isEmptyJson, isJsonObject, type Json, own, parsedOrItself } from "../../base/json.ts";
import {
  type CollectionType,
  isConfigurable,
  isJsonText,
  isScalar,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { member, sameValue, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { areEquivalent, asScalar } from "../compare/equivalence.ts";
import { fingerprint } from "../compare/fingerprint.ts";
import { keySpellings, normalKey } from "../mapping/map_keys.ts";
import { isMask } from "../secrets/masks.ts";
import { elementKey, type Notes, notesOn } from "../state/private_state.ts";

/** What became of a value. It is `gone` too when the server has put another in its place, such as its own default. */
export type Fate = "kept" | "gone" | "unknown";

/** What is known of the prior value. */
export interface Known {
  secret: boolean;
  /** With them, only the parts that were configured count. */
  notes?: Notes;
}

const TEXT: ScalarType = { kind: "string" };

/** A value is kept if some part of it is seen, and no part is gone. */
function fateOfAll(parts: Fate[]): Fate {
  if (parts.includes("gone")) return "gone";
  return parts.includes("kept") ? "kept" : "unknown";
}

/** The fate of each of `elements`, wherever it stands in `observed` now. */
function fateOfElements<T>(
  elements: T[],
  observed: unknown[],
  compare: (element: T, index: number, candidate: unknown) => Fate,
): Fate {
  const fate = fateOfAll(elements.map((element, index) => {
    const same = compare(element, index, observed[index] ?? null);
    if (same === "kept") return same;
    if (observed.some((candidate) => compare(element, index, candidate) === "kept")) return "kept";
    return observed.some((candidate) => compare(element, index, candidate) === "unknown") ? "unknown" : "gone";
  }));
  // An element is a value even when nothing in it can be seen, so then their number decides.
  if (fate !== "unknown") return fate;
  return observed.length >= elements.length ? "kept" : "gone";
}

/** The fate of `prior` where the response has no value. Servers withhold secrets, and leave out `false` and `0`. */
function fateOfOmitted(prior: unknown, { secret }: Known): Fate {
  return secret || prior === false || prior === 0 ? "unknown" : "gone";
}

/**
 * What became of `prior`, by what is `observed` in its place. Order, case, added parts and masks make no difference.
 *
 * @example
 * ```ts
 * fateOf(listOfStrings, ["b", "A"], ["a", "b", "c"], { secret: false }); // "kept"
 * fateOf(listOfStrings, ["b", "A"], ["a"], { secret: false }); // "gone"
 * ```
 */
export function fateOf(type: Type, prior: Value, observed: unknown, known: Known): Fate {
  if (observed === undefined || isEmpty(type, prior)) return "unknown";
  if (observed !== "" && isMask(observed, prior, known)) return "kept";
  if (type.kind === "object") return fateOfObject(type, prior, observed, known);
  if (isEmpty(type, observed)) return fateOfOmitted(prior, known);
  if (isJsonText(type)) return fateOfJson(parsedOrItself(prior) as Json, parsedOrItself(observed) as Json, known);
  if (isScalar(type)) return fateOfScalar(type, prior, observed, known);
  if (type.kind === "map") return fateOfMap(type, prior, observed, known);
  if (!Array.isArray(prior) || !Array.isArray(observed)) return "gone";
  return fateOfElements(prior, observed, (element, index, candidate) => {
    const notes = notesOn(known.notes, elementKey(type, element, index));
    return fateOf(type.element, element, candidate, { ...known, notes });
  });
}

function fateOfObject(type: ObjectType, prior: Value, observed: unknown, { secret, notes }: Known): Fate {
  const configurable = type.attributes.filter(isConfigurable);
  const configured = configurable.filter(({ name }) => notesOn(notes, name)?.set);
  return fateOfAll((configured.length > 0 ? configured : configurable).map((attribute) => {
    const { name } = attribute;
    const absent = attribute.readable ? null : undefined;
    const part = isJsonObject(observed) ? own(observed, name) : absent;
    const known = { secret: secret || Boolean(attribute.secret), notes: notesOn(notes, name) };
    const fate = fateOf(attribute.type, member(prior, name), part, known);
    // The choice of a variant is a value, even when nothing in the variant can be seen.
    const isOnlyChoice = fate === "unknown" && attribute.variant && member(prior, name) !== null && part !== undefined;
    if (!isOnlyChoice) return fate;
    return part === null ? "gone" : "kept";
  }));
}

function fateOfMap(type: CollectionType, prior: Value, observed: unknown, known: Known): Fate {
  if (!isJsonObject(prior) || !isJsonObject(observed)) return "gone";
  const spellings = keySpellings(observed);
  return fateOfAll(
    Object.entries(prior).map(([key, entry]) => {
      const part = own(observed, spellings.get(normalKey(key)) ?? key) ?? null;
      const fate = fateOf(type.element, entry, part, { ...known, notes: notesOn(known.notes, normalKey(key)) });
      return fate === "unknown" && part !== null ? "kept" : fate;
    }),
  );
}

function fateOfScalar(type: ScalarType, prior: Value, observed: unknown, { secret }: Known): Fate {
  if (areEquivalent(type, prior, asScalar(type, observed) ?? null, { guessFormat: true })) return "kept";
  if (fingerprint(type, prior, { loose: true }) === fingerprint(type, observed, { loose: true })) return "kept";
  // It may be a hash of the secret, or a new one that the server issued.
  return secret ? "unknown" : "gone";
}

/** {@link fateOf} for plain JSON, whose secrets are known by their keys. */
export function fateOfJson(prior: Json, observed: Json, known: Known): Fate {
  if (isEmptyJson(prior)) return "unknown";
  if (isEmptyJson(observed)) return fateOfOmitted(prior, known);
  if (sameValue(prior, observed) || isMask(observed, prior, known)) return "kept";
  if (Array.isArray(prior)) {
    if (!Array.isArray(observed)) return "gone";
    return fateOfElements(prior, observed, (element, _, candidate) => fateOfJson(element, candidate as Json, known));
  }
  if (!isJsonObject(prior)) return fateOfScalar(TEXT, prior, observed, known);
  if (!isJsonObject(observed)) return "gone";
  const spellings = keySpellings(observed);
  return fateOfAll(
    Object.entries(prior).map(([key, item]) => {
      const part = own(observed, spellings.get(normalKey(key)) ?? key);
      if (part !== undefined && sameValue(item, part)) return "kept";
      return fateOfJson(item, part ?? null, { secret: known.secret || soundsSecret(key) });
    }),
  );
}
