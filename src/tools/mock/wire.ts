/** The server's side of mappings: reads requests into attribute values, and writes those as responses. */
import { tryTransform } from "../../base/jq.ts";
import { canonicalJson, isJsonObject, type Json, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import type { Binding, Field, Mapping } from "../../model/mapping.ts";
import { isValueObject, member, type Value, type ValueObject } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";
import { bestVariants } from "../../provider/mapping/variant.ts";

/** A request that the document does not allow. */
export class BadRequest extends Error {
  override name = "BadRequest";
}

/** For the attribute at a dotted path, the jq program that undoes the one in its mapping. */
export type Inverses = ReadonlyMap<string, string>;

function below(place: string, { attribute }: Binding): string {
  return attribute === undefined ? place : `${place}.${attribute}`;
}

function bindingsOf(mapping: Mapping): Binding[] {
  if (mapping.kind === "object") return [...mapping.fields, ...mapping.rest ? [mapping.rest] : []];
  return mapping.kind === "union" ? mapping.variants : [];
}

/** The programs in `bindings`, by place. Those of requests undo those of responses, and the other way round. */
export function programsIn(bindings: (Binding | null | undefined)[]): Inverses {
  const programs = new Map<string, string>();
  const visit = (mapping: Mapping, place: string): void => {
    if (mapping.jq !== undefined) programs.set(place, mapping.jq);
    if ("items" in mapping) visit(mapping.items, mapping.kind === "single" ? place : `${place}[]`);
    for (const binding of bindingsOf(mapping)) visit(binding.mapping, below(place, binding));
  };
  for (const binding of bindings) if (binding) visit(binding.mapping, below("", binding));
  return programs;
}

/** Reads one request. */
export class Reader {
  /** Values that are tied to an attribute by its path from the root. */
  readonly matched: [Field | Binding, Value][] = [];

  constructor(readonly inverses: Inverses) {}

  /** Puts what `json` says into `into`. What it does not mention is left out. Throws a `BadRequest`. */
  binding(binding: Binding & Partial<Field>, json: Json | undefined, into: ValueObject, place = ""): void {
    const { mapping, attribute, path, required, wire = "the body" } = binding;
    if (json === undefined && required) throw new BadRequest(`${wire} is required`);
    if (json === undefined || mapping.kind === "const") return;
    const value = this.#value(mapping, json, below(place, binding), wire);
    if (path) this.matched.push([binding, value]);
    else if (attribute !== undefined) into[attribute] = value;
    else Object.assign(into, value);
  }

  #value(mapping: Mapping, sent: Json, place: string, wire: string): Value {
    const json = mapping.jq === undefined ? sent : tryTransform(this.inverses.get(place), sent) ?? null;
    if (json === null) return null;
    const refuse = (kind: string): never => {
      throw new BadRequest(`${wire} must be ${kind}`);
    };
    const into: ValueObject = {};
    switch (mapping.kind) {
      case "const":
        return null;
      case "json":
        return canonicalJson(json);
      case "single":
        return Array.isArray(json) ? this.#value(mapping.items, json[0] ?? null, place, wire) : refuse("an array");
      case "array":
        return Array.isArray(json)
          ? json.map((item) => this.#value(mapping.items, item, `${place}[]`, wire))
          : refuse("an array");
      case "map":
        if (!isJsonObject(json)) refuse("an object");
        return Object.fromEntries(
          Object.entries(json).map(([key, item]) => [key, this.#value(mapping.items, item, `${place}[]`, wire)]),
        );
      case "union": {
        const [variant = refuse("one of its variants")] = bestVariants(mapping, json);
        for (const { attribute } of mapping.variants) into[attribute] = null;
        this.binding(variant, json, into, place);
        return into;
      }
      case "object": {
        if (!isJsonObject(json)) return refuse("an object");
        // A program may have taken away what the document requires.
        const isStrict = mapping.jq === undefined;
        for (const field of mapping.fields) {
          this.binding({ ...field, required: isStrict && field.required }, own(json, field.wire), into, place);
        }
        const rest = Object.entries(json).filter(([key]) => !mapping.fields.some(({ wire }) => wire === key));
        if (mapping.rest && rest.length) this.binding(mapping.rest, Object.fromEntries(rest), into, place);
        return into;
      }
      default:
        return scalarOf(mapping.kind, json) ?? refuse(`of type ${mapping.kind}`);
    }
  }
}

function scalarOf(kind: "string" | "integer" | "number" | "boolean", value: unknown): Value | undefined {
  return asScalar({ kind: kind === "string" ? "string" : kind === "boolean" ? "bool" : "number" }, value);
}

/** The JSON of a response about `objects`. Only an array of the entity shows more than the first. */
export function writeResponse(binding: Binding, objects: ValueObject[], inverses: Inverses): Json {
  const inBinding = (binding: Binding, holder: Value, place: string): Json | undefined =>
    write(
      binding.mapping,
      binding.attribute === undefined ? holder : member(holder, binding.attribute),
      below(place, binding),
    );
  const write = (mapping: Mapping, value: Value, place: string): Json | undefined => {
    const json = declared(mapping, value, place);
    return mapping.jq === undefined ? json : tryTransform(inverses.get(place), json);
  };
  const declared = (mapping: Mapping, value: Value, place: string): Json | undefined => {
    if (mapping.kind === "const") return mapping.value;
    if (mapping.kind === "single") return objects.map((object) => write(mapping.items, object, place) ?? null);
    if (value === null) return undefined;
    switch (mapping.kind) {
      case "json":
        return (typeof value === "string" ? tryParseJson(value) : undefined) ?? value as Json;
      case "array":
        return Array.isArray(value) ? value.map((item) => write(mapping.items, item, `${place}[]`) ?? null) : undefined;
      case "map":
        return Object.fromEntries(
          Object.entries(isValueObject(value) ? value : {}).map((
            [key, item],
          ) => [key, write(mapping.items, item, `${place}[]`) ?? null]),
        );
      case "union": {
        const variant = mapping.variants.find(({ attribute }) => member(value, attribute) !== null);
        const json = variant && inBinding(variant, value, place);
        const tag = variant?.tags?.[0];
        return mapping.discriminator && tag && isJsonObject(json) ? { ...json, [mapping.discriminator]: tag } : json;
      }
      case "object": {
        const rest = mapping.rest && inBinding(mapping.rest, value, place);
        const json: JsonObject = isJsonObject(rest) ? rest : {};
        for (const field of mapping.fields) {
          const item = inBinding(field, value, place) ?? (field.required && field.nullable ? null : undefined);
          if (item !== undefined) json[field.wire] = item;
        }
        return json;
      }
      default:
        return scalarOf(mapping.kind, value) as Json | undefined;
    }
  };
  return inBinding(binding, objects[0] ?? {}, "") ?? null;
}
