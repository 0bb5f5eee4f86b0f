/** Decides which variant of a union a piece of JSON is. */
import { tryTransform } from "../../base/jq.ts";
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { isNumeric, isWhole } from "../../base/number.ts";
import type { Shape, UnionShape, Variant } from "../../model/mapping.ts";
import { soundsSecret } from "../../model/secret.ts";
import { sameValue } from "../../model/value.ts";

/** How well JSON fits a shape. */
interface Fit {
  /** Constants, and enums of one value, that agree. */
  constants: number;
  /** Values that have a place. */
  matched: number;
  /** Required fields that are missing, and values of the wrong type or outside their enum. */
  faults: number;
}

const NOTHING: Fit = { constants: 0, matched: 0, faults: 0 };

function sum(fits: (Fit | undefined)[]): Fit {
  return fits.reduce<Fit>((total, fit = { ...NOTHING, faults: 1 }) => ({
    constants: total.constants + fit.constants,
    matched: total.matched + fit.matched,
    faults: total.faults + fit.faults,
  }), NOTHING);
}

/** Negative when `a` is the better fit. */
function compare(a: Fit, b: Fit): number {
  return b.constants - a.constants || b.matched - a.matched || a.faults - b.faults;
}

function onlyValue(shape: Shape): Json | undefined {
  return shape.kind === "const" ? shape.value : "enum" in shape && shape.enum?.length === 1 ? shape.enum[0] : undefined;
}

/** `undefined` when `json` cannot be this shape: it has another type, or contradicts a constant. */
function fitOf(shape: Shape, received: Json): Fit | undefined {
  // A program may well fail on another variant's JSON. It is an error only if its own variant is chosen.
  const json = tryTransform(shape.jq, received) ?? null;
  const only = onlyValue(shape);
  if (only !== undefined) return sameValue(only, json) ? { ...NOTHING, constants: 1, matched: 1 } : undefined;
  switch (shape.kind) {
    case "const":
    case "json":
      return NOTHING;
    case "array":
    case "single":
    case "map": {
      if (shape.kind === "map" ? !isJsonObject(json) : !Array.isArray(json)) return undefined;
      return sum(Object.values(json as object).map((item: Json) => fitOf(shape.items, item)));
    }
    case "union":
      return rank(shape, json)[0]?.fit;
    case "object": {
      if (!isJsonObject(json)) return undefined;
      const fits: (Fit | undefined)[] = [];
      for (const field of shape.fields) {
        const value = own(json, field.wire) ?? null;
        const fit = value === null ? NOTHING : fitOf(field.shape, value);
        if (!fit && onlyValue(field.shape) !== undefined) return undefined;
        const isMissing = value === null && field.required && !field.nullable && !soundsSecret(field.wire);
        fits.push(isMissing ? undefined : fit && value !== null ? { ...fit, matched: fit.matched + 1 } : fit);
      }
      return sum(fits);
    }
    default: {
      const isKind = shape.kind === "string" || shape.kind === "boolean"
        ? (typeof json as string) === shape.kind
        : isNumeric(json) && (shape.kind === "number" || isWhole(json));
      if (!isKind) return undefined;
      return shape.enum?.every((choice) => !sameValue(choice, json))
        ? { ...NOTHING, faults: 1 }
        : { ...NOTHING, matched: 1 };
    }
  }
}

function rank(shape: UnionShape, json: Json): { variant: Variant; fit: Fit }[] {
  const tag = shape.discriminator !== undefined && isJsonObject(json) ? own(json, shape.discriminator) ?? null : null;
  const text = typeof tag === "string" ? tag : JSON.stringify(tag);
  const tagged = tag === null ? [] : shape.variants.filter(({ tags }) => tags?.includes(text));
  if (tagged.length) {
    return tagged.map((variant) => ({ variant, fit: sum([fitOf(variant.shape, json), { ...NOTHING, constants: 1 }]) }));
  }
  // A tag that no variant claims can still be among the values that a variant lists for the property.
  const lists = ({ shape: inner, tags }: Variant): boolean =>
    !tags || inner.kind === "union" || inner.kind === "object" &&
      inner.fields.some((field) =>
        field.wire === shape.discriminator && "enum" in field.shape && field.shape.enum?.includes(tag)
      );
  return shape.variants.filter((variant) => tag === null || lists(variant)).flatMap((variant) => {
    const fit = fitOf(variant.shape, json);
    return fit ? [{ variant, fit }] : [];
  }).sort((a, b) => compare(a.fit, b.fit));
}

/** The variants that fit `json` best, all equally well. None when it is no known variant. */
export function bestVariants(shape: UnionShape, json: Json): Variant[] {
  const ranked = rank(shape, json);
  const valid = shape.firstValid ? ranked.filter(({ fit }) => !fit.faults).map(({ variant }) => variant) : [];
  if (!valid.length) return ranked.filter(({ fit }) => compare(fit, ranked[0].fit) === 0).map(({ variant }) => variant);
  const demands = ({ shape }: Variant): number =>
    shape.kind === "object" ? shape.fields.filter(({ required }) => required).length : 0;
  const most = Math.max(...valid.map(demands));
  return shape.variants.filter((variant) => valid.includes(variant) && demands(variant) === most);
}
