/**
 * The reconciler: a pure function from prior state, plan, one response and notes to new state and notes.
 *
 * What the plan knows is returned as planned, and the response only teaches how the server spells it. What the plan
 * leaves unknown follows the response. A refresh is the case in which the plan knows nothing.
 *
 * This file chooses the rule for each value. The `reconcile_*.ts` files beside it hold the rules.
 */
import { isScalar, type ObjectType } from "../../model/attribute.ts";
import { UNKNOWN } from "../../model/value.ts";
import { isEmptyAttribute } from "../compare/empty.ts";
import { digest } from "../compare/fingerprint.ts";
import type { CustomCode } from "../custom_code.ts";
import { ANY_ECHO, storableDigest } from "../state/private_state.ts";
import { reconcileArray } from "./reconcile_array.ts";
import { checkOmittedPlan, reconcileOmittedPrior, reconcilePlannedNull } from "./reconcile_null.ts";
import { reconcileMap, reconcileObject } from "./reconcile_object.ts";
import { interpretObserved } from "./reconcile_observed.ts";
import { followsServer, type Inputs, isRefresh, type Position, type Settled } from "./reconcile_position.ts";
import { reconcileScalar } from "./reconcile_scalar.ts";
import type { Finding, Walk } from "./reconcile_walk.ts";
import {
  isWithheld,
  mayBeWithheld,
  noteWithheld,
  settleWithheldPrior,
  unlessShown,
  untilShown,
} from "./reconcile_withheld.ts";

export type { Finding, Inputs };

/** The result. `value` holds no unknown. */
export interface Reconciled extends Settled {
  findings: Finding[];
  /** The response left out something that a read would tell. */
  incomplete: boolean;
}

/**
 * Folds one response into an entity of `type`.
 *
 * @example A server that lower-cases a name, and issues an id
 * ```ts
 * reconcile(type, {
 *   prior: undefined,
 *   config: { id: null, name: "Web" },
 *   planned: { id: UNKNOWN, name: "Web" },
 *   observed: { id: "1", name: "web" },
 *   notes: undefined,
 * }).value; // { id: "1", name: "Web" }, with a note that "web" is no drift
 * ```
 */
export function reconcile(type: ObjectType, inputs: Inputs, custom?: CustomCode): Reconciled {
  const walk: Walk = { findings: [], incomplete: false, custom, visit: (position) => reconcileValue(walk, position) };
  // Like a chosen variant, the entity exists even when all of its attributes are empty.
  const attribute = { name: "", type, variant: true };
  const settled = walk.visit({ ...inputs, observed: inputs.observed ?? {}, attribute, path: [] });
  return { ...settled, findings: walk.findings, incomplete: walk.incomplete };
}

function reconcileValue(walk: Walk, given: Position): Settled {
  const position = interpretObserved(walk, given);
  if (!mayBeWithheld(position)) return reconcileAsObserved(walk, unlessShown(position));
  if (!isWithheld(position)) return untilShown(position, reconcileAsObserved(walk, position));
  if (position.planned === UNKNOWN) return settleWithheldPrior(position) ?? reconcileAsObserved(walk, position);
  return noteWithheld(walk, position, settleAsPlanned(walk, position));
}

function reconcileAsObserved(walk: Walk, position: Position): Settled {
  const { planned, observed } = position;
  if (planned === null) return reconcilePlannedNull(walk, position);
  if (observed === undefined && wouldReadTell(position)) walk.incomplete = true;

  if (planned === UNKNOWN) {
    if (observed === null) return reconcileOmittedPrior(position);
    if (keepsPrior(position)) return { value: position.prior ?? null, notes: position.notes };
    return reconcileByType(walk, position);
  }
  if (observed === null) return checkOmittedPlan(walk, position, settleAsPlanned(walk, position));
  return reconcileByType(walk, position);
}

function reconcileByType(walk: Walk, position: Position): Settled {
  const { type } = position.attribute;
  if (isScalar(type)) return reconcileScalar(walk, type, position);
  if (type.kind === "object") return reconcileObject(walk, type, position);
  if (type.kind === "map") return reconcileMap(walk, type, position);
  return reconcileArray(walk, type, position);
}

/** The planned value of something that the response says is not there. A read would tell no more of its parts. */
function settleAsPlanned(walk: Walk, position: Position): Settled {
  const wasIncomplete = walk.incomplete;
  const settled = reconcileByType(walk, { ...position, observed: undefined });
  walk.incomplete = wasIncomplete;
  return settled;
}

/** Whether it is worth a read to learn the value here. */
function wouldReadTell({ attribute, planned }: Position): boolean {
  if (!attribute.readable) return false;
  // A mirror is copied from other attributes, which ask for their own read.
  if (attribute.mirrors) return false;
  // State keeps a secret that was just sent, whatever comes back. `awaitsAnswer` has the reason to read it anyway.
  if (attribute.secret) return planned === UNKNOWN;
  return true;
}

/** Whether a value that the plan leaves unknown stays as it was, instead of following the response. */
function keepsPrior(position: Position): boolean {
  if (position.observed === undefined) return true;
  if (isEchoOfUnset(position)) return true;
  // Servers add keys to free-form JSON. One that the user has not set is the server's own.
  if (position.attribute.ownOnly && position.prior === null) return true;
  return isOtherEmptyForm(position);
}

/** Whether the response holds what the server supplied when the attribute was last applied unset. That is no drift. */
function isEchoOfUnset({ attribute, prior = null, observed, notes }: Position): boolean {
  if (followsServer(attribute) || prior !== null) return false;
  if (notes?.echo === undefined) return false;
  // The first release digested the secrets in maps too.
  return [ANY_ECHO, storableDigest(attribute.type, observed), digest(attribute.type, observed)].includes(notes.echo);
}

/** Whether the response only has another form of empty than state, such as `[]` for null, which would show as a diff. */
function isOtherEmptyForm(position: Position): boolean {
  const { attribute, prior, observed } = position;
  if (prior === undefined) {
    // With no history, as in an import, null is right wherever a configuration without the attribute would plan null.
    if (!attribute.optional || followsServer(attribute)) return false;
    return isEmptyAttribute(attribute, observed);
  }
  // An apply may give an unknown any value, so it takes the server's form.
  if (!isRefresh(position)) return false;
  return isEmptyAttribute(attribute, observed) && isEmptyAttribute(attribute, prior);
}
