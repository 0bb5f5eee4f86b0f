/** Writes values as the input of a request, through its shapes. Pure. */
import type { Input } from "../../api/call.ts";
import { transform, transformEach } from "../../base/jq.ts";
import { isJsonObject, type Json, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import type { Field, ObjectShape, Shape, Slot, UnionShape } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { isValueObject, member, memberAt, sameValue, UNKNOWN, type Value } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";

/** The values that a request is made from, at the root or at one place in it. */
export interface Source {
  value: Value;
  /** What the server has. Null when it has nothing, or when this part is sent whole. */
  prior: Value;
  /** The configured parts of `value`, with elements in the same order. */
  config: Value;
}

/** `merge` sends changes and clears what was removed. `post` clears where null is allowed. `whole` just omits. */
type Mode = "merge" | "post" | "whole";

function descend({ value, prior, config }: Source, names: string[]): Source {
  return { value: memberAt(value, names), prior: memberAt(prior, names), config: memberAt(config, names) };
}

function whole(value: Value): Source {
  return { value, prior: null, config: value };
}

function isHollow(shape: Shape, value: Value): boolean {
  if (shape.kind === "object" && isValueObject(value)) {
    const isBare = ({ attribute, shape }: Slot): boolean =>
      attribute === undefined || isHollow(shape, member(value, attribute));
    return shape.fields.every(isBare) && (!shape.rest || isBare(shape.rest));
  }
  return value === null || value === "" || (Array.isArray(value) || isValueObject(value)) && !Object.keys(value).length;
}

/** `now`, with a null for each key that `was` has and it lacks, as a merging server needs. */
function withRemovals(now: Json, was: Json | undefined): Json {
  if (!isJsonObject(now) || !isJsonObject(was)) return now;
  const removed = Object.keys(was).filter((key) => !Object.hasOwn(now, key)).map((key) => [key, null]);
  return Object.fromEntries([
    ...Object.entries(now).map(([key, item]) => [key, withRemovals(item, own(was, key))]),
    ...removed,
  ]);
}

class Encoder {
  /** `complete` keeps unchanged fields even in a merge. */
  constructor(readonly root: Source, readonly onlyChanged: boolean, readonly complete = false) {}

  /** The JSON for a slot of the object `holder`; `undefined` leaves it out. */
  slot(slot: Slot & Partial<Field>, holder: Source, mode: Mode): Json | undefined {
    const { shape, required } = slot;
    if (shape.kind === "const") return transform(shape.jq, shape.value);
    if (!slot.path && slot.attribute === undefined) {
      const json = this.#declared(shape, holder, mode);
      return required || !isJsonObject(json) || Object.keys(json).length ? transform(shape.jq, json) : undefined;
    }
    const source = slot.path ? descend(this.root, slot.path) : descend(holder, [slot.attribute ?? ""]);
    if (slot.prior && source.prior !== null) return this.#value(shape, whole(source.prior), "whole");
    if (source.value === null || source.value === UNKNOWN) return this.#missing(slot, source, mode);
    // An empty value that only the server wrote is its way of saying nothing, and it may refuse to be told so.
    const isFiller = source.config === null && slot.default === undefined && !slot.path &&
      isHollow(shape, source.value);
    if (isFiller && !required) return undefined;
    const isServers = mode === "merge" && source.config === null && (slot.default ?? null) === null;
    const mayBeLeft = !this.complete && !required && !slot.always && !slot.path && (isServers || this.onlyChanged);
    return mayBeLeft && sameValue(source.value, source.prior) ? undefined : this.#value(shape, source, mode);
  }

  #missing(slot: Slot & Partial<Field>, source: Source, mode: Mode): Json | undefined {
    const { shape, required, nullable } = slot;
    const wasRemoved = source.prior !== null;
    if (slot.default !== undefined && (mode !== "merge" || wasRemoved || required)) {
      return transform(shape.jq, slot.default);
    }
    if (wasRemoved && mode === "merge") {
      if (shape.kind === "array" && !nullable) return transform(shape.jq, []);
      return shape.kind === "map" && !nullable ? this.#value(shape, { ...source, value: {} }, mode) : null;
    }
    return nullable && (required || wasRemoved && mode === "post") ? null : undefined;
  }

  #value(shape: Shape, source: Source, mode: Mode): Json | undefined {
    return transform(shape.jq, this.#declared(shape, source, mode));
  }

  /** The JSON as the document declares it, before the program of `shape` itself. */
  #declared(shape: Shape, source: Source, mode: Mode): Json | undefined {
    // A program would read a field that was left out as null, and so clear it.
    if (shape.jq !== undefined && !this.complete) {
      return new Encoder(this.root, false, true).#declared(shape, source, mode);
    }
    const { value, prior } = source;
    if (value === null || value === UNKNOWN) return undefined;
    switch (shape.kind) {
      case "const":
        return shape.value;
      case "json": {
        const json = typeof value === "string" ? tryParseJson(value) : undefined;
        if (json === undefined) return value as Json;
        return mode === "merge" && typeof prior === "string" ? withRemovals(json, tryParseJson(prior)) : json;
      }
      case "single":
        return [this.#value(shape.items, source, mode) ?? null];
      case "array": {
        const configs = Array.isArray(source.config) ? source.config : [];
        const items = (value as Value[]).map((item, index) =>
          this.#declared(shape.items, { value: item, prior: null, config: configs[index] ?? item }, "whole") ?? null
        );
        return transformEach(shape.items.jq, items).filter((item) => item !== undefined);
      }
      case "map": {
        const keys = Object.keys({ ...value as object, ...mode === "merge" && isValueObject(prior) ? prior : {} });
        return Object.fromEntries(keys.flatMap((key) => {
          const entry = descend(source, [key]);
          const from = this.onlyChanged && mode !== "merge" ? whole(entry.value) : entry;
          const item = transform(shape.items.jq, this.#declared(shape.items, from, mode) ?? null);
          return item === undefined ? [] : [[key, item]];
        }));
      }
      case "object":
        return this.#object(shape, source, mode);
      case "union":
        return this.#union(shape, source, mode);
      default: {
        const kind = shape.kind === "string" ? "string" : shape.kind === "boolean" ? "bool" : "number";
        return (asScalar({ kind }, value) ?? value) as Json;
      }
    }
  }

  #object(shape: ObjectShape, source: Source, mode: Mode): JsonObject {
    const rest = shape.rest && descend(source, [shape.rest.attribute ?? ""]);
    const nothing = shape.rest?.shape.kind === "json" ? "{}" : {};
    const extra = shape.rest && rest && this.#value(shape.rest.shape, { ...rest, value: rest.value ?? nothing }, mode);
    const json: JsonObject = {};
    for (const field of shape.fields) {
      const item = this.slot(field, source, mode);
      if (item !== undefined) json[field.wire] = item;
    }
    return isJsonObject(extra) && !(mode === "merge" && rest?.config === null && sameValue(rest.value, rest.prior))
      ? { ...json, ...extra, ...json }
      : json;
  }

  #union(shape: UnionShape, source: Source, mode: Mode): Json | undefined {
    const isSet = (value: Value) => ({ attribute }: { attribute: string }): boolean =>
      member(value, attribute) !== null;
    const variant = shape.variants.filter(isSet(source.value)).find(isSet(source.config)) ??
      shape.variants.find(isSet(source.value));
    if (!variant) return undefined;
    const json = this.#declared(variant.shape, descend(source, [variant.attribute]), mode);
    const tag = shape.discriminator !== undefined && variant.tags && { [shape.discriminator]: variant.tags[0] };
    return transform(variant.shape.jq, tag && isJsonObject(json) ? { ...tag, ...json } : json);
  }
}

/** The input of `step`. Parameters are made from `addressed`, which defaults to the values of the body. */
export function encodeRequest(step: Step, source: Source, addressed: Value = source.value): Input {
  const { method, mediaType = "" } = step.operation;
  const outer: Source = { ...source, value: addressed };
  const parameters = step.parameters.flatMap((parameter) => {
    const value = new Encoder(outer, false).slot(parameter, outer, "whole") ?? null;
    return value === null ? [] : [{ name: parameter.wire, in: parameter.in, value }];
  });
  const merges = method === "PATCH" || mediaType.includes("merge-patch") || step.onlyChanged;
  const mode = merges ? "merge" : method === "POST" ? "post" : "whole";
  // An API that declares a body expects an object, even an empty one, unless the method has no use for a body.
  const required = step.body?.required || method !== "GET" && method !== "DELETE";
  const body = step.body &&
    new Encoder(source, Boolean(step.onlyChanged)).slot({ ...step.body, required }, source, mode);
  return { parameters, body };
}
