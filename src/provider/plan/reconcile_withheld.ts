/**
 * The reconciler's rules for a list, or a map entry with a secret's name, that an API takes but never returns. The
 * answer to the write tells that from a value which is returned at first and removed later, and so is drift.
 */
import { isValueObject, member, UNKNOWN, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { isMask } from "../secrets/masks.ts";
import { type Notes, notesOn } from "../state/private_state.ts";
import { notesIfAny } from "./reconcile_notes.ts";
import { isConfigured, isRefresh, knownValue, type Position, type Settled } from "./reconcile_position.ts";
import { report, reportChange, type Walk } from "./reconcile_walk.ts";

const NEVER_RETURNED = "The API may have dropped the list, or may never return it. While responses leave it out, " +
  "plans take it as applied, and cannot show a remote change to it.";

/** Whether these rules are for the value at `position`. */
export function mayBeWithheld(position: Position): boolean {
  const { attribute } = position;
  const known = knownValue(position);
  if (isEmpty(attribute.type, known)) return false;
  if (attribute.secretByKey) return true;
  // A response must show which variant was chosen.
  return Array.isArray(known) && Boolean(attribute.readable) && !attribute.variant;
}

/** Whether the response speaks of the value, and shows nothing of it. */
export function isWithheld(position: Position): boolean {
  const { attribute, observed } = position;
  // Any other secret survives an omission without a note.
  if (observed === null) return !attribute.secret || Boolean(attribute.secretByKey);
  if (!attribute.secret || !Array.isArray(observed)) return false;
  // `[]`, or one mask for the whole list.
  const known = knownValue(position);
  const isShorter = Array.isArray(known) && observed.length < known.length;
  return isShorter && observed.every((element) => isMask(element, undefined, { secret: true }));
}

/** Settles a withheld value that the plan leaves unknown; `undefined` when the other rules are to. */
export function settleWithheldPrior({ prior = null, observed, attribute, notes }: Position): Settled | undefined {
  if (notes?.withheld) return { value: prior, notes: { ...notes, withheld: "read" } };
  return attribute.secretByKey && observed === null ? { value: null, notes } : undefined;
}

/** `settled`, which is the planned value, with the note that responses withhold it. The user is told once. */
export function noteWithheld(walk: Walk, position: Position, settled: Settled): Settled {
  const { attribute, notes } = position;
  if (!isConfigured(position) || notes?.wasReturned) {
    reportChange(walk, position);
    return { value: settled.value, notes: notesIfAny({ ...settled.notes, wasReturned: notes?.wasReturned }) };
  }
  // The note is `new` for all of one apply, since the read after a write replaces the write's findings.
  const withheld = notes?.withheld ?? "new";
  if (withheld === "new" && !attribute.secret) {
    report(walk, "changed", position);
    walk.findings[walk.findings.length - 1].advice = NEVER_RETURNED;
  }
  return { value: settled.value, notes: { ...settled.notes, withheld } };
}

/** `position`, without the note that responses leave its value out if this one has it. */
export function unlessShown(position: Position): Position {
  const { attribute, observed, notes } = position;
  if (!notes?.withheld || isEmpty(attribute.type, observed)) return position;
  return { ...position, notes: notesIfAny({ ...notes, withheld: undefined }) };
}

/** Stands for a value that was written, and that state has lost since no response showed it. It is never sent. */
const UNSHOWN = true;

/** `prior`, with a stand-in for each such value that `planned` no longer has, so that an update clears it. */
export function withUnshownRemovals(prior: Value, planned: Value, notes: Notes | undefined): Value {
  const isRemoved = planned === null || planned === UNKNOWN;
  if (prior === null) return isRemoved && notes?.set && notes.withheld ? UNSHOWN : null;
  if (!isValueObject(prior) || !notes?.in) return prior;
  const members = Object.entries(prior)
    .map(([name, value]) => [name, withUnshownRemovals(value, member(planned, name), notesOn(notes, name))]);
  return Object.fromEntries(members);
}

/** `settled`, with the notes that last until a response shows the value. */
export function untilShown(position: Position, settled: Settled): Settled {
  const lasting = position.observed === undefined ? notesWhileUntold(position) : {};
  const notes = notesIfAny({ ...settled.notes, withheld: undefined, wasReturned: undefined, ...lasting });
  return { value: settled.value, notes };
}

function notesWhileUntold(position: Position): Pick<Notes, "withheld" | "wasReturned"> {
  const { attribute, planned, prior, notes } = position;
  if (notes?.withheld) return { withheld: notes.withheld };
  if (attribute.secret || isRefresh(position) || planned === UNKNOWN) return { wasReturned: notes?.wasReturned };
  // A write starts from refreshed state, which has the list only if the API returned it.
  return { wasReturned: notes?.wasReturned ?? !isEmpty(attribute.type, prior) };
}
