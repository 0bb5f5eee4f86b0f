/** Reads a response through its shape. Pure. */
import { transform, transformEach, tryTransform } from "../../base/jq.ts";
import { canonicalJson, isJsonObject, type Json, own } from "../../base/json.ts";
import type { Field, ObjectShape, Shape, Slot, UnionShape } from "../../model/mapping.ts";
import { type Seen, type SeenObject, TIES } from "../observed.ts";
import { bestVariants } from "./variant.ts";

/** How to read one response. */
export interface DecodeOptions {
  /** A write may answer with part of the object, so what it leaves out is not known to be gone. */
  partial: boolean;
  /** Chooses the entity among the items of an array. */
  pick(items: SeenObject[]): SeenObject | undefined;
  /** Has the last word on what the response says. */
  refine?(seen: SeenObject): SeenObject;
  /** A jq program that fails is passed over. */
  lenient?: boolean;
}

/** What a response says. */
export interface Decoded {
  seen: SeenObject;
  /** The wire paths of unions that hold no known variant. */
  unrecognised: string[];
}

/** A response whose outline is not that of the document. */
export class ShapeError extends Error {
  override name = "ShapeError";
}

function kindOf(json: Json): string {
  return json === null
    ? "null"
    : Array.isArray(json)
    ? "an array"
    : isJsonObject(json)
    ? "an object"
    : "a single value";
}

function put(root: SeenObject, path: string[], value: Seen): void {
  let holder = root;
  for (const name of path.slice(0, -1)) {
    const next = own(holder, name);
    holder = holder[name] = isJsonObject(next) ? next : {};
  }
  holder[path[path.length - 1]] = value;
}

class Decoder {
  readonly unrecognised: string[] = [];
  readonly aliased: [string[], Seen][] = [];

  constructor(readonly options: DecodeOptions) {}

  /** Puts what `json` says into `into`, under the slot's attribute or dissolved. */
  slot(slot: Slot & Partial<Field>, received: Json | undefined, into: SeenObject, where: string): void {
    const { shape, attribute } = slot;
    if (shape.kind === "const") return;
    const json = this.#transformed(shape, received);
    if (json === undefined && this.options.partial) return;
    if (attribute === undefined) return this.#dissolved(shape, json ?? null, into, where, Boolean(slot.required));
    const seen = this.#value(shape, json === undefined ? slot.default ?? null : json, where);
    // Two fields may share an attribute; one that has a value is not undone by one that has none.
    if (seen !== null || own(into, attribute) === undefined) into[attribute] = seen;
    for (const path of seen === null ? [] : slot.aliases ?? []) this.aliased.push([path, seen]);
  }

  #transformed({ jq }: Shape, json: Json | undefined): Json | undefined {
    return (this.options.lenient ? tryTransform : transform)(jq, json);
  }

  /** The items of an array, without those for which their program gives nothing. */
  #items(shape: Shape, json: Json[]): Json[] {
    const items = this.options.lenient
      ? json.map((item) => tryTransform(shape.jq, item))
      : transformEach(shape.jq, json);
    return items.filter((item) => item !== undefined);
  }

  #dissolved(shape: Shape, json: Json, into: SeenObject, where: string, required: boolean): void {
    const expected = shape.kind === "single" ? "an array" : shape.kind === "object" ? "an object" : kindOf(json);
    if (json === null && !required) {
      if (shape.kind === "object") this.#object(shape, {}, into, where);
      if (shape.kind === "single") this.options.pick([]);
    } else if (kindOf(json) !== expected) {
      throw new ShapeError(`${where || "the body"} should be ${expected}, but is ${kindOf(json)}`);
    } else if (shape.kind === "single" && Array.isArray(json)) {
      const items = this.#items(shape.items, json).map((item, index) => {
        const seen: SeenObject = {};
        this.#dissolved(shape.items, item, seen, `${where}[${index}]`, false);
        return seen;
      });
      Object.assign(into, this.options.pick(items));
    } else if (shape.kind === "object") this.#object(shape, json, into, where);
    else if (shape.kind === "union") this.#union(shape, json, into, where);
  }

  /** JSON of the wrong type is passed on as it is, for the reconciler to convert or report. */
  #value(shape: Shape, json: Json, where: string): Seen {
    if (json === null) return null;
    if (shape.kind === "json") return canonicalJson(json);
    if (shape.kind === "array" && Array.isArray(json)) {
      const items = this.#items(shape.items, json).filter((item) => item !== null || shape.items.kind !== "object");
      return items.map((item, index) => this.#value(shape.items, item, `${where}[${index}]`));
    }
    if (shape.kind === "map" && isJsonObject(json)) {
      return Object.fromEntries(
        Object.entries(json).flatMap(([key, entry]) =>
          this.#items(shape.items, [entry]).map((item) => [key, this.#value(shape.items, item, `${where}.*`)])
        ),
      );
    }
    const seen: SeenObject = {};
    if (shape.kind === "union") this.#union(shape, json, seen, where);
    else if (shape.kind === "object" && isJsonObject(json)) this.#object(shape, json, seen, where);
    else return json;
    return seen;
  }

  #object(shape: ObjectShape, json: Json, into: SeenObject, where: string): void {
    if (!isJsonObject(json)) return;
    for (const field of shape.fields) {
      this.slot(field, own(json, field.wire), into, where ? `${where}.${field.wire}` : field.wire);
    }
    if (!shape.rest) return;
    const declared = new Set([...shape.fields.map(({ wire }) => wire), ...shape.ignored ?? []]);
    const rest = Object.entries(json).filter(([key]) => !declared.has(key));
    this.slot(shape.rest, rest.length ? Object.fromEntries(rest) : null, into, where);
  }

  #union(shape: UnionShape, json: Json, into: SeenObject, where: string): void {
    const best = bestVariants(shape, json);
    if (!best.length && !(isJsonObject(json) && !Object.keys(json).length)) this.unrecognised.push(where || "the body");
    for (const { attribute } of shape.variants) into[attribute] = null;
    for (const variant of best) this.slot(variant, json, into, where);
    if (best.length > 1) into[TIES] = best.map(({ attribute }) => attribute);
  }
}

/** What `json` says of the entity. Throws a `ShapeError` when the entity cannot be where it should, or a `JqError`. */
export function decodeResponse(slot: Slot, json: Json, options: DecodeOptions): Decoded {
  const decoder = new Decoder(options);
  const seen: SeenObject = {};
  decoder.slot({ ...slot, required: true }, json, seen, "");
  for (const [path, value] of decoder.aliased) put(seen, path, value);
  return { seen: options.refine?.(seen) ?? seen, unrecognised: decoder.unrecognised };
}
