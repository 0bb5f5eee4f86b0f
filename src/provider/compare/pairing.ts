/** Finds which element of one array is which element of another, in about linear time. */
import { isJsonObject, own } from "../../base/json.ts";
import { type Attribute, isCollection, isConfigurable, type Type } from "../../model/attribute.ts";
import { hasUnknown, member, UNKNOWN, type Value } from "../../model/value.ts";
import { cheapestAssignment } from "./assignment.ts";
import { isEmpty } from "./empty.ts";
import { fingerprint, type Selection } from "./fingerprint.ts";
import { difference, type Traits, traitsOf } from "./similarity.ts";

/** Up to this many elements are compared each with each. More are first paired by their fingerprints. */
const MAX_COMPARED = 32;

/** Each distinct set of configured fields costs a pass, so only this many get one. */
const MAX_SELECTIONS = 64;

const IDENTIFIERS = ["id", "uuid", "uid"];
const NATURAL_KEYS = ["key", "name", "slug", "code", "label"];

/** The other array's element. It is not `sure` when it was only what was left over. */
export interface Partner {
  index: number;
  sure: boolean;
}

function intersect(a: Selection, b: Selection): Selection {
  if (a === true || b === true) return a === true ? b : a;
  const shared = Object.keys(a).filter((name) => Object.hasOwn(b, name));
  return Object.fromEntries(shared.map((name) => [name, intersect(a[name], b[name])]));
}

/** The parts of `value` that a user can set, that are known, and that `comparable` lets through. */
function configured(type: Type, value: Value, comparable: (attribute: Attribute) => boolean): Selection | undefined {
  if (value === null || value === UNKNOWN) return undefined;
  if (type.kind === "object") {
    const selection: Selection = {};
    for (const attribute of type.attributes.filter((one) => isConfigurable(one) && comparable(one))) {
      const inner = configured(attribute.type, member(value, attribute.name), comparable);
      if (inner) selection[attribute.name] = inner;
    }
    return selection;
  }
  if (!isCollection(type) || type.element.kind !== "object") return hasUnknown(value) ? undefined : true;
  const parts = Object.values(value).map((item: Value) => configured(type.element, item, comparable));
  return parts.length && parts.every((part) => part !== undefined) ? parts.reduce(intersect) : undefined;
}

/** The state of one pairing. */
class Pairing {
  readonly partners: (Partner | undefined)[];
  readonly #free: Set<number>;
  readonly #attributes: Attribute[];

  constructor(
    readonly type: Type,
    readonly wanted: readonly Value[],
    readonly have: readonly unknown[],
    readonly remote: boolean,
  ) {
    this.partners = wanted.map(() => undefined);
    this.#free = new Set(have.keys());
    this.#attributes = type.kind === "object" ? type.attributes.filter(({ secret }) => !secret) : [];
  }

