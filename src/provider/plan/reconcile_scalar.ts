/** The reconciler's rules for a string, a number or a bool. */
import { canonicalJson } from "../../base/json.ts";
import type { ScalarType } from "../../model/attribute.ts";
import { sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { areEquivalent, jsonIn, normalised } from "../compare/equivalence.ts";
import { digest } from "../compare/fingerprint.ts";
import { isMask, isPasswordHash, restoreEmbedded, restoreJson } from "../secrets/masks.ts";
import { ANY_ECHO } from "../state/private_state.ts";
import { notesIfAny } from "./reconcile_notes.ts";
import { isConfigured, isSettable, knownValue, type Position, type Settled } from "./reconcile_position.ts";
import { awaitsAnswer, notesAfterDrift, notesBeforeWrite, notesOnEqual, settleAnswer } from "./reconcile_secret.ts";
import { reportChange, type Walk } from "./reconcile_walk.ts";

/** Reconciles a scalar that is null neither in the plan nor in the response. */
export function reconcileScalar(walk: Walk, type: ScalarType, position: Position): Settled {
  // Some servers echo the spelling of a write and normalise on reading, so a write that restores one is read back.
  if (position.notes?.repaired) walk.incomplete = true;
  if (awaitsAnswer(position)) walk.incomplete = true;
  if (position.observed === undefined) return settleUnobserved(position);

  const known = knownValue(position);
  const observed = withSecretsRestored(type, position, known);
  if (areEquivalent(type, known, observed, { guessFormat: true })) {
    return { value: known, notes: notesOnEqual(position) };
  }
  if (isMaskOfKnown(position, known, observed)) return { value: known, notes: position.notes };
  if (position.planned === UNKNOWN) return followResponse(position, known, observed);
  return keepPlanned(walk, position, observed);
}

/** The response does not tell, so the plan stands. A write that changes only the spelling is noted as a repair. */
function settleUnobserved(position: Position): Settled {
  const { planned, prior } = position;
  const notes = notesBeforeWrite(position);
  const isRepair = planned !== prior && areSameNormalised(planned, prior);
  return { value: planned, notes: isRepair ? { ...notes, repaired: 1 } : notes };
}

/** The response differs from prior state. That is drift, unless the server normalised the last write just so. */
function followResponse(position: Position, prior: Value, observed: Value): Settled {
  const { notes } = position;
  // State that was written before the value counted as a secret has its digest.
  const isNoted = notes?.echo === echoOf(position, observed) ||
    notes?.echo === digest(position.attribute.type, observed);
  if (isNoted && areSameNormalised(prior, observed)) return { value: prior, notes };
  return settleAnswer(position, observed) ?? { value: observed, notes: notesAfterDrift(position) };
}

/** The response differs from the plan. Terraform demands the planned value, so the difference is noted or reported. */
function keepPlanned(walk: Walk, position: Position, observed: Value): Settled {
  const { planned, attribute: { type } } = position;
  if (areSameNormalised(planned, observed) && isConfigured(position)) {
    return { value: planned, notes: { echo: echoOf(position, observed) } };
  }
  const answered = settleAnswer(position, observed);
  if (answered) return answered;
  const areBothEmpty = isEmpty(type, planned) && isEmpty(type, observed);
  if (!areBothEmpty) reportChange(walk, position);
  const { inClear, formerAnswer } = position.notes ?? {};
  return { value: planned, notes: notesIfAny({ inClear, formerAnswer }) };
}

/** The note by which the server's spelling is recognised later. Even a digest of a secret must not be stored. */
function echoOf({ attribute }: Position, observed: Value): string {
  return attribute.secret ? ANY_ECHO : digest(attribute.type, observed);
}

function areSameNormalised(a: unknown, b: unknown): boolean {
  return typeof a === "string" && typeof b === "string" && normalised(a) === normalised(b);
}

/** A value that nobody can set and that is no secret may be meant to look like a mask, as a `token_hint` is. */
function isFirstReadOnlyValue(position: Position, known: Value): boolean {
  return !position.attribute.secret && !isSettable(position) && known === null;
}

function isMaskOfKnown(position: Position, known: Value, observed: Value): boolean {
  if (isFirstReadOnlyValue(position, known)) return false;
  // Stored, the hash of a password that we do not know would be sent back by the next PUT, and become the password.
  const isUnknownSecret = position.attribute.secret && !known && !isConfigured(position);
  if (isUnknownSecret && isSettable(position) && isPasswordHash(observed)) return true;
  return isMask(observed, known, { secret: Boolean(position.attribute.secret) });
}

/** The observed value. If it is JSON text, by its type or by chance, the secrets in it are taken from `known`. */
function withSecretsRestored(type: ScalarType, position: Position, known: Value): Value {
  const observed = position.observed as Value;
  if (type.format === "json") return restoredJsonText(type, position, known);
  if (typeof observed !== "string") return observed;
  return restoreEmbedded(observed, known, { secret: Boolean(position.attribute.secret) });
}

/** The observed JSON text, with secrets taken from `known`. A configured one also loses the keys that the server added. */
function restoredJsonText(type: ScalarType, position: Position, known: Value): Value {
  const text = position.observed as Value;
  const observedJson = jsonIn(type, text);
  if (observedJson === undefined) return text;
  const knownJson = jsonIn(type, known);
  const options = { secret: Boolean(position.attribute.secret), ownKeysOnly: isConfigured(position) };
  const restored = restoreJson(observedJson, knownJson, options);
  // The whole of it is a mask, and nothing is known of the value behind it.
  if (restored === undefined) return null;
  return sameValue(observedJson, restored) ? text : canonicalJson(restored);
}
