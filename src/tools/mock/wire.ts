/** The server's side of shapes: reads requests into attribute values, and writes those as responses. */
import { tryTransform } from "../../base/jq.ts";
import { canonicalJson, isJsonObject, type Json, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import type { Field, Shape, Slot } from "../../model/mapping.ts";
import { isValueObject, member, type Value, type ValueObject } from "../../model/value.ts";
import { asScalar } from "../../provider/compare/equivalence.ts";
import { bestVariants } from "../../provider/mapping/variant.ts";

/** A request that the document does not allow. */
export class BadRequest extends Error {
  override name = "BadRequest";
}

/** For the attribute at a dotted path, the jq program that undoes the one in its shape. */
export type Inverses = ReadonlyMap<string, string>;

function below(place: string, { attribute }: Slot): string {
  return attribute === undefined ? place : `${place}.${attribute}`;
}

function slotsOf(shape: Shape): Slot[] {
  if (shape.kind === "object") return [...shape.fields, ...shape.rest ? [shape.rest] : []];
  return shape.kind === "union" ? shape.variants : [];
}

/** The programs in `slots`, by place. Those of requests undo those of responses, and the other way round. */
export function programsIn(slots: (Slot | null | undefined)[]): Inverses {
  const programs = new Map<string, string>();
  const visit = (shape: Shape, place: string): void => {
    if (shape.jq !== undefined) programs.set(place, shape.jq);
    if ("items" in shape) visit(shape.items, shape.kind === "single" ? place : `${place}[]`);
    for (const slot of slotsOf(shape)) visit(slot.shape, below(place, slot));
  };
  for (const slot of slots) if (slot) visit(slot.shape, below("", slot));
  return programs;
}

/** Reads one request. */
export class Reader {
  /** Values that are tied to an attribute by its path from the root. */
  readonly matched: [Field | Slot, Value][] = [];

  constructor(readonly inverses: Inverses) {}

  /** Puts what `json` says into `into`. What it does not mention is left out. Throws a `BadRequest`. */
  slot(slot: Slot & Partial<Field>, json: Json | undefined, into: ValueObject, place = ""): void {
    const { shape, attribute, path, required, wire = "the body" } = slot;
    if (json === undefined && required) throw new BadRequest(`${wire} is required`);
    if (json === undefined || shape.kind === "const") return;
    const value = this.#value(shape, json, below(place, slot), wire);
    if (path) this.matched.push([slot, value]);
    else if (attribute !== undefined) into[attribute] = value;
    else Object.assign(into, value);
  }

  #value(shape: Shape, sent: Json, place: string, wire: string): Value {
    const json = shape.jq === undefined ? sent : tryTransform(this.inverses.get(place), sent) ?? null;
    if (json === null) return null;
    const refuse = (kind: string): never => {
      throw new BadRequest(`${wire} must be ${kind}`);
    };
    const into: ValueObject = {};
    switch (shape.kind) {
      case "const":
        return null;
      case "json":
        return canonicalJson(json);
      case "single":
        return Array.isArray(json) ? this.#value(shape.items, json[0] ?? null, place, wire) : refuse("an array");
      case "array":
        return Array.isArray(json)
          ? json.map((item) => this.#value(shape.items, item, `${place}[]`, wire))
          : refuse("an array");
      case "map":
        if (!isJsonObject(json)) refuse("an object");
        return Object.fromEntries(
          Object.entries(json).map(([key, item]) => [key, this.#value(shape.items, item, `${place}[]`, wire)]),
        );
      case "union": {
        const [variant = refuse("one of its variants")] = bestVariants(shape, json);
        for (const { attribute } of shape.variants) into[attribute] = null;
        this.slot(variant, json, into, place);
        return into;
      }
      case "object": {
        if (!isJsonObject(json)) return refuse("an object");
        // A program may have taken away what the document requires.
        const isStrict = shape.jq === undefined;
        for (const field of shape.fields) {
          this.slot({ ...field, required: isStrict && field.required }, own(json, field.wire), into, place);
        }
        const rest = Object.entries(json).filter(([key]) => !shape.fields.some(({ wire }) => wire === key));
        if (shape.rest && rest.length) this.slot(shape.rest, Object.fromEntries(rest), into, place);
        return into;
      }
      default:
        return scalarOf(shape.kind, json) ?? refuse(`of type ${shape.kind}`);
    }
  }
}

function scalarOf(kind: "string" | "integer" | "number" | "boolean", value: unknown): Value | undefined {
  return asScalar({ kind: kind === "string" ? "string" : kind === "boolean" ? "bool" : "number" }, value);
}

/** The JSON of a response about `objects`. Only an array of the entity shows more than the first. */
export function writeResponse(slot: Slot, objects: ValueObject[], inverses: Inverses): Json {
  const inSlot = (slot: Slot, holder: Value, place: string): Json | undefined =>
    write(slot.shape, slot.attribute === undefined ? holder : member(holder, slot.attribute), below(place, slot));
  const write = (shape: Shape, value: Value, place: string): Json | undefined => {
    const json = declared(shape, value, place);
    return shape.jq === undefined ? json : tryTransform(inverses.get(place), json);
  };
  const declared = (shape: Shape, value: Value, place: string): Json | undefined => {
    if (shape.kind === "const") return shape.value;
    if (shape.kind === "single") return objects.map((object) => write(shape.items, object, place) ?? null);
    if (value === null) return undefined;
    switch (shape.kind) {
      case "json":
        return (typeof value === "string" ? tryParseJson(value) : undefined) ?? value as Json;
      case "array":
        return Array.isArray(value) ? value.map((item) => write(shape.items, item, `${place}[]`) ?? null) : undefined;
      case "map":
        return Object.fromEntries(
          Object.entries(isValueObject(value) ? value : {}).map((
            [key, item],
          ) => [key, write(shape.items, item, `${place}[]`) ?? null]),
        );
      case "union": {
        const variant = shape.variants.find(({ attribute }) => member(value, attribute) !== null);
        const json = variant && inSlot(variant, value, place);
        const tag = variant?.tags?.[0];
        return shape.discriminator && tag && isJsonObject(json) ? { ...json, [shape.discriminator]: tag } : json;
      }
      case "object": {
        const rest = shape.rest && inSlot(shape.rest, value, place);
        const json: JsonObject = isJsonObject(rest) ? rest : {};
        for (const field of shape.fields) {
          const item = inSlot(field, value, place) ?? (field.required && field.nullable ? null : undefined);
          if (item !== undefined) json[field.wire] = item;
        }
        return json;
      }
      default:
        return scalarOf(shape.kind, value) as Json | undefined;
    }
  };
  return inSlot(slot, objects[0] ?? {}, "") ?? null;
}
