/** Decides which variant of a union a piece of JSON is. */
import { tryTransform } from "../../base/jq.ts";
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { isNumeric, isWhole } from "../../base/number.ts";
import type { Field, Mapping, ObjectMapping, ScalarMapping, UnionMapping, Variant } from "../../model/mapping.ts";
import { soundsSecret } from "../../model/secret.ts";
import { sameValue } from "../../model/value.ts";
import { additionalEntries } from "./additional.ts";
import { asDeclared } from "./declared_form.ts";

/** How well JSON fits a mapping. Servers stray from their documents, so a fault does not rule a variant out. */
interface Fit {
  /** Constants, and enums of one value, that agree. */
  constants: number;
  /** Properties that the mapping declares, and scalars that it allows. */
  matched: number;
  /** Required fields that are missing, and values of the wrong type or outside their enum. */
  faults: number;
}

/** A variant that the JSON may be. */
interface Candidate {
  variant: Variant;
  fit: Fit;
}

const NO_EVIDENCE: Fit = { constants: 0, matched: 0, faults: 0 };
const CONSTANT: Fit = { ...NO_EVIDENCE, constants: 1 };
const MATCH: Fit = { ...NO_EVIDENCE, matched: 1 };
const FAULT: Fit = { ...NO_EVIDENCE, faults: 1 };

/**
 * The variants that fit `json` best, all equally well, in the document's order. None when it is no known variant.
 *
 * @example
 * ```ts ignore
 * bestVariants(catOrDog, { name: "Rex", barks: true }); // [dog]
 * bestVariants(catOrDog, { name: "Rex" }); // [cat, dog]
 * bestVariants(catOrDog, 7); // []
 * ```
 */
export function bestVariants(union: UnionMapping, json: Json): Variant[] {
  const candidates = candidatesOf(union, json);
  if (union.firstValid) {
    const valid = candidates.filter(({ fit }) => fit.faults === 0).map(({ variant }) => variant);
    if (valid.length > 0) return withMostRequiredFields(union.variants.filter((variant) => valid.includes(variant)));
  }
  return candidates.filter(({ fit }) => compareFits(fit, candidates[0].fit) === 0).map(({ variant }) => variant);
}

/** A variant that requires little is valid for nearly any JSON, so one that requires more is the likelier. */
function withMostRequiredFields(variants: Variant[]): Variant[] {
  const most = Math.max(...variants.map(countRequiredFields));
  return variants.filter((variant) => countRequiredFields(variant) === most);
}

function countRequiredFields({ mapping }: Variant): number {
  return mapping.kind === "object" ? mapping.fields.filter(({ required }) => required).length : 0;
}

/** Negative when `a` is the better fit. */
function compareFits(a: Fit, b: Fit): number {
  // Constants are there to tell variants apart, so one outweighs any number of ordinary fields.
  if (a.constants !== b.constants) return b.constants - a.constants;
  // The variant with a place for more of the JSON loses less of it.
  if (a.matched !== b.matched) return b.matched - a.matched;
  return a.faults - b.faults;
}

/** The variants that the discriminator names, in the document's order; else all that `json` may be, best first. */
function candidatesOf(union: UnionMapping, json: Json): Candidate[] {
  const tag = tagOf(union, json);
  if (tag === null) return rankByFit(union.variants, json);

  const text = typeof tag === "string" ? tag : JSON.stringify(tag);
  const named = union.variants.filter(({ tags }) => tags?.includes(text));
  if (named.length > 0) {
    // The server has said which variant it is, so that one stands however badly the rest fits.
    return named.map((variant) => ({ variant, fit: sum([CONSTANT, fitOf(variant.mapping, json) ?? FAULT]) }));
  }
  return rankByFit(union.variants.filter((variant) => allowsUnmappedTag(variant, union, tag)), json);
}

/** The value of the discriminator in `json`. Null when there is none. */
function tagOf({ discriminator }: UnionMapping, json: Json): Json {
  if (discriminator === undefined || !isJsonObject(json)) return null;
  return own(json, discriminator) ?? null;
}

/** Whether JSON may be `variant` although its discriminator is `tag`, which names none of the variants. */
function allowsUnmappedTag({ mapping, tags }: Variant, { discriminator }: UnionMapping, tag: Json): boolean {
  if (!tags) return true;
  // An inner union has tags of its own.
  if (mapping.kind === "union") return true;
  if (mapping.kind !== "object") return false;
  // The variant's own enum for the property may list more values than the discriminator maps.
  return mapping.fields.some((field) => field.wire === discriminator && isListed(field.mapping, tag));
}

