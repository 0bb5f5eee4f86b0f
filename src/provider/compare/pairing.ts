/** Finds which element of one array is which element of another, in about linear time. */
import { isJsonObject, own } from "../../base/json.ts";
import type { Attribute, Type } from "../../model/attribute.ts";
import { IDENTIFIER_NAMES } from "../../model/identifier.ts";
import { UNKNOWN, type Value } from "../../model/value.ts";
import { cheapestAssignment } from "./assignment.ts";
import { isEmpty } from "./empty.ts";
import { fingerprint, type FingerprintOptions, type Selection } from "./fingerprint.ts";
import { type Candidate, costOf, isSureMatch } from "./pairing_cost.ts";
import { configuredParts } from "./selection.ts";
import { type Against, difference, type Expectation, type Traits, traitsOf } from "./similarity.ts";
import { weightOf } from "./weight.ts";

/** Up to this many elements are compared each with each. More are first paired by their fingerprints. */
const MAX_COMPARED = 32;

/** Each distinct set of configured fields costs a pass, so only this many get one. */
const MAX_SELECTIONS = 64;

/** The names of a value that users choose to tell elements apart, likeliest first. */
const NATURAL_KEY_NAMES = ["key", "name", "slug", "code", "label"];

/** The other array's element. It is not `sure` when it was only what was left over. */
export interface Partner {
  index: number;
  sure: boolean;
}

/** A pairing in progress. */
interface Pairing extends Expectation {
  readonly type: Type;
  readonly wanted: readonly Value[];
  readonly have: readonly unknown[];
  readonly against: Against;
  /** The element's attribute that the server issues, such as `id`. */
  readonly identifier: Attribute | undefined;
  /** The element's attribute that the user chooses, such as `name`. */
  readonly naturalKey: Attribute | undefined;
  /** For each of `wanted`, its partner so far. */
  readonly partners: (Partner | undefined)[];
  /** The indexes in `have` that are not yet taken. */
  readonly free: Set<number>;
}

/**
 * For each of `wanted`, its partner in `have`: by identifier, else the most similar. Long arrays first pair by
 * configured fields and by a natural key, which is faster. Duplicates pair in order.
 *
 * @example
 * ```ts
 * pairElements({ kind: "string" }, ["a", "b"], ["B", "a"], { against: "response" });
 * // [{ index: 1, sure: true }, { index: 0, sure: true }]
 * ```
 */
export function pairElements(
  type: Type,
  wanted: readonly Value[],
  have: readonly unknown[],
  { against, complete }: { against: Against } & Expectation,
): (Partner | undefined)[] {
  const partners: (Partner | undefined)[] = wanted.map(() => undefined);
  if (wanted.length === 0 || have.length === 0) return partners;

  const { identifier, naturalKey } = keyAttributes(type);
  const free = new Set(have.keys());
  const pairing = { type, wanted, have, against, complete, identifier, naturalKey, partners, free };
  pairByKey(pairing, identifier);
  pairLookAlikes(pairing, naturalKey);
  if (hasTooManyToCompare(pairing)) pairByConfiguredFields(pairing);
  if (hasTooManyToCompare(pairing)) pairByKey(pairing, naturalKey);
  pairLeftovers(pairing);
  return partners;
}

/** Whether the sure partners stand in another order. */
export function isPermuted(partners: readonly (Partner | undefined)[]): boolean {
  const order = partners.flatMap((partner) => partner?.sure ? [partner.index] : []);
  return order.some((index, turn) => turn > 0 && index < order[turn - 1]);
}

/** The attributes that tell elements of `type` apart. A secret cannot, since responses mask it. */
function keyAttributes(type: Type): Pick<Pairing, "identifier" | "naturalKey"> {
  const attributes = type.kind === "object" ? type.attributes.filter(({ secret }) => !secret) : [];
  return {
    identifier: firstNamed(attributes, IDENTIFIER_NAMES),
    naturalKey: firstNamed(attributes, NATURAL_KEY_NAMES) ?? attributes.find(isMandatoryString),
  };
}

