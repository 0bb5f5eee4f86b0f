/** The reconciler's rules for a value that is null on one side: in the plan, or in the response. */
import type { Value } from "../../model/value.ts";
import { isEmptyAttribute, mayBeOmitted } from "../compare/empty.ts";
import { digest } from "../compare/fingerprint.ts";
import { ANY_ECHO, type Notes, storableDigest } from "../state/private_state.ts";
import { notesIfAny } from "./reconcile_notes.ts";
import { followsServer, isConfigured, isMapEntry, type Position, type Settled } from "./reconcile_position.ts";
import { report, reportChange, type Walk } from "./reconcile_walk.ts";
import { fateOf } from "./remains.ts";

/** Null was planned, so state gets null. A value that the server supplies all the same is noted, so it is no drift. */
export function reconcilePlannedNull(walk: Walk, position: Position): Settled {
  // A variant that the user did not choose must show as drift whenever the server has it.
  if (position.attribute.variant) return { value: null, notes: undefined };
  if (!position.attribute.secret) return { value: null, notes: notesOnUnset(walk, position) };
  if (isKeptRemoval(position)) report(walk, "kept", position);
  return { value: null, notes: notesOnUnsetSecret(position) };
}

/** Whether the response still has a configured value that this apply removes, in whatever form. */
function isKeptRemoval({ attribute, prior = null, observed, notes }: Position): boolean {
  if (!notes?.set) return false;
  return fateOf(attribute.type, prior, observed, { secret: Boolean(attribute.secret), notes }) === "kept";
}

/** Notes only that the server has issued a secret, since even a digest of one must not be stored. */
function notesOnUnsetSecret({ observed, notes }: Position): Notes | undefined {
  const isIssued = observed === undefined ? notes?.echo !== undefined : observed !== null;
  return isIssued ? { echo: ANY_ECHO } : undefined;
}

function notesOnUnset(walk: Walk, position: Position): Notes | undefined {
  const { attribute, observed, notes } = position;
  const cleared = clearedDigest(position);
  if (observed === undefined) {
    if (!cleared) return notesIfAny({ echo: notes?.echo });
    // Only a read can show whether the server has let go of the removed value.
    if (attribute.readable) walk.incomplete = true;
    return { cleared };
  }
  if (isEmptyAttribute(attribute, observed)) return undefined;

  const supplied = storableDigest(attribute.type, observed);
  if (supplied === cleared || isKeptRemoval(position)) {
    report(walk, "kept", position);
    return { cleared };
  }
  // The next plan accepts whatever a refresh finds, so no note is needed.
  if (followsServer(attribute)) return undefined;
  // An entry that the server adds to a map is its own, and may change freely, as a timestamp does.
  if (isMapEntry(position)) return { echo: ANY_ECHO };
  return { echo: supplied };
}

/** The digest of the configured value that this apply removes, or that an earlier one failed to remove. */
function clearedDigest({ attribute, prior, notes }: Position): string | undefined {
  const isBeingRemoved = notes?.set && !isEmptyAttribute(attribute, prior);
  return isBeingRemoved ? storableDigest(attribute.type, prior) : notes?.cleared;
}

/** The plan does not know, and the response has no value. The prior value is gone, unless servers leave out its like. */
export function reconcileOmittedPrior(position: Position): Settled {
  const { prior = null, notes } = position;
  return { value: survivesOmission(position, prior) ? prior : null, notes };
}

function survivesOmission(position: Position, prior: Value): boolean {
  if (isAmbiguousOmission(position, prior)) return position.notes?.echo === omissionEcho(position);
  return mayBeOmitted(position.attribute, prior);
}

/** A value was planned, and the response has none. State gets it as `settled`, with a note or a finding if one is due. */
export function checkOmittedPlan(walk: Walk, position: Position, settled: Settled): Settled {
  if (isAmbiguousOmission(position, settled.value)) {
    return { value: settled.value, notes: { ...settled.notes, echo: omissionEcho(position) } };
  }
  if (mayBeOmitted(position.attribute, settled.value)) return settled;
  reportChange(walk, position);
  // The server may have stored it all the same, so it has to be cleared once it is no longer configured.
  return isConfigured(position) ? { ...settled, notes: { ...settled.notes, withheld: "new" } } : settled;
}

/**
 * Many servers leave out `false` and `0`, or a map entry that has nothing to show. That also looks like a removal, so
 * such a value survives a refresh only if the response to its write left it out too.
 */
function isAmbiguousOmission(position: Position, value: Value): boolean {
  // A secret survives any omission.
  if (position.attribute.secret) return false;
  if (value === false || value === 0) return true;
  return isMapEntry(position) && mayBeOmitted(position.attribute, value);
}

/** The echo which says that the server left the value out of its response to the write. */
function omissionEcho({ attribute }: Position): string {
  return digest(attribute.type, null);
}
