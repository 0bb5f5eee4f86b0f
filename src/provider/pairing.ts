/** Finds which element of one array is which element of another, in about linear time. */
import { type Attribute, isConfigurable, type Type } from "../model/attribute.ts";
import { isJsonObject, own } from "../model/json.ts";
import { hasUnknown, isValueObject, member, UNKNOWN, type Value } from "../model/value.ts";
import { isEmpty } from "./blank.ts";
import { fingerprint, type Selection } from "./fingerprint.ts";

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
  if (!("element" in type) || type.element.kind !== "object") return hasUnknown(value) ? undefined : true;
  const parts = Object.values(value).map((item: Value) => configured(type.element, item, comparable));
  return parts.length && parts.every((part) => part !== undefined) ? parts.reduce(intersect) : undefined;
}

/**
 * For each of `wanted`, its partner in `have`: by identifier, else by configured fields, else by a natural key, else
 * whatever is left, in order. Duplicates pair in order. With `remote`, `have` is a response, which lacks secrets.
 */
export function pairElements(
  type: Type,
  wanted: readonly Value[],
  have: readonly unknown[],
  remote: boolean,
): (Partner | undefined)[] {
  const partners: (Partner | undefined)[] = wanted.map(() => undefined);
  const free = new Set(have.keys());
  const open = (): number[] => [...wanted.keys()].filter((index) => !partners[index]);
  const pass = (indexes: number[], selection: Selection, loose: boolean): void => {
    const waiting = indexes.filter((index) => !partners[index]);
    if (!waiting.length || !free.size) return;
    const buckets = Map.groupBy([...free].reverse(), (index) => fingerprint(type, have[index], selection, loose));
    for (const index of waiting) {
      const found = buckets.get(fingerprint(type, wanted[index], selection, loose))?.pop();
      if (found === undefined) continue;
      partners[index] = { index: found, sure: true };
      free.delete(found);
    }
  };
  const attributes = type.kind === "object" ? type.attributes : [];
  const holds = (value: unknown, { name, type }: Attribute): boolean => {
    const item: unknown = isJsonObject(value) ? own(value, name) : undefined;
    return item !== UNKNOWN && !isEmpty(type, item);
  };
  const named = (names: string[]): Attribute | undefined =>
    names.map((name) => attributes.find((one) => one.name === name && !one.secret)).find(Boolean);
  const byKey = (key: Attribute | undefined): void => {
    if (key) pass(open().filter((index) => holds(wanted[index], key)), { [key.name]: true }, true);
  };

  const identifier = named(IDENTIFIERS);
  byKey(identifier);

  const comparable = (attribute: Attribute): boolean => !remote || Boolean(attribute.readable && !attribute.secret);
  const selections = open().map((index) => ({ index, selection: configured(type, wanted[index], comparable) }));
  const groups = [...Map.groupBy(selections, ({ selection }) => JSON.stringify(selection) ?? "")]
    .sort(([, a], [, b]) => b.length - a.length).slice(0, MAX_SELECTIONS)
    // An element that sets more fields chooses first, or a vaguer one could take its partner.
    .sort(([a], [b]) => b.length - a.length);
  for (const loose of [false, true]) {
    for (const [, group] of groups) {
      const { selection } = group[0];
      if (selection) pass(group.map(({ index }) => index), selection, loose);
    }
  }

  byKey(
    named(NATURAL_KEYS) ??
      attributes.find((one) => (one.required || one.notNull) && one.type.kind === "string" && !one.secret),
  );

  const left = [...free];
  for (const [turn, index] of open().slice(0, left.length).entries()) {
    const isOther = identifier && isValueObject(wanted[index]) && holds(wanted[index], identifier) &&
      holds(have[left[turn]], identifier);
    if (!isOther) partners[index] = { index: left[turn], sure: false };
  }
  return partners;
}

/** Whether the sure partners stand in another order. */
export function isPermuted(partners: readonly (Partner | undefined)[]): boolean {
  const order = partners.flatMap((partner) => partner?.sure ? [partner.index] : []);
  return order.some((index, turn) => turn > 0 && index < order[turn - 1]);
}