function firstNamed(attributes: Attribute[], names: readonly string[]): Attribute | undefined {
  for (const name of names) {
    const found = attributes.find((attribute) => attribute.name === name);
    if (found) return found;
  }
  return undefined;
}

function isMandatoryString({ required, notNull, type }: Attribute): boolean {
  return Boolean(required || notNull) && type.kind === "string";
}

/** The fingerprint of the attribute `key` in `element`, or "" when it has no known value. */
function keyText(element: unknown, key: Attribute | undefined, options: FingerprintOptions = {}): string {
  if (!key || !isJsonObject(element)) return "";
  const value: unknown = own(element, key.name);
  if (value === UNKNOWN || isEmpty(key.type, value)) return "";
  return fingerprint(key.type, value, options);
}

/** The indexes in `wanted` that have no partner yet. */
function unpaired({ wanted, partners }: Pairing): number[] {
  return [...wanted.keys()].filter((index) => !partners[index]);
}

function hasTooManyToCompare(pairing: Pairing): boolean {
  return pairing.free.size > MAX_COMPARED || unpaired(pairing).length > MAX_COMPARED;
}

/** The indexes in `wanted` that have no partner yet, and have a value for `key`. */
function unpairedWith(pairing: Pairing, key: Attribute): number[] {
  return unpaired(pairing).filter((index) => keyText(pairing.wanted[index], key) !== "");
}

/** Pairs elements that have the same value for `key`: exactly if they can, else up to normalising. */
function pairByKey(pairing: Pairing, key: Attribute | undefined): void {
  if (!key) return;
  const selection: Selection = { [key.name]: true };
  pairUnique(pairing, unpairedWith(pairing, key), { selection });
  // A server does not respell what it issued, so `Ab3x` and `aB3x` are two elements.
  const mayBeIssued = key === pairing.identifier && key.computed;
  if (!mayBeIssued) pairUnique(pairing, unpairedWith(pairing, key), { selection, loose: true });
}

/** Pairs, by their exact spelling, elements whose keys are alike but for what servers normalise. Similarity cannot. */
function pairLookAlikes(pairing: Pairing, key: Attribute | undefined): void {
  if (!key) return;
  const { wanted, have, free } = pairing;
  const looseKey = (element: unknown): string => keyText(element, key, { loose: true });
  const others = Map.groupBy([...free].map((index) => have[index]), looseKey);
  const lookAlikes = unpairedWith(pairing, key).filter((index) => {
    const spellings = others.get(looseKey(wanted[index]))?.map((other) => keyText(other, key));
    return new Set(spellings).size > 1;
  });
  pairUnique(pairing, lookAlikes, { selection: { [key.name]: true } });
}

/** Pairs the elements at `indexes` by fingerprint. One that several elements share identifies none of them. */
function pairUnique(pairing: Pairing, indexes: number[], options: FingerprintOptions): void {
  for (const group of equalGroups(pairing, indexes, options)) {
    if (group.wanted.length === 1 && group.have.length === 1) pairInOrder(pairing, group);
  }
}

/** Pairs each element with one that agrees in all that it configures: exactly if it can, else up to normalising. */
function pairByConfiguredFields(pairing: Pairing): void {
  const passes = selectionPasses(pairing);
  for (const loose of [false, true]) {
    for (const { selection, indexes } of passes) {
      if (!selection) continue;
      const waiting = indexes.filter((index) => !pairing.partners[index]);
      for (const group of equalGroups(pairing, waiting, { selection, loose })) pairInOrder(pairing, group);
    }
  }
}

/** Wanted elements that configure the same fields. */
interface SelectionPass {
  selection: Selection | undefined;
  indexes: number[];
}

