/** How much two elements differ, for those that no key tells apart. */
import { isJsonObject, own, tryParseJson } from "../../base/json.ts";
import { isCollection, isConfigurable, type ObjectType, type Type } from "../../model/attribute.ts";
import { UNKNOWN } from "../../model/value.ts";
import { isEmpty } from "./empty.ts";
import { fingerprint } from "./fingerprint.ts";

/** A `main` trait is a settable value that is no secret, up to tidying and order. A `fine` one only breaks ties. */
export interface Traits {
  main: Map<string, number>;
  fine: Map<string, number>;
}

/** How `have` differs from `wanted`. */
export interface Difference {
  /** Main traits that it lacks. */
  lacks: number;
  /** Main traits that it has besides. */
  adds: number;
  fine: number;
}

const JSON_TEXT: Type = { kind: "string" };

function count(traits: Map<string, number>, trait: string): void {
  traits.set(trait, (traits.get(trait) ?? 0) + 1);
}

/** The settable scalars directly in `element`, as one text. */
function settable({ attributes }: ObjectType, element: unknown, remote: boolean): string {
  return attributes.map((attribute) => {
    const { name, type, secret, readable } = attribute;
    const item: unknown = isJsonObject(element) ? own(element, name) : undefined;
    const counts = isConfigurable(attribute) && !secret && (readable || !remote) && typeof item !== "object";
    return counts && item !== UNKNOWN ? fingerprint(type, item, { loose: true }) : "";
  }).join();
}

/** The traits of `value`. With `remote` it is compared with a response, in which a secret is at most present. */
export function traitsOf(type: Type, value: unknown, remote: boolean): Traits {
  const traits: Traits = { main: new Map(), fine: new Map() };
  const json = (item: unknown, path: string, into: Map<string, number>): void => {
    if (!Array.isArray(item) && !isJsonObject(item)) return count(into, `${path}=${fingerprint(JSON_TEXT, item)}`);
    for (const [key, inner] of Object.entries(item)) json(inner, `${path}/${key}`, into);
  };
  // `path` has no list indexes, and `place` has them.
  const walk = (type: Type, item: unknown, path: string, place: string, into: Map<string, number>): void => {
    if (item === UNKNOWN || item === null || item === undefined) return;
    if (type.kind === "object") {
      for (const attribute of isJsonObject(item) ? type.attributes : []) {
        const { name, secret, readable, variant } = attribute;
        const inner = own(item as Record<string, unknown>, name) ?? null;
        if (inner === null || inner === UNKNOWN || attribute.hidden || remote && !readable) continue;
        if (variant) count(into, `${path}.${name}`);
        if (remote && secret) count(traits.fine, `${path}.${name}`);
        else {walk(
            attribute.type,
            inner,
            `${path}.${name}`,
            `${place}.${name}`,
            isConfigurable(attribute) && !secret ? into : traits.fine,
          );}
      }
    } else if (isCollection(type)) {
      for (const [key, inner] of typeof item === "object" ? Object.entries(item) : []) {
        const step = type.kind === "map" ? `[${key}]` : "[]";
        count(into, path + step);
        // Main traits do not say which inner element they are in.
        if (type.element.kind === "object") count(traits.fine, path + step + settable(type.element, inner, remote));
        walk(type.element, inner, path + step, place + (type.kind === "set" ? step : `[${key}]`), into);
      }
    } else if (isEmpty(type, item)) {
      count(traits.fine, place);
    } else {
      if (type.format === "json") json(tryParseJson(String(item)), path, into);
      else count(into, `${path}=${fingerprint(type, item, { loose: true })}`);
      count(traits.fine, `${place}=${fingerprint(type, item)}`);
    }
  };
  walk(type, value, "", "", traits.main);
  return traits;
}

function surplus(a: Map<string, number>, b: Map<string, number>): number {
  let total = 0;
  for (const [trait, times] of a) total += Math.max(0, times - (b.get(trait) ?? 0));
  return total;
}

/** How `have` differs from `wanted`. */
export function difference(wanted: Traits, have: Traits): Difference {
  return {
    lacks: surplus(wanted.main, have.main),
    adds: surplus(have.main, wanted.main),
    fine: surplus(wanted.fine, have.fine) + surplus(have.fine, wanted.fine),
  };
}
