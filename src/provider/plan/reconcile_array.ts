/** The reconciler's rules for lists and sets. Elements are paired first, since servers reorder, add and drop them. */
import { isEmptyJson } from "../../base/json.ts";
import { type Attribute, type CollectionType, isScalar } from "../../model/attribute.ts";
import { isValueObject, member, UNKNOWN, type Value } from "../../model/value.ts";
import { configsOf } from "../compare/align.ts";
import { isPermuted, pairElements, type Partner } from "../compare/pairing.ts";
import { difference, traitsOf } from "../compare/similarity.ts";
import type { Observed } from "../observed.ts";
import { eitherNote } from "../secrets/answers.ts";
import { ANY_ELEMENT, elementKey, type Notes, notesOn } from "../state/private_state.ts";
import { notesIfAny, notesOfParts } from "./reconcile_notes.ts";
import { elementAttribute, isConfigured, isRefresh, type Position, type Settled } from "./reconcile_position.ts";
import { reportChange, type Walk } from "./reconcile_walk.ts";

/** The notes on an array as a whole. */
type ArrayNotes = Pick<Notes, "unordered" | "repaired" | "extended">;

/** Reconciles a list or a set. */
export function reconcileArray(walk: Walk, type: CollectionType, position: Position): Settled {
  if (Array.isArray(position.planned)) return reconcilePlannedArray(walk, type, position, position.planned);
  return reconcileUnknownArray(walk, type, position);
}

/** The plan fixes the elements and their order. Each takes its unknown parts from its partner in the response. */
function reconcilePlannedArray(walk: Walk, type: CollectionType, position: Position, planned: Value[]): Settled {
  const prior = priorElements(position);
  const observed = position.observed as Observed[] | undefined;
  const inPrior = pairElements(type.element, planned, prior, { against: "state" });
  const inResponse = observed ? pairElements(type.element, planned, observed, { against: "response" }) : [];
  if (observed) {
    const hasOtherElements = observed.length !== planned.length || inResponse.includes(undefined);
    if (hasOtherElements) reportChange(walk, position);
  }

  const attribute = arrayElementAttribute(type, position);
  const configs = configsOf(type, position.config ?? null, planned);
  const elements = planned.map((element, index) => {
    // A guess must not hand one element the id or the secret of another.
    const priorIndex = inPrior[index]?.sure ? inPrior[index].index : undefined;
    const partner = inResponse[index];
    return walk.visit({
      attribute,
      prior: priorIndex === undefined ? undefined : prior[priorIndex],
      planned: element,
      observed: partner && observed?.[partner.index],
      config: configs[index] ?? null,
      notes: priorNotes(type, position, priorIndex),
      path: [...position.path, index],
    });
  });

  const order = orderAfterWrite(type, position, { inPrior, inResponse });
  // Some servers echo a write, and sort the list or leave it out on reading. So a write that restores either is read back.
  const repaired = isRestored(position) ? 1 : order.repaired;
  if (repaired) walk.incomplete = true;

  const shown = inResponse.map((partner) => partner && observed?.[partner.index]);
  const extended = hasNoOrder(type, order) ? extendedNote(type, position, elements, shown) : undefined;
  return assemble(type, position, elements, { ...order, repaired, extended });
}

/** Whether the write sends a configured array that the last refresh did not find. */
function isRestored({ prior, planned, notes }: Position): boolean {
  if (notes?.repaired && notes.wasReturned === false) return true;
  return prior === null && Boolean(notes?.set) && Array.isArray(planned) && planned.length > 0;
}

/** Whether the position of an element in a response says nothing of which one it is. */
function hasNoOrder(type: CollectionType, notes: Notes | undefined): boolean {
  return type.kind === "set" || Boolean(notes?.unordered);
}

/** Notes whether any of `shown`, the response's side of `elements`, has a value that state will not have. */
function extendedNote(
  type: CollectionType,
  array: Position,
  elements: Settled[],
  shown: Observed[],
): Notes["extended"] {
  if (array.observed === undefined) return array.notes?.extended;
  if (isScalar(type.element)) return undefined;
  const isExtended = elements.some(({ value }, index) => {
    const [mine, theirs] = [value, shown[index]].map((element) => traitsOf(type.element, element, "response"));
    return difference(mine, theirs).adds > 0;
  });
  return isExtended ? 1 : undefined;
}

/** What a write shows of whether the server keeps the order of a list. */
function orderAfterWrite(
  type: CollectionType,
  { notes }: Position,
  { inPrior, inResponse }: Record<"inPrior" | "inResponse", (Partner | undefined)[]>,
): ArrayNotes {
  if (type.kind !== "list") return {};
  if (notes?.unordered || isPermuted(inResponse)) return { unordered: 1 };
  if (notes?.repaired || isPermuted(inPrior)) return { repaired: 1 };
  return {};
}