function rankByFit(variants: Variant[], json: Json): Candidate[] {
  const candidates = variants.flatMap((variant) => {
    const fit = fitOf(variant.mapping, json);
    return fit ? [{ variant, fit }] : [];
  });
  return candidates.sort((a, b) => compareFits(a.fit, b.fit));
}

function sum(fits: Fit[]): Fit {
  const total = { ...NO_EVIDENCE };
  for (const fit of fits) {
    total.constants += fit.constants;
    total.matched += fit.matched;
    total.faults += fit.faults;
  }
  return total;
}

function enumOf(mapping: Mapping): Json[] {
  return "enum" in mapping ? mapping.enum ?? [] : [];
}

function isListed(mapping: Mapping, json: Json): boolean {
  return enumOf(mapping).some((choice) => sameValue(choice, json));
}

/** The one value that `mapping` allows, if it is a constant or an enum of one value. */
function constantOf(mapping: Mapping): Json | undefined {
  if (mapping.kind === "const") return mapping.value;
  const choices = enumOf(mapping);
  return choices.length === 1 ? choices[0] : undefined;
}

/** `undefined` when `received` cannot be this mapping: it has another type, or contradicts a constant. */
function fitOf(mapping: Mapping, received: Json): Fit | undefined {
  // A jq program may well fail on another variant's JSON. That is an error only if its own variant is chosen.
  const json = asDeclared(mapping, tryTransform(mapping.jq, received)) ?? null;
  const constant = constantOf(mapping);
  if (constant !== undefined) return sameValue(constant, json) ? sum([CONSTANT, MATCH]) : undefined;
  switch (mapping.kind) {
    case "const":
      return NO_EVIDENCE;
    case "json":
      return mapping.enum ? fitOfEnum(mapping, json) : NO_EVIDENCE;
    case "array":
    case "single":
      return Array.isArray(json) ? fitOfItems(mapping.items, json) : undefined;
    case "map":
      return isJsonObject(json) ? fitOfItems(mapping.items, Object.values(json)) : undefined;
    case "object":
      return isJsonObject(json) ? fitOfObject(mapping, json) : undefined;
    case "union":
      return candidatesOf(mapping, json).at(0)?.fit;
    default:
      return fitOfScalar(mapping, json);
  }
}

function fitOfItems(mapping: Mapping, items: Json[]): Fit {
  return sum(items.map((item) => fitOf(mapping, item) ?? FAULT));
}

function fitOfObject(mapping: ObjectMapping, json: JsonObject): Fit | undefined {
  const fits: Fit[] = [];
  for (const field of mapping.fields) {
    const fit = fitOfField(field, own(json, field.wire) ?? null);
    if (!fit) return undefined;
    fits.push(fit);
  }
  return sum([...fits, fitOfAdditional(mapping, json)]);
}

/** Only faults count: a variant that takes any property is no likelier than one that declares it. */
function fitOfAdditional(mapping: ObjectMapping, json: JsonObject): Fit {
  const { rest } = mapping;
  if (rest?.mapping.kind !== "map") return NO_EVIDENCE;
  const values = additionalEntries(mapping, json).map(([, value]) => value).filter((value) => value !== null);
  const { faults } = fitOfItems(rest.mapping.items, values);
  return { ...NO_EVIDENCE, faults };
}

/** `undefined` when `value` contradicts a constant, which rules out the whole object. */
function fitOfField(field: Field, value: Json): Fit | undefined {
  if (value === null) return mustHaveValue(field) ? FAULT : NO_EVIDENCE;
  const fit = fitOf(field.mapping, value);
  if (fit) return sum([MATCH, fit]);
  return constantOf(field.mapping) === undefined ? FAULT : undefined;
}

function mustHaveValue({ required, nullable, wire }: Field): boolean {
  if (!required || nullable) return false;
  // APIs leave secrets out of responses, even where the document requires them.
  return !soundsSecret(wire);
}

function hasScalarType({ kind }: ScalarMapping, json: Json): boolean {
  if (kind === "string") return typeof json === "string";
  if (kind === "boolean") return typeof json === "boolean";
  if (!isNumeric(json)) return false;
  return kind === "number" || isWhole(json);
}

function fitOfScalar(mapping: ScalarMapping, json: Json): Fit | undefined {
  if (!hasScalarType(mapping, json)) return undefined;
  return mapping.enum ? fitOfEnum(mapping, json) : MATCH;
}

function fitOfEnum(mapping: ScalarMapping, json: Json): Fit {
  // A server may have gained a value since its document was written, so one outside the enum is only a fault.
  return isListed(mapping, json) ? MATCH : FAULT;
}
