/** How much two elements differ, for those that no key tells apart. */
import { isJsonObject, own } from "../../base/json.ts";
import { isNumeric } from "../../base/number.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  isConfigurable,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import { UNKNOWN } from "../../model/value.ts";
import { isEmpty } from "./empty.ts";
import { jsonIn } from "./equivalence.ts";
import { fingerprint } from "./fingerprint.ts";
import { rounded } from "./rounding.ts";

/** What elements are compared with. A response lacks unreadable attributes, and at most shows that a secret is there. */
export type Against = "state" | "response";

/** How often each trait occurs. A trait is one fact about an element, as a text such as `.ports[]="80"`. */
type Counts = Map<string, number>;

/** The facts about one element. */
export interface Traits {
  /** Values that a user can set and that are no secret, whatever their order and however they are normalised. */
  main: Counts;
  /** What only breaks ties: exact spelling, order, secrets and read-only values. */
  fine: Counts;
  /** The exact paths of the scalars. One in a set may be both empty and filled. */
  scalars: Record<"empty" | "filled", Set<string>>;
}

/** How `have` differs from `wanted`. */
export interface Difference {
  /** Main traits that it lacks. */
  lacks: number;
  /** Main traits that it has besides. */
  adds: number;
  /** Fine traits that only one of the two has, and values where none was expected. */
  fine: number;
}

/** Where in an element traits are being collected. */
interface Cursor {
  against: Against;
  /** The element is one of a response, rather than one that is compared with a response. */
  isObserved: boolean;
  /** The path without list indexes: `.ports[]`. */
  path: string;
  /** The path with them: `.ports[0]`. */
  exactPath: string;
  /** Takes the values here: the main traits, or the fine ones below a secret or read-only attribute. */
  values: Counts;
  fine: Counts;
  scalars: Traits["scalars"];
}

/** Free-form JSON has no types, so its scalars are all compared as text. */
const JSON_SCALAR: Type = { kind: "string" };

/** The traits of `value`. Null and unknown parts have none. */
export function traitsOf(type: Type, value: unknown, against: Against, { isObserved = false } = {}): Traits {
  const traits: Traits = { main: new Map(), fine: new Map(), scalars: { empty: new Set(), filled: new Set() } };
  const { main, fine, scalars } = traits;
  collect(type, value, { against, isObserved, path: "", exactPath: "", values: main, fine, scalars });
  return traits;
}

/** What is known of the wanted elements. */
export interface Expectation {
  /** They have every value that the server last had, so it is not in the habit of filling in their nulls. */
  complete?: boolean;
}

/** How `have` differs from `wanted`. */
export function difference(wanted: Traits, have: Traits, expectation: Expectation = {}): Difference {
  const onlyInOne = surplus(wanted.fine, have.fine) + surplus(have.fine, wanted.fine);
  return {
    lacks: surplus(wanted.main, have.main),
    adds: surplus(have.main, wanted.main),
    fine: onlyInOne + unexpectedValues(wanted, have, expectation),
  };
}

/**
 * Decides whether `{ a: "x" }` is `{ a: "" }` or `{ a: null }`. A server that fills in values does so for the null.
 * Otherwise someone made the change, and it is taken for one to the `""`, where a plan will show it.
 */
function unexpectedValues(wanted: Traits, have: Traits, { complete }: Expectation): number {
  const gained = have.scalars.filled.difference(wanted.scalars.filled);
  const { empty } = wanted.scalars;
  return complete ? gained.difference(empty).size : gained.intersection(empty).size;
}

/** How many traits `a` has that `b` does not. */
function surplus(a: Counts, b: Counts): number {
  let total = 0;
  for (const [trait, times] of a) total += Math.max(0, times - (b.get(trait) ?? 0));
  return total;
}

function count(counts: Counts, trait: string): void {
  counts.set(trait, (counts.get(trait) ?? 0) + 1);
}

function hasKnownValue(value: unknown): boolean {
  return value !== UNKNOWN && value !== null && value !== undefined;
}

/** Whether both sides of the comparison can have `attribute`. */
function isOnBothSides(attribute: Attribute, against: Against): boolean {
  return against === "state" || Boolean(attribute.readable);
}