/** The response decides the elements. Each takes what the response does not tell from its partner in prior state. */
function reconcileUnknownArray(walk: Walk, type: CollectionType, position: Position): Settled {
  const prior = priorElements(position);
  const observed = position.observed as Observed[];
  const priorIndexes = new Map<number, number>();
  const isOrderless = hasNoOrder(type, position.notes);
  const complete = isOrderless && !position.notes?.extended;
  pairElements(type.element, prior, observed, { against: "response", complete }).forEach((partner, priorIndex) => {
    if (partner) priorIndexes.set(partner.index, priorIndex);
  });

  const unordered = position.notes?.unordered;
  const indexes = [...observed.keys()];
  if (unordered) {
    // This server's order means nothing, so known elements keep the order of state, and new ones come last.
    const rank = (index: number): number => priorIndexes.get(index) ?? prior.length + index;
    indexes.sort((a, b) => rank(a) - rank(b));
  }

  const attribute = arrayElementAttribute(type, position);
  const elements = indexes.map((index, finalIndex) => {
    const priorIndex = priorIndexes.get(index);
    return walk.visit({
      attribute,
      prior: priorIndex === undefined ? undefined : prior[priorIndex],
      planned: UNKNOWN,
      observed: observed[index],
      config: isRefresh(position) ? undefined : null,
      notes: priorNotes(type, position, priorIndex),
      path: [...position.path, finalIndex],
    });
  });

  // A mask with no known value behind it leaves a null. An array with such holes is worse than the prior one.
  const hasHole = elements.some(({ value }, finalIndex) => value === null && observed[indexes[finalIndex]] !== null);
  if (hasHole) return { value: position.prior ?? null, notes: position.notes };
  const shown = indexes.map((index) => observed[index]);
  const extended = isOrderless ? extendedNote(type, position, elements, shown) : undefined;
  return assemble(type, position, elements, type.kind === "list" ? { unordered, extended } : { extended });
}

function priorElements({ prior }: Position): Value[] {
  return Array.isArray(prior) ? prior : [];
}

/** An element cannot be unset, so it is never optional. */
function arrayElementAttribute(type: CollectionType, array: Position): Attribute {
  return { ...elementAttribute(array, type, ""), optional: false, required: isConfigured(array) };
}

function notesKey(type: CollectionType, array: Position, element: Value, index: number): string {
  const isSecretSet = type.kind === "set" && array.attribute.secret;
  return isSecretSet ? ANY_ELEMENT : elementKey(type, element, index);
}

/** The notes on the element that prior state has at `index`. */
function priorNotes(type: CollectionType, array: Position, index: number | undefined): Notes | undefined {
  if (index === undefined) return undefined;
  const element = priorElements(array)[index] ?? null;
  return notesOn(array.notes, notesKey(type, array, element, index));
}

/** The array of `elements`, with their notes filed under the keys by which the next run will look for them. */
function assemble(type: CollectionType, array: Position, elements: Settled[], whole: ArrayNotes): Settled {
  const filed = new Map<string, Notes>();
  const byKey = Map.groupBy(elements, ({ value }, index) => notesKey(type, array, value, index));
  for (const [key, sharing] of byKey) {
    for (const element of sharing) {
      const notes = sharing.length > 1 ? withoutSetEmpties(element) : element.notes;
      if (notes) filed.set(key, mergedNotes(filed.get(key), notes));
    }
  }
  return { value: elements.map(({ value }) => value), notes: notesOfParts(filed, whole) };
}

/**
 * The notes of `element`, without saying that an empty value was configured. A digest does not tell `""` from null, and
 * what the server fills in for another element's null would count as a value that the user has removed.
 */
function withoutSetEmpties({ value, notes }: Settled): Notes | undefined {
  if (!notes) return undefined;
  if (isEmptyJson(value)) return notesIfAny({ ...notes, set: undefined });
  if (!isValueObject(value)) return notes;
  const parts = new Map<string, Notes>();
  for (const [name, inner] of Object.entries(notes.in ?? {})) {
    const part = member(value, name);
    const kept = withoutSetEmpties({ value: part, notes: inner });
    if (kept) parts.set(name, kept);
  }
  return notesOfParts(parts, { ...notes, in: undefined });
}

/** Elements of a set that differ only in secrets share their notes, so those say all that the notes of any one do. */
function mergedNotes(a: Notes | undefined, b: Notes): Notes {
  if (!a) return b;
  const parts = new Map(Object.entries(a.in ?? {}));
  for (const [key, inner] of Object.entries(b.in ?? {})) parts.set(key, mergedNotes(parts.get(key), inner));
  const given = Object.entries(b).filter(([, note]) => note !== undefined);
  const answer = eitherNote(a.answer, b.answer);
  const recheck = eitherNote(a.recheck, b.recheck);
  return notesOfParts(parts, { ...a, ...Object.fromEntries(given), answer, recheck }) ?? b;
}
