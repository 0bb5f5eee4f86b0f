/**
 * Unseen secrets: those that responses show as a mask or a hash and that state has no value for, as after an import.
 * No request can carry one, so a write that replaces what holds it erases it. Pure.
 */
import type { Type } from "../../model/attribute.ts";
import type { Path, Value } from "../../model/value.ts";
import { type Leaf, leavesOf, shapeOf } from "../mapping/leaves.ts";
import type { ObservedObject } from "../observed.ts";
import type { Notes, UnseenSecret } from "../state/private_state.ts";
import { isMask, isPasswordHash } from "./masks.ts";

/** One response, the state and notes that it led to, and the notes from before it. */
export interface Reading {
  observed: ObservedObject;
  state: Value;
  notes: Notes | undefined;
  earlier: Notes | undefined;
}

/** The unseen secrets that the notes of an entity list. */
export function unseenSecrets(notes: Notes | undefined): UnseenSecret[] {
  return notes?.unseen ?? [];
}

/** The notes of an entity, listing `unseen`. */
export function withUnseenSecrets(notes: Notes | undefined, unseen: UnseenSecret[]): Notes | undefined {
  if (unseen.length > 0) return { ...notes, unseen };
  return unseenSecrets(notes).length > 0 ? { ...notes, unseen: undefined } : notes;
}

function isStandIn({ value, secret }: Leaf): boolean {
  return isMask(value, undefined, { secret }) || secret && isPasswordHash(value);
}

/** The places at which more elements of the response have a value than those of state, and one is a stand-in. */
function unseenPaths(type: Type, { observed, state }: Reading): Path[] {
  const shown = leavesOf(type, observed).filter(({ value }) => value !== "");
  if (!shown.some(isStandIn)) return [];
  const held = Map.groupBy(leavesOf(type, state), ({ path }) => shapeOf(path));
  return [...Map.groupBy(shown, ({ path }) => shapeOf(path))].flatMap(([shape, leaves]) => {
    const standIn = leaves.find(isStandIn);
    return standIn && leaves.length > (held.get(shape)?.length ?? 0) ? [standIn.path] : [];
  });
}

/** The notes after `reading`. A secret that they did not list yet gets `origin`. */
export function notingUnseenSecrets(type: Type, reading: Reading, origin: UnseenSecret["origin"]): Notes | undefined {
  const earlier = unseenSecrets(reading.earlier);
  const shown = unseenPaths(type, reading).map((path) => {
    const known = earlier.find((secret) => shapeOf(secret.path) === shapeOf(path));
    return { path, origin: known?.origin ?? origin };
  });
  // The answer to a write may lack what the next read shows, so only a refresh strikes a secret off.
  const isStruckOff = ({ path }: UnseenSecret): boolean =>
    shown.some((secret) => shapeOf(secret.path) === shapeOf(path)) ||
    origin === "found" && reading.observed[String(path[0])] !== undefined;
  return withUnseenSecrets(reading.notes, [...earlier.filter((secret) => !isStruckOff(secret)), ...shown]);
}