  run(): void {
    const identifier = this.#named(IDENTIFIERS);
    const naturalKey = this.#named(NATURAL_KEYS) ??
      this.#attributes.find(({ required, notNull, type }) => (required || notNull) && type.kind === "string");
    this.#byKey(identifier);
    if (this.#isLarge()) this.#byFields();
    if (this.#isLarge()) this.#byKey(naturalKey);
    const [open, free] = [this.#open(), [...this.#free]];
    const guesses = this.#isLarge()
      ? open.map((_, turn) => turn < free.length ? { index: free[turn], sure: false } : undefined)
      : this.#byLikeness(open, free, naturalKey);
    open.forEach((index, turn) => {
      const guess = guesses[turn];
      const isOther = guess && !guess.sure && this.#keyOf(this.wanted[index], identifier) &&
        this.#keyOf(this.have[guess.index], identifier);
      if (!isOther) this.partners[index] = guess;
    });
  }

  #open(): number[] {
    return [...this.wanted.keys()].filter((index) => !this.partners[index]);
  }

  #isLarge(): boolean {
    return Math.max(this.#open().length, this.#free.size) > MAX_COMPARED;
  }

  #named(names: string[]): Attribute | undefined {
    return names.map((name) => this.#attributes.find((attribute) => attribute.name === name)).find(Boolean);
  }

  /** The text of the attribute `key` in `element`; empty when it has no known value. */
  #keyOf(element: unknown, key: Attribute | undefined): string {
    const item: unknown = key && isJsonObject(element) ? own(element, key.name) : undefined;
    return !key || item === UNKNOWN || isEmpty(key.type, item) ? "" : fingerprint(key.type, item, { loose: true });
  }

  /** Pairs those of `indexes` whose selected parts equal those of a free element. With `alone`, duplicates wait. */
  #pass(indexes: number[], selection: Selection, loose: boolean, alone = false): void {
    const print = (list: readonly unknown[]) => (index: number): string =>
      fingerprint(this.type, list[index], { selection, loose });
    const waiting = Map.groupBy(indexes.filter((index) => !this.partners[index]), print(this.wanted));
    if (!waiting.size) return;
    const buckets = Map.groupBy(this.#free, print(this.have));
    for (const [text, group] of waiting) {
      const found = buckets.get(text) ?? [];
      if (alone && (group.length > 1 || found.length > 1)) continue;
      found.slice(0, group.length).forEach((index, turn) => {
        this.partners[group[turn]] = { index, sure: true };
        this.#free.delete(index);
      });
    }
  }

  #byKey(key: Attribute | undefined): void {
    if (key) {
      this.#pass(
        this.#open().filter((index) => this.#keyOf(this.wanted[index], key)),
        { [key.name]: true },
        true,
        true,
      );
    }
  }

  #byFields(): void {
    const comparable = (attribute: Attribute): boolean =>
      !this.remote || Boolean(attribute.readable && !attribute.secret);
    const selections = this.#open().map((index) => ({
      index,
      selection: configured(this.type, this.wanted[index], comparable),
    }));
    const groups = [...Map.groupBy(selections, ({ selection }) => JSON.stringify(selection) ?? "")]
      .sort(([, a], [, b]) => b.length - a.length).slice(0, MAX_SELECTIONS)
      // An element that sets more fields chooses first, or a vaguer one could take its partner.
      .sort(([a], [b]) => b.length - a.length);
    for (const loose of [false, true]) {
      for (const [, group] of groups) {
        const { selection } = group[0];
        if (selection) this.#pass(group.map(({ index }) => index), selection, loose);
      }
    }
  }

  /** The pairing in which the elements differ least, all told. */
  #byLikeness(open: number[], free: number[], key: Attribute | undefined): (Partner | undefined)[] {
    if (!open.length || !free.length) return [];
    // With one element on each side there is no other to mistake it for, unless it has an identity of its own.
    const isAlone = this.wanted.length === 1 && this.have.length === 1;
    if (isAlone && !this.#named(IDENTIFIERS)) return [{ index: 0, sure: true }];
    const describe = (element: unknown): { traits: Traits; key: string } => ({
      traits: traitsOf(this.type, element, this.remote),
      key: this.#keyOf(element, key),
    });
    const others = free.map((index) => describe(this.have[index]));
    const table = open.map((index) => describe(this.wanted[index])).map((mine, row) =>
      others.map((other, column) => {
        const { lacks, adds, fine } = difference(mine.traits, other.traits);
        const isKeyed = mine.key !== "" && mine.key === other.key;
        const rank = !lacks ? (adds ? 2 : 0) : isKeyed ? 4 : 5;
        return { sure: rank < 5, cost: rank * 1e12 + lacks * 1e10 + adds * 1e7 + fine * 1e4 + (row - column) ** 2 };
      })
    );
    return cheapestAssignment(table.map((row) => row.map(({ cost }) => cost)))
      .map((column, row) => column === undefined ? undefined : { index: free[column], sure: table[row][column].sure });
  }
}

/**
 * For each of `wanted`, its partner in `have`: by identifier, else by configured fields, else by a natural key, else the
 * likest of what is left. Duplicates pair in order. With `remote`, `have` is a response, which lacks secrets.
 */
export function pairElements(
  type: Type,
  wanted: readonly Value[],
  have: readonly unknown[],
  { against }: { against: "state" | "response" },
): (Partner | undefined)[] {
  const pairing = new Pairing(type, wanted, have, against === "response");
  if (wanted.length && have.length) pairing.run();
  return pairing.partners;
}

/** Whether the sure partners stand in another order. */
export function isPermuted(partners: readonly (Partner | undefined)[]): boolean {
  const order = partners.flatMap((partner) => partner?.sure ? [partner.index] : []);
  return order.some((index, turn) => turn > 0 && index < order[turn - 1]);
}
