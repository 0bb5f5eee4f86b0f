/** What it costs to take two elements for the same one. Pairing by similarity looks for the least total cost. */
import type { Difference } from "./similarity.ts";

/** A wanted element and an element of the other array, as a possible pair. */
export interface Candidate {
  difference: Difference;
  /** Both have the same natural key, such as a `name`. */
  sharesKey: boolean;
  /** How many places apart the two stand, among the elements that are still unpaired. */
  distance: number;
}

/** The kinds of match, best first. Ranks add up over all pairs, so their gaps say what one pair may cost the others. */
const MATCH_RANKS = {
  /** The same settable values. */
  equal: 0,
  /** All the wanted values and more, as when the server fills in defaults. */
  extended: 2,
  /** Other values under the same natural key: the element was edited. */
  edited: 4,
  /** Nothing says that the two are one element. */
  unrelated: 5,
};

function matchOf({ difference, sharesKey }: Candidate): keyof typeof MATCH_RANKS {
  if (difference.lacks > 0) return sharesKey ? "edited" : "unrelated";
  return difference.adds > 0 ? "extended" : "equal";
}

interface Criterion {
  name: string;
  /** How badly the candidate does. Zero is best. */
  measure(candidate: Candidate): number;
  weight: number;
}

/**
 * Most important first. Each weight is 100 to 10,000 times the next, so a later criterion only breaks ties unless
 * elements differ in that many values. All are whole numbers, which a double adds exactly.
 */
const CRITERIA: readonly Criterion[] = [
  { name: "kind of match", weight: 1e12, measure: (candidate) => MATCH_RANKS[matchOf(candidate)] },
  { name: "wanted values that are missing", weight: 1e10, measure: ({ difference }) => difference.lacks },
  { name: "values that were not wanted", weight: 1e7, measure: ({ difference }) => difference.adds },
  { name: "spelling, order, secrets and read-only values", weight: 1e4, measure: ({ difference }) => difference.fine },
  // Squared, so that duplicates pair in order: two short moves cost less than a long one.
  { name: "distance", weight: 1, measure: ({ distance }) => distance ** 2 },
];

/** The cost of pairing the two elements of `candidate`. It is zero for equal elements in the same place. */
export function costOf(candidate: Candidate): number {
  let cost = 0;
  for (const { weight, measure } of CRITERIA) cost += weight * measure(candidate);
  return cost;
}

/** Whether anything says that the two are one element, besides that they were left over. */
export function isSureMatch(candidate: Candidate): boolean {
  return matchOf(candidate) !== "unrelated";
}
