/** The reconciler's rules for a configured secret that the server returns in clear, hashed or encrypted. */
import { UNKNOWN, type Value } from "../../model/value.ts";
import { embeddedJson } from "../compare/json_equivalence.ts";
import {
  type Answer,
  answerNote,
  answersIn,
  areDerived,
  checkOf,
  followTheSecret,
  hasSecretMember,
  includesNote,
  isAnotherSecret,
  isNoteOfDerived,
  matchesNote,
} from "../secrets/answers.ts";
import { isMask } from "../secrets/masks.ts";
import { ANY_ANSWER, type Notes } from "../state/private_state.ts";
import { isConfigured, isRefresh, knownValue, type Position, type Settled } from "./reconcile_position.ts";

/** Whether the known value is a secret text, or JSON text with one in it. */
function holdsSecretText(position: Position): boolean {
  const known = knownValue(position);
  if (typeof known !== "string" || known === "") return false;
  return Boolean(position.attribute.secret) || hasSecretMember(embeddedJson(known));
}

/** Whether only a read can show what the server makes of the secret that a write sends. Its answer may be an echo. */
export function awaitsAnswer(position: Position): boolean {
  if (isRefresh(position) || !isConfigured(position)) return false;
  if (!position.attribute.readable || position.notes?.inClear) return false;
  const isMasked = isMask(position.observed, knownValue(position), { secret: true });
  if (isMasked && position.notes?.answer === undefined) return false;
  return holdsSecretText(position);
}

/** The notes on a value that the response has just as it is known. */
export function notesOnEqual(position: Position): Notes | undefined {
  const { notes } = position;
  // After drift, state holds the server's answer, which is not the secret in clear.
  if (!isRefresh(position) || !notes?.set || notes.answer !== undefined) return notes;
  const isShownWhole = position.observed === position.prior;
  return isShownWhole && holdsSecretText(position) ? { ...notes, inClear: 1 } : notes;
}

/** What `observed` has in place of the known secrets; `undefined` when it differs in anything else. */
function answersAt(position: Position, observed: Value): Answer[] | undefined {
  const known = knownValue(position);
  if (typeof known !== "string" || typeof observed !== "string") return undefined;
  const options = { secret: Boolean(position.attribute.secret) };
  const [knownJson, observedJson] = [embeddedJson(known), embeddedJson(observed)];
  const areBothJson = knownJson !== undefined && observedJson !== undefined;
  const answers = areBothJson ? answersIn(knownJson, observedJson, options) : answersIn(known, observed, options);
  return answers?.length ? answers : undefined;
}

/** Settles a secret for which the response has another text; `undefined` when that is a difference like any other. */
export function settleAnswer(position: Position, observed: Value): Settled | undefined {
  const answers = answersAt(position, observed);
  if (!answers || answers.some(isAnotherSecret)) return undefined;
  const notes = position.planned === UNKNOWN ? notesAfterRead(position, answers) : notesAfterWrite(position, answers);
  return notes && { value: knownValue(position), notes };
}

function notesAfterWrite(position: Position, answers: Answer[]): Notes | undefined {
  if (!isConfigured(position)) return position.notes?.answer === undefined ? undefined : position.notes;
  // A server that shows the secret has not hashed this one. It has kept another, most likely the old one.
  if (position.notes?.inClear && !areDerived(answers)) return undefined;
  const answer = answerNote(answers);
  const formerAnswer = position.notes?.formerAnswer;
  // The hash of the old secret shows that the server has passed over the new one.
  if (answer === formerAnswer && followTheSecret(answers)) return undefined;
  return { answer, formerAnswer };
}

/** The notes on a value that a write is about to send. If it is a new secret, they keep the answer for the old one. */
export function notesBeforeWrite({ planned, prior, notes, path }: Position): Notes | undefined {
  if (notes?.answer === undefined || notes.drifted) return notes;
  // A secret that is missing from state may be the same one, on its way back after someone removed it.
  if (typeof prior !== "string" || prior === "" || planned === prior) return notes;
  // Only its hash could tell which element of a response has the new secret, so the old one may be a sibling's.
  const isInArray = path.some((step) => typeof step === "number");
  return isInArray ? notes : { ...notes, formerAnswer: notes.answer };
}

/** The notes on a value for which state now takes what the server has. */
export function notesAfterDrift({ notes }: Position): Notes | undefined {
  return notes?.answer === undefined ? notes : { ...notes, drifted: 1 };
}

/** The notes with which the secret in state stands; `undefined` for drift. */
function notesAfterRead({ notes }: Position, answers: Answer[]): Notes | undefined {
  if (notes?.answer === undefined) return undefined;
  if (matchesNote(notes.answer, answers)) return notes;
  if (isNoteOfDerived(notes.answer) && !areDerived(answers)) return undefined;

  // Someone changed the secret, or the server salts it anew for each read. A second read tells which.
  const check = checkOf(answers);
  if (notes.recheck === undefined) return { ...notes, recheck: check };
  if (includesNote(notes.recheck, check)) return undefined;
  return { ...notes, answer: ANY_ANSWER };
}
