/** Decides which variant of a union a piece of JSON is. */
import { tryTransform } from "../../base/jq.ts";
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { isNumeric, isWhole } from "../../base/number.ts";
import type { Mapping, UnionMapping, Variant } from "../../model/mapping.ts";
import { soundsSecret } from "../../model/secret.ts";
import { sameValue } from "../../model/value.ts";

/** How well JSON fits a mapping. */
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

function onlyValue(mapping: Mapping): Json | undefined {
  return mapping.kind === "const"
    ? mapping.value
    : "enum" in mapping && mapping.enum?.length === 1
    ? mapping.enum[0]
    : undefined;
}

/** `undefined` when `json` cannot be this mapping: it has another type, or contradicts a constant. */
function fitOf(mapping: Mapping, received: Json): Fit | undefined {
  // A program may well fail on another variant's JSON. It is an error only if its own variant is chosen.
  const json = tryTransform(mapping.jq, received) ?? null;
  const only = onlyValue(mapping);
  if (only !== undefined) return sameValue(only, json) ? { ...NOTHING, constants: 1, matched: 1 } : undefined;
  switch (mapping.kind) {
    case "const":
    case "json":
      return NOTHING;
    case "array":
    case "single":
    case "map": {
      if (mapping.kind === "map" ? !isJsonObject(json) : !Array.isArray(json)) return undefined;
      return sum(Object.values(json as object).map((item: Json) => fitOf(mapping.items, item)));
    }
    case "union":
      return rank(mapping, json)[0]?.fit;
    case "object": {
      if (!isJsonObject(json)) return undefined;
      const fits: (Fit | undefined)[] = [];
      for (const field of mapping.fields) {
        const value = own(json, field.wire) ?? null;
        const fit = value === null ? NOTHING : fitOf(field.mapping, value);
        if (!fit && onlyValue(field.mapping) !== undefined) return undefined;
        const isMissing = value === null && field.required && !field.nullable && !soundsSecret(field.wire);
        fits.push(isMissing ? undefined : fit && value !== null ? { ...fit, matched: fit.matched + 1 } : fit);
      }
      return sum(fits);
    }
    default: {
      const isKind = mapping.kind === "string" || mapping.kind === "boolean"
        ? (typeof json as string) === mapping.kind
        : isNumeric(json) && (mapping.kind === "number" || isWhole(json));
      if (!isKind) return undefined;
      return mapping.enum?.every((choice) => !sameValue(choice, json))
        ? { ...NOTHING, faults: 1 }
        : { ...NOTHING, matched: 1 };
    }
  }
}

function rank(mapping: UnionMapping, json: Json): { variant: Variant; fit: Fit }[] {
  const tag = mapping.discriminator !== undefined && isJsonObject(json)
    ? own(json, mapping.discriminator) ?? null
    : null;
  const text = typeof tag === "string" ? tag : JSON.stringify(tag);
  const tagged = tag === null ? [] : mapping.variants.filter(({ tags }) => tags?.includes(text));
  if (tagged.length) {
    return tagged.map((variant) => ({
      variant,
      fit: sum([fitOf(variant.mapping, json), { ...NOTHING, constants: 1 }]),
    }));
  }
  // A tag that no variant claims can still be among the values that a variant lists for the property.
  const lists = ({ mapping: inner, tags }: Variant): boolean =>
    !tags || inner.kind === "union" || inner.kind === "object" &&
      inner.fields.some((field) =>
        field.wire === mapping.discriminator && "enum" in field.mapping && field.mapping.enum?.includes(tag)
      );
  return mapping.variants.filter((variant) => tag === null || lists(variant)).flatMap((variant) => {
    const fit = fitOf(variant.mapping, json);
    return fit ? [{ variant, fit }] : [];
  }).sort((a, b) => compare(a.fit, b.fit));
}

/** The variants that fit `json` best, all equally well. None when it is no known variant. */
export function bestVariants(mapping: UnionMapping, json: Json): Variant[] {
  const ranked = rank(mapping, json);
  const valid = mapping.firstValid ? ranked.filter(({ fit }) => !fit.faults).map(({ variant }) => variant) : [];
  if (!valid.length) return ranked.filter(({ fit }) => compare(fit, ranked[0].fit) === 0).map(({ variant }) => variant);
  const demands = ({ mapping }: Variant): number =>
    mapping.kind === "object" ? mapping.fields.filter(({ required }) => required).length : 0;
  const most = Math.max(...valid.map(demands));
  return mapping.variants.filter((variant) => valid.includes(variant) && demands(variant) === most);
}
