/** The reconciler's rules for lists and sets. Elements are paired first, since servers reorder, add and drop them. */
import type { Attribute, CollectionType } from "../../model/attribute.ts";
import { UNKNOWN, type Value } from "../../model/value.ts";
import { configsOf } from "../compare/align.ts";
import { isPermuted, pairElements, type Partner } from "../compare/pairing.ts";
import { weightOf } from "../compare/weight.ts";
import type { Observed } from "../observed.ts";
import { elementKey, type Notes, notesOn } from "../state/private_state.ts";
import { notesOfParts } from "./reconcile_notes.ts";
import { elementAttribute, isConfigured, isRefresh, type Place, type Settled } from "./reconcile_place.ts";
import { reportChange, type Walk } from "./reconcile_walk.ts";

/** The key that the elements of a secret set share for their notes, since their digests must not be stored. */
const ANY_ELEMENT = "*";

/** The notes on the order of a list. */
type OrderNotes = Pick<Notes, "unordered" | "repaired">;

/** Reconciles a list or a set. */
export function reconcileArray(walk: Walk, type: CollectionType, place: Place): Settled {
  if (Array.isArray(place.planned)) return reconcilePlannedArray(walk, type, place, place.planned);
  return reconcileUnknownArray(walk, type, place);
}

/** The plan fixes the elements and their order. Each takes its unknown parts from its partner in the response. */
function reconcilePlannedArray(walk: Walk, type: CollectionType, place: Place, planned: Value[]): Settled {
  const prior = priorElements(place);
  const observed = place.observed as Observed[] | undefined;
  const inPrior = pairElements(type.element, planned, prior, { against: "state" });
  const inResponse = observed ? pairElements(type.element, planned, observed, { against: "response" }) : [];
  if (observed) {
    const hasOtherElements = observed.length !== planned.length || inResponse.includes(undefined);
    if (hasOtherElements) reportChange(walk, place);
  }

  const attribute = arrayElementAttribute(type, place);
  const configs = configsOf(type, place.config ?? null, planned);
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
      notes: priorNotes(type, place, priorIndex),
      path: [...place.path, index],
    });
  });

  const order = orderAfterWrite(type, place, { inPrior, inResponse });
  // Some servers echo the order of a write and sort on reading, so a write that restores an order is read back.
  if (order.repaired) walk.incomplete = true;
  return assemble(type, place, elements, order);
}

/** What a write shows of whether the server keeps the order of a list. */
function orderAfterWrite(
  type: CollectionType,
  { notes }: Place,
  { inPrior, inResponse }: Record<"inPrior" | "inResponse", (Partner | undefined)[]>,
): OrderNotes {
  if (type.kind !== "list") return {};
  if (notes?.unordered || isPermuted(inResponse)) return { unordered: 1 };
  if (notes?.repaired || isPermuted(inPrior)) return { repaired: 1 };
  return {};
}

/** The response decides the elements. Each takes what the response does not tell from its partner in prior state. */
function reconcileUnknownArray(walk: Walk, type: CollectionType, place: Place): Settled {
  const prior = priorElements(place);
  const observed = place.observed as Observed[];
  const priorIndexes = new Map<number, number>();
  pairElements(type.element, prior, observed, { against: "response" }).forEach((partner, priorIndex) => {
    if (partner) priorIndexes.set(partner.index, priorIndex);
  });

  const unordered = place.notes?.unordered;
  const indexes = [...observed.keys()];
  if (unordered) {
    // This server's order means nothing, so known elements keep the order of state, and new ones come last.
    const rank = (index: number): number => priorIndexes.get(index) ?? prior.length + index;
    indexes.sort((a, b) => rank(a) - rank(b));
  }

  const attribute = arrayElementAttribute(type, place);
  const elements = indexes.map((index, position) => {
    const priorIndex = priorIndexes.get(index);
    return walk.visit({
      attribute,
      prior: priorIndex === undefined ? undefined : prior[priorIndex],
      planned: UNKNOWN,
      observed: observed[index],
      config: isRefresh(place) ? undefined : null,
      notes: priorNotes(type, place, priorIndex),
      path: [...place.path, position],
    });
  });

  // A mask with no known value behind it leaves a null. An array with such holes is worse than the prior one.
  const hasHole = elements.some(({ value }, position) => value === null && observed[indexes[position]] !== null);
  if (hasHole) return { value: place.prior ?? null, notes: place.notes };
  return assemble(type, place, elements, type.kind === "list" ? { unordered } : {});
}

function priorElements({ prior }: Place): Value[] {
  return Array.isArray(prior) ? prior : [];
}

/** An element cannot be unset, so it is never optional. */
function arrayElementAttribute(type: CollectionType, array: Place): Attribute {
  return { ...elementAttribute(array, type, ""), optional: false, required: isConfigured(array) };
}

function notesKey(type: CollectionType, array: Place, element: Value, index: number): string {
  const isSecretSet = type.kind === "set" && array.attribute.secret;
  return isSecretSet ? ANY_ELEMENT : elementKey(type, element, index);
}

/** The notes on the element that prior state has at `index`. */
function priorNotes(type: CollectionType, array: Place, index: number | undefined): Notes | undefined {
  if (index === undefined) return undefined;
  const element = priorElements(array)[index] ?? null;
  return notesOn(array.notes, notesKey(type, array, element, index));
}

/** The array of `elements`, with their notes filed under the keys by which the next run will look for them. */
function assemble(type: CollectionType, array: Place, elements: Settled[], order: OrderNotes): Settled {
  const filed = new Map<string, Notes>();
  elements.forEach(({ value, notes }, index) => {
    if (!notes) return;
    const key = notesKey(type, array, value, index);
    filed.set(key, key === ANY_ELEMENT ? fullerNotes(filed.get(key), notes) : notes);
  });
  return { value: elements.map(({ value }) => value), notes: notesOfParts(filed, order) };
}

/** One element's notes stand for all of a secret set: those that say most, and the later of equals. */
function fullerNotes(earlier: Notes | undefined, later: Notes): Notes {
  if (earlier && weightOf(earlier) > weightOf(later)) return earlier;
  return later;
}
