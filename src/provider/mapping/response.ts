/** Reads a response through its mapping. Pure. */
import { transform, transformEach, tryTransform } from "../../base/jq.ts";
import { canonicalJson, isJsonObject, type Json, own } from "../../base/json.ts";
import type { Binding, Field, Mapping, ObjectMapping, UnionMapping } from "../../model/mapping.ts";
import { type Observed, type ObservedObject, TIES } from "../observed.ts";
import { bestVariants } from "./variant.ts";

/** How to read one response. */
export interface DecodeOptions {
  /** A write may answer with part of the object, so what it leaves out is not known to be gone. */
  partial: boolean;
  /** Chooses the entity among the items of an array. */
  pick(items: ObservedObject[]): ObservedObject | undefined;
  /** Has the last word on what the response says. */
  refine?(observed: ObservedObject): ObservedObject;
  /** A jq program that fails is passed over. */
  lenient?: boolean;
}

/** What a response says. */
export interface Decoded {
  observed: ObservedObject;
  /** The wire paths of unions that hold no known variant. */
  unrecognised: string[];
}

/** A response whose outline is not that of the document. */
export class ResponseMismatchError extends Error {
  override name = "ResponseMismatchError";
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

function put(root: ObservedObject, path: string[], value: Observed): void {
  let holder = root;
  for (const name of path.slice(0, -1)) {
    const next = own(holder, name);
    holder = holder[name] = isJsonObject(next) ? next : {};
  }
  holder[path[path.length - 1]] = value;
}

class Decoder {
  readonly unrecognised: string[] = [];
  readonly aliased: [string[], Observed][] = [];

  constructor(readonly options: DecodeOptions) {}

  /** Puts what `json` says into `into`, under the binding's attribute or dissolved. */
  binding(binding: Binding & Partial<Field>, received: Json | undefined, into: ObservedObject, where: string): void {
    const { mapping, attribute } = binding;
    if (mapping.kind === "const") return;
    const json = this.#transformed(mapping, received);
    if (json === undefined && this.options.partial) return;
    if (attribute === undefined) return this.#dissolved(mapping, json ?? null, into, where, Boolean(binding.required));
    const observed = this.#value(mapping, json === undefined ? binding.default ?? null : json, where);
    // Two fields may share an attribute; one that has a value is not undone by one that has none.
    if (observed !== null || own(into, attribute) === undefined) into[attribute] = observed;
    for (const path of observed === null ? [] : binding.aliases ?? []) this.aliased.push([path, observed]);
  }

  #transformed({ jq }: Mapping, json: Json | undefined): Json | undefined {
    return (this.options.lenient ? tryTransform : transform)(jq, json);
  }

  /** The items of an array, without those for which their program gives nothing. */
  #items(mapping: Mapping, json: Json[]): Json[] {
    const items = this.options.lenient
      ? json.map((item) => tryTransform(mapping.jq, item))
      : transformEach(mapping.jq, json);
    return items.filter((item) => item !== undefined);
  }

  #dissolved(mapping: Mapping, json: Json, into: ObservedObject, where: string, required: boolean): void {
    const expected = mapping.kind === "single" ? "an array" : mapping.kind === "object" ? "an object" : kindOf(json);
    if (json === null && !required) {
      if (mapping.kind === "object") this.#object(mapping, {}, into, where);
      if (mapping.kind === "single") this.options.pick([]);
    } else if (kindOf(json) !== expected) {
      throw new ResponseMismatchError(`${where || "the body"} should be ${expected}, but is ${kindOf(json)}`);
    } else if (mapping.kind === "single" && Array.isArray(json)) {
      const items = this.#items(mapping.items, json).map((item, index) => {
        const observed: ObservedObject = {};
        this.#dissolved(mapping.items, item, observed, `${where}[${index}]`, false);
        return observed;
      });
      Object.assign(into, this.options.pick(items));
    } else if (mapping.kind === "object") this.#object(mapping, json, into, where);
    else if (mapping.kind === "union") this.#union(mapping, json, into, where);
  }

  /** JSON of the wrong type is passed on as it is, for the reconciler to convert or report. */
  #value(mapping: Mapping, json: Json, where: string): Observed {
    if (json === null) return null;
    if (mapping.kind === "json") return canonicalJson(json);
    if (mapping.kind === "array" && Array.isArray(json)) {
      const items = this.#items(mapping.items, json).filter((item) => item !== null || mapping.items.kind !== "object");
      return items.map((item, index) => this.#value(mapping.items, item, `${where}[${index}]`));
    }
    if (mapping.kind === "map" && isJsonObject(json)) {
      return Object.fromEntries(
        Object.entries(json).flatMap(([key, entry]) =>
          this.#items(mapping.items, [entry]).map((item) => [key, this.#value(mapping.items, item, `${where}.*`)])
        ),
      );
    }
    const observed: ObservedObject = {};
    if (mapping.kind === "union") this.#union(mapping, json, observed, where);
    else if (mapping.kind === "object" && isJsonObject(json)) this.#object(mapping, json, observed, where);
    else return json;
    return observed;
  }

  #object(mapping: ObjectMapping, json: Json, into: ObservedObject, where: string): void {
    if (!isJsonObject(json)) return;
    for (const field of mapping.fields) {
      this.binding(field, own(json, field.wire), into, where ? `${where}.${field.wire}` : field.wire);
    }
    if (!mapping.rest) return;
    const declared = new Set([...mapping.fields.map(({ wire }) => wire), ...mapping.ignored ?? []]);
    const rest = Object.entries(json).filter(([key]) => !declared.has(key));
    this.binding(mapping.rest, rest.length ? Object.fromEntries(rest) : null, into, where);
  }

  #union(mapping: UnionMapping, json: Json, into: ObservedObject, where: string): void {
    const best = bestVariants(mapping, json);
    if (!best.length && !(isJsonObject(json) && !Object.keys(json).length)) this.unrecognised.push(where || "the body");
    for (const { attribute } of mapping.variants) into[attribute] = null;
    for (const variant of best) this.binding(variant, json, into, where);
    if (best.length > 1) into[TIES] = best.map(({ attribute }) => attribute);
  }
}

/** What `json` says of the entity. Throws a `ResponseMismatchError` when the entity cannot be where it should, or a `JqError`. */
export function decodeResponse(binding: Binding, json: Json, options: DecodeOptions): Decoded {
  const decoder = new Decoder(options);
  const observed: ObservedObject = {};
  decoder.binding({ ...binding, required: true }, json, observed, "");
  for (const [path, value] of decoder.aliased) put(observed, path, value);
  return { observed: options.refine?.(observed) ?? observed, unrecognised: decoder.unrecognised };
}
