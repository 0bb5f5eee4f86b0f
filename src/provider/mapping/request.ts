/** Writes values as the input of a request, through its mappings. Pure. */
import type { Input } from "../../api/call.ts";
import { transform, transformEach } from "../../base/jq.ts";
import { isJsonObject, type Json, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import type { Binding, Field, Mapping, ObjectMapping, UnionMapping } from "../../model/mapping.ts";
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

function isHollow(mapping: Mapping, value: Value): boolean {
  if (mapping.kind === "object" && isValueObject(value)) {
    const isBare = ({ attribute, mapping }: Binding): boolean =>
      attribute === undefined || isHollow(mapping, member(value, attribute));
    return mapping.fields.every(isBare) && (!mapping.rest || isBare(mapping.rest));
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

  /** The JSON for a binding of the object `holder`; `undefined` leaves it out. */
  binding(binding: Binding & Partial<Field>, holder: Source, mode: Mode): Json | undefined {
    const { mapping, required } = binding;
    if (mapping.kind === "const") return transform(mapping.jq, mapping.value);
    if (!binding.path && binding.attribute === undefined) {
      const json = this.#declared(mapping, holder, mode);
      return required || !isJsonObject(json) || Object.keys(json).length ? transform(mapping.jq, json) : undefined;
    }
    const source = binding.path ? descend(this.root, binding.path) : descend(holder, [binding.attribute ?? ""]);
    if (binding.prior && source.prior !== null) return this.#value(mapping, whole(source.prior), "whole");
    if (source.value === null || source.value === UNKNOWN) return this.#missing(binding, source, mode);
    // An empty value that only the server wrote is its way of saying nothing, and it may refuse to be told so.
    const isFiller = source.config === null && binding.default === undefined && !binding.path &&
      isHollow(mapping, source.value);
    if (isFiller && !required) return undefined;
    const isServers = mode === "merge" && source.config === null && (binding.default ?? null) === null;
    const mayBeLeft = !this.complete && !required && !binding.always && !binding.path &&
      (isServers || this.onlyChanged);
    return mayBeLeft && sameValue(source.value, source.prior) ? undefined : this.#value(mapping, source, mode);
  }

  #missing(binding: Binding & Partial<Field>, source: Source, mode: Mode): Json | undefined {
    const { mapping, required, nullable } = binding;
    const wasRemoved = source.prior !== null;
    if (binding.default !== undefined && (mode !== "merge" || wasRemoved || required)) {
      return transform(mapping.jq, binding.default);
    }
    if (wasRemoved && mode === "merge") {
      if (mapping.kind === "array" && !nullable) return transform(mapping.jq, []);
      return mapping.kind === "map" && !nullable ? this.#value(mapping, { ...source, value: {} }, mode) : null;
    }
    return nullable && (required || wasRemoved && mode === "post") ? null : undefined;
  }

  #value(mapping: Mapping, source: Source, mode: Mode): Json | undefined {
    return transform(mapping.jq, this.#declared(mapping, source, mode));
  }

  /** The JSON as the document declares it, before the program of `mapping` itself. */
  #declared(mapping: Mapping, source: Source, mode: Mode): Json | undefined {
    // A program would read a field that was left out as null, and so clear it.
    if (mapping.jq !== undefined && !this.complete) {
      return new Encoder(this.root, false, true).#declared(mapping, source, mode);
    }
    const { value, prior } = source;
    if (value === null || value === UNKNOWN) return undefined;
    switch (mapping.kind) {
      case "const":
        return mapping.value;
      case "json": {
        const json = typeof value === "string" ? tryParseJson(value) : undefined;
        if (json === undefined) return value as Json;
        return mode === "merge" && typeof prior === "string" ? withRemovals(json, tryParseJson(prior)) : json;
      }
      case "single":
        return [this.#value(mapping.items, source, mode) ?? null];
      case "array": {
        const configs = Array.isArray(source.config) ? source.config : [];
        const items = (value as Value[]).map((item, index) =>
          this.#declared(mapping.items, { value: item, prior: null, config: configs[index] ?? item }, "whole") ?? null
        );
        return transformEach(mapping.items.jq, items).filter((item) => item !== undefined);
      }
      case "map": {
        const keys = Object.keys({ ...value as object, ...mode === "merge" && isValueObject(prior) ? prior : {} });
        return Object.fromEntries(keys.flatMap((key) => {
          const entry = descend(source, [key]);
          const from = this.onlyChanged && mode !== "merge" ? whole(entry.value) : entry;
          const item = transform(mapping.items.jq, this.#declared(mapping.items, from, mode) ?? null);
          return item === undefined ? [] : [[key, item]];
        }));
      }
      case "object":
        return this.#object(mapping, source, mode);
      case "union":
        return this.#union(mapping, source, mode);
      default: {
        const kind = mapping.kind === "string" ? "string" : mapping.kind === "boolean" ? "bool" : "number";
        return (asScalar({ kind }, value) ?? value) as Json;
      }
    }
  }

  #object(mapping: ObjectMapping, source: Source, mode: Mode): JsonObject {
    const rest = mapping.rest && descend(source, [mapping.rest.attribute ?? ""]);
    const nothing = mapping.rest?.mapping.kind === "json" ? "{}" : {};
    const extra = mapping.rest && rest &&
      this.#value(mapping.rest.mapping, { ...rest, value: rest.value ?? nothing }, mode);
    const json: JsonObject = {};
    for (const field of mapping.fields) {
      const item = this.binding(field, source, mode);
      if (item !== undefined) json[field.wire] = item;
    }
    return isJsonObject(extra) && !(mode === "merge" && rest?.config === null && sameValue(rest.value, rest.prior))
      ? { ...json, ...extra, ...json }
      : json;
  }

  #union(mapping: UnionMapping, source: Source, mode: Mode): Json | undefined {
    const isSet = (value: Value) => ({ attribute }: { attribute: string }): boolean =>
      member(value, attribute) !== null;
    const variant = mapping.variants.filter(isSet(source.value)).find(isSet(source.config)) ??
      mapping.variants.find(isSet(source.value));
    if (!variant) return undefined;
    const json = this.#declared(variant.mapping, descend(source, [variant.attribute]), mode);
    const tag = mapping.discriminator !== undefined && variant.tags && { [mapping.discriminator]: variant.tags[0] };
    return transform(variant.mapping.jq, tag && isJsonObject(json) ? { ...tag, ...json } : json);
  }
}

/** The input of `step`. Parameters are made from `addressed`, which defaults to the values of the body. */
export function encodeRequest(step: Step, source: Source, addressed: Value = source.value): Input {
  const { method, mediaType = "" } = step.operation;
  const outer: Source = { ...source, value: addressed };
  const parameters = step.parameters.flatMap((parameter) => {
    const value = new Encoder(outer, false).binding(parameter, outer, "whole") ?? null;
    return value === null ? [] : [{ name: parameter.wire, in: parameter.in, value }];
  });
  const merges = method === "PATCH" || mediaType.includes("merge-patch") || step.onlyChanged;
  const mode = merges ? "merge" : method === "POST" ? "post" : "whole";
  // An API that declares a body expects an object, even an empty one, unless the method has no use for a body.
  const required = step.body?.required || method !== "GET" && method !== "DELETE";
  const body = step.body &&
    new Encoder(source, Boolean(step.onlyChanged)).binding({ ...step.body, required }, source, mode);
  return { parameters, body };
}