function selectionPasses(pairing: Pairing): SelectionPass[] {
  const passes = new Map<string | undefined, SelectionPass>();
  for (const index of unpaired(pairing)) {
    const selection = configuredParts(pairing.type, pairing.wanted[index], pairing.against);
    const key = JSON.stringify(selection);
    const pass = passes.get(key) ?? { selection, indexes: [] };
    pass.indexes.push(index);
    passes.set(key, pass);
  }
  const commonestFirst = [...passes.values()].sort((a, b) => b.indexes.length - a.indexes.length);
  const affordable = commonestFirst.slice(0, MAX_SELECTIONS);
  // An element that sets more fields chooses first, or a vaguer one could take its partner.
  return affordable.sort((a, b) => weightOf(b.selection) - weightOf(a.selection));
}

/** Indexes on both sides whose elements have one fingerprint. */
interface EqualGroup {
  wanted: number[];
  have: number[];
}

/** Groups the wanted elements at `indexes` by fingerprint, each group with the free elements that have the same. */
function equalGroups(pairing: Pairing, indexes: number[], options: FingerprintOptions): EqualGroup[] {
  if (indexes.length === 0) return [];
  const { type, wanted, have, free } = pairing;
  const wantedByText = Map.groupBy(indexes, (index) => fingerprint(type, wanted[index], options));
  const freeByText = Map.groupBy(free, (index) => fingerprint(type, have[index], options));
  return Array.from(wantedByText, ([text, group]) => ({ wanted: group, have: freeByText.get(text) ?? [] }));
}

function pairInOrder(pairing: Pairing, { wanted, have }: EqualGroup): void {
  const pairs = Math.min(wanted.length, have.length);
  for (let turn = 0; turn < pairs; turn++) {
    pairing.partners[wanted[turn]] = { index: have[turn], sure: true };
    pairing.free.delete(have[turn]);
  }
}

/** Pairs what is left by similarity or, when there is still too much to compare, by position. */
function pairLeftovers(pairing: Pairing): void {
  const open = unpaired(pairing);
  const free = [...pairing.free];
  if (open.length === 0 || free.length === 0) return;
  const proposals = hasTooManyToCompare(pairing)
    ? free.map((index) => ({ index, sure: false }))
    : mostSimilar(pairing, open, free);
  open.forEach((index, turn) => {
    const partner = proposals[turn];
    if (!partner) return;
    // Two elements that each have an identifier did not pair by it, so a mere guess does not make them one.
    if (!partner.sure && areBothIdentified(pairing, index, partner)) return;
    pairing.partners[index] = partner;
  });
}

function areBothIdentified({ wanted, have, identifier }: Pairing, index: number, partner: Partner): boolean {
  return keyText(wanted[index], identifier) !== "" && keyText(have[partner.index], identifier) !== "";
}

/** For each of `open`, its partner among `free` in the pairing whose elements differ least, all told. */
function mostSimilar(pairing: Pairing, open: number[], free: number[]): (Partner | undefined)[] {
  const { type, wanted, have, against, identifier, naturalKey } = pairing;
  // With one element on each side there is no other to mistake it for, unless it has an identity of its own.
  if (wanted.length === 1 && have.length === 1 && !identifier) return [{ index: 0, sure: true }];

  const describe = (element: unknown, side = { isObserved: false }): { traits: Traits; key: string } => ({
    traits: traitsOf(type, element, against, side),
    key: keyText(element, naturalKey, { loose: naturalKey !== identifier }),
  });
  const rows = open.map((index) => describe(wanted[index]));
  const columns = free.map((index) => describe(have[index], { isObserved: against === "response" }));
  const candidates = rows.map((mine, row) =>
    columns.map((other, column): Candidate => ({
      difference: difference(mine.traits, other.traits, pairing),
      sharesKey: mine.key !== "" && mine.key === other.key,
      distance: Math.abs(row - column),
    }))
  );
  const costs = candidates.map((row) => row.map(costOf));
  return cheapestAssignment(costs).map((column, row) => {
    if (column === undefined) return undefined;
    return { index: free[column], sure: isSureMatch(candidates[row][column]) };
  });
}