/** Whether the values of `attribute` are main traits. */
function isMain(attribute: Attribute): boolean {
  return isConfigurable(attribute) && !attribute.secret;
}

function collect(type: Type, value: unknown, cursor: Cursor): void {
  if (!hasKnownValue(value)) return;
  if (type.kind === "object") collectObject(type, value, cursor);
  else if (isCollection(type)) collectElements(type, value, cursor);
  else collectScalar(type, value, cursor);
}

function collectObject(type: ObjectType, object: unknown, cursor: Cursor): void {
  if (!isJsonObject(object)) return;
  const { against, fine } = cursor;
  for (const attribute of type.attributes) {
    const value = own(object, attribute.name);
    if (!hasKnownValue(value) || attribute.hidden || !isOnBothSides(attribute, against)) continue;
    const path = `${cursor.path}.${attribute.name}`;
    // The choice of a variant says something even when the variant is empty.
    if (attribute.variant) count(cursor.values, path);
    if (attribute.secret && against === "response") {
      collectSecret(attribute.type, value, { ...cursor, path });
      continue;
    }
    // An object may have nothing but what the server sets, and then only its presence tells it from none.
    if (attribute.type.kind === "object") count(fine, path);
    const exactPath = `${cursor.exactPath}.${attribute.name}`;
    const values = isMain(attribute) ? cursor.values : fine;
    collect(attribute.type, value, { ...cursor, path, exactPath, values });
  }
}

/** A response may hold a mask or a hash, so only the presence of a secret counts, and whether it is empty. */
function collectSecret(type: Type, value: unknown, { path, fine, isObserved }: Cursor): void {
  const isFilled = !isEmpty(type, value);
  // Servers return "" both for a secret that they withhold and for none, so it says nothing of which element this is.
  if (isObserved && !isFilled) return;
  count(fine, path);
  if (isFilled) count(fine, `${path} filled`);
}

function collectElements(type: CollectionType, collection: unknown, cursor: Cursor): void {
  if (typeof collection !== "object" || collection === null) return;
  const { against, values, fine } = cursor;
  for (const [key, element] of Object.entries(collection)) {
    const path = cursor.path + (type.kind === "map" ? `[${key}]` : "[]");
    const exactPath = cursor.exactPath + (type.kind === "set" ? "[]" : `[${key}]`);
    count(values, path);
    // Main traits do not say which inner element they are in, so a fine one says which values go together.
    if (type.element.kind === "object") count(fine, path + mainScalarsText(type.element, element, against));
    collect(type.element, element, { ...cursor, path, exactPath });
  }
}

/** The scalars directly in `element` that are main traits, as one text. */
function mainScalarsText({ attributes }: ObjectType, element: unknown, against: Against): string {
  const texts = attributes.map((attribute) => {
    if (!isMain(attribute) || !isOnBothSides(attribute, against)) return "";
    const value: unknown = isJsonObject(element) ? own(element, attribute.name) : undefined;
    if (value === UNKNOWN || typeof value === "object") return "";
    return fingerprint(attribute.type, value, { loose: true });
  });
  return texts.join();
}

function collectScalar(type: ScalarType, value: unknown, cursor: Cursor): void {
  const { path, exactPath, values, fine, scalars } = cursor;
  const isEmptyScalar = isEmpty(type, value);
  scalars[isEmptyScalar ? "empty" : "filled"].add(exactPath);
  // Servers add and drop empty values freely, so one only breaks ties.
  if (isEmptyScalar) {
    count(fine, exactPath);
    return;
  }
  if (type.format === "json") collectJson(jsonIn(type, value), path, values);
  else count(values, `${path}=${fingerprint(type, value, { loose: true })}`);
  count(fine, `${exactPath}=${fingerprint(type, value)}`);
}

/** Each scalar in free-form JSON is a trait of its own, so a key that the server adds does not hide the others. */
function collectJson(json: unknown, path: string, values: Counts): void {
  if (Array.isArray(json) || isJsonObject(json)) {
    for (const [key, inner] of Object.entries(json)) collectJson(inner, `${path}/${key.normalize("NFC")}`, values);
  } else {
    count(values, `${path}=${fingerprint(JSON_SCALAR, isNumeric(json) ? rounded(json) : json)}`);
  }
}
