/** The reconciler's rules for a string, a number or a bool. */
import { canonicalJson } from "../../base/json.ts";
import type { ScalarType } from "../../model/attribute.ts";
import { sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { areEquivalent, jsonIn, normalised } from "../compare/equivalence.ts";
import { digest } from "../compare/fingerprint.ts";
import { isMask, restoreEmbedded, restoreJson } from "../secrets/masks.ts";
import { ANY_ECHO } from "../state/private_state.ts";
import { notesIfAny } from "./reconcile_notes.ts";
import { isConfigured, isSettable, knownValue, type Place, type Settled } from "./reconcile_place.ts";
import { awaitsAnswer, notesOnEqual, settleAnswer } from "./reconcile_secret.ts";
import { reportChange, type Walk } from "./reconcile_walk.ts";

/** Reconciles a scalar that is null neither in the plan nor in the response. */
export function reconcileScalar(walk: Walk, type: ScalarType, place: Place): Settled {
  // Some servers echo the spelling of a write and normalise on reading, so a write that restores one is read back.
  if (place.notes?.repaired) walk.incomplete = true;
  if (awaitsAnswer(place)) walk.incomplete = true;
  if (place.observed === undefined) return settleUnobserved(place);

  const known = knownValue(place);
  const observed = withSecretsRestored(type, place, known);
  if (areEquivalent(type, known, observed, { guessFormat: true })) return { value: known, notes: notesOnEqual(place) };
  if (isMaskOfKnown(place, known, observed)) return { value: known, notes: place.notes };
  if (place.planned === UNKNOWN) return followResponse(place, known, observed);
  return keepPlanned(walk, place, observed);
}

/** The response does not tell, so the plan stands. A write that changes only the spelling is noted as a repair. */
function settleUnobserved({ planned, prior, notes }: Place): Settled {
  const isRepair = planned !== prior && areSameNormalised(planned, prior);
  return { value: planned, notes: isRepair ? { ...notes, repaired: 1 } : notes };
}

/** The response differs from prior state. That is drift, unless the server normalised the last write just so. */
function followResponse(place: Place, prior: Value, observed: Value): Settled {
  const { notes } = place;
  // State that was written before the value counted as a secret has its digest.
  const isNoted = notes?.echo === echoOf(place, observed) || notes?.echo === digest(place.attribute.type, observed);
  if (isNoted && areSameNormalised(prior, observed)) return { value: prior, notes };
  return settleAnswer(place, observed) ?? { value: observed, notes };
}

/** The response differs from the plan. Terraform demands the planned value, so the difference is noted or reported. */
function keepPlanned(walk: Walk, place: Place, observed: Value): Settled {
  const { planned, attribute: { type } } = place;
  if (areSameNormalised(planned, observed) && isConfigured(place)) {
    return { value: planned, notes: { echo: echoOf(place, observed) } };
  }
  const answered = settleAnswer(place, observed);
  if (answered) return answered;
  const areBothEmpty = isEmpty(type, planned) && isEmpty(type, observed);
  if (!areBothEmpty) reportChange(walk, place);
  return { value: planned, notes: notesIfAny({ inClear: place.notes?.inClear }) };
}

/** The note by which the server's spelling is recognised later. Even a digest of a secret must not be stored. */
function echoOf({ attribute }: Place, observed: Value): string {
  return attribute.secret ? ANY_ECHO : digest(attribute.type, observed);
}

function areSameNormalised(a: unknown, b: unknown): boolean {
  return typeof a === "string" && typeof b === "string" && normalised(a) === normalised(b);
}

/** A value that nobody can set and that is no secret may be meant to look like a mask, as a `token_hint` is. */
function isFirstReadOnlyValue(place: Place, known: Value): boolean {
  return !place.attribute.secret && !isSettable(place) && known === null;
}

function isMaskOfKnown(place: Place, known: Value, observed: Value): boolean {
  if (isFirstReadOnlyValue(place, known)) return false;
  return isMask(observed, known, { secret: Boolean(place.attribute.secret) });
}

/** The observed value. If it is JSON text, by its type or by chance, the secrets in it are taken from `known`. */
function withSecretsRestored(type: ScalarType, place: Place, known: Value): Value {
  const observed = place.observed as Value;
  if (type.format === "json") return restoredJsonText(type, place, known);
  if (typeof observed !== "string") return observed;
  return restoreEmbedded(observed, known, { secret: Boolean(place.attribute.secret) });
}

/** The observed JSON text, with secrets taken from `known`. A configured one also loses the keys that the server added. */
function restoredJsonText(type: ScalarType, place: Place, known: Value): Value {
  const text = place.observed as Value;
  const observedJson = jsonIn(type, text);
  if (observedJson === undefined) return text;
  const knownJson = jsonIn(type, known);
  const options = { secret: Boolean(place.attribute.secret), ownKeysOnly: isConfigured(place) };
  const restored = restoreJson(observedJson, knownJson, options);
  // The whole of it is a mask, and nothing is known of the value behind it.
  if (restored === undefined) return null;
  return sameValue(observedJson, restored) ? text : canonicalJson(restored);
}
