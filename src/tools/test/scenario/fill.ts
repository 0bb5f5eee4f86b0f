/** Values for all the attributes that an object does not need. */
import {
  type Attribute,
  isCollection,
  isConfigurable,
  isObservable,
  nestedObject,
  type ObjectType,
  type Type,
} from "../../../model/attribute.ts";
import { member, type Value, type ValueObject } from "../../../model/value.ts";
import { attributesToSet } from "../../sample/attributes.ts";
import { isValidConfig, sampleValue } from "../../sample/config.ts";
import { sampledType } from "../../sample/elements.ts";
import { neededBy, OTHER, referencesIn, sameTerm, type Terms, TESTED } from "./blocks.ts";
import type { Cast, Premises, Role } from "./cast.ts";
import { givenFor, isUnset } from "./given.ts";
import { isOtherForm, reasonNotToMakeUp, sampleAvoiding, writtenAttributesOf } from "./made_up.ts";
import type { Edit, Edits, Gaps } from "./scenario.ts";

/** How many levels of objects get their optional attributes too. Schemas that nest deeper are usually recursive. */
const FILLED_DEPTH = 3;

/** `type`, of which a sample has two elements in each list of texts, and every attribute that can be made up. */
function richType(type: Type, premises: Premises, depth: number): Type {
  if (isCollection(type)) {
    const { element, rules = {} } = type;
    const showsOrder = type.kind === "list" && element.kind === "string" && (element.rules?.enum?.length ?? 2) > 1;
    const minItems = Math.max(showsOrder ? 2 : 0, rules.minItems ?? 0);
    return { ...type, rules: { ...rules, minItems }, element: richType(element, premises, depth) };
  }
  if (type.kind !== "object" || depth === 0) return type;
  const attributes = type.attributes.map((one) => {
    const standsAlone = !one.variant && !one.relations && !isOtherForm(one, type.attributes);
    const isFilled = isConfigurable(one) && standsAlone && reasonNotToMakeUp(one, premises) === undefined;
    return { ...one, required: one.required || isFilled, type: richType(one.type, premises, depth - 1) };
  });
  return { ...type, attributes };
}

/** A list of texts in descending order, so that a server which sorts it shows that in every run. */
function unsorted(value: Value): Value {
  return Array.isArray(value) && value.every((item) => typeof item === "string") ? value.toSorted().reverse() : value;
}

/** The attributes that must be set along with `attribute`, besides those that are always set. */
function requiredWith(attribute: Attribute, type: ObjectType, sample: ValueObject): Attribute[] {
  const attributes = type.attributes.map((one) => one.name === attribute.name ? { ...one, required: true } : one);
  const needed = attribute.relations ? attributesToSet({ ...type, attributes }, {}) : [];
  return needed.filter(({ name }) => name !== attribute.name && !Object.hasOwn(sample, name));
}

/** What decides the values of one test. */
export interface Filling {
  /** As in {@link Present}. A value that the server would choose by itself proves nothing. */
  defaults: Value;
  /** The object is somebody else's, so it gets only the values that the owner has given. */
  isShared: boolean;
}

/** An edit for each attribute that a plain instance leaves unset, and for each whose object it leaves partly unset. */
export function fillsOf(cast: Cast, { defaults, isShared }: Filling): Edits {
  const { premises } = cast;
  const { model, typeName, given } = premises;
  const resource = model.resources[typeName];
  const type = sampledType(resource);
  const { set, fill } = givenFor(given, typeName);
  // Its proposer is not that of the plain values, since those are made anew with each generation.
  const role: Role = { typeName, label: TESTED, generation: -1 };
  const propose = cast.proposerFor(role);
  const plain = cast.plainTerms({ typeName, label: TESTED });
  const needed = cast.sampleFor({ typeName, label: OTHER });
  /** All that is chosen so far, without references, so that it can be validated. */
  let chosen = needed;
  const gaps: Gaps = new Map();

  function termsOf(sample: ValueObject): Terms {
    return cast.withParents(role, sample, cast.bodyParents(typeName, sample));
  }

  /** The edit, or else why there is none. */
  function madeUp(attribute: Attribute): Edit | string {
    const { name } = attribute;
    if (isShared) return "The object is shared, so it gets only what it must have and what is given.";
    const companions = requiredWith(attribute, type, needed);
    const beside: ValueObject = Object.fromEntries(
      companions.map((one) => [one.name, sampleValue(one.type, one, { propose })]),
    );
    const forms = [{ ...attribute, type: richType(attribute.type, premises, FILLED_DEPTH) }, attribute];
    const values = forms.map((form): Value => unsorted(sampleAvoiding(form, propose, [member(defaults, name)])));
    const samples = values.map((value): ValueObject => ({ ...beside, [name]: value }));
    const [best, second] = samples.filter((one) => one[name] !== null && isValidConfig(type, { ...chosen, ...one }));
    if (!best) return "No value was found that fits its rules and the other attributes.";

    const terms = termsOf(best);
    const isReference = !nestedObject(attribute.type) && referencesIn(terms).length > 0;
    // To list its own children would take them from the parent that they were created under.
    const named = referencesIn(terms).map(({ block }) => block).filter((block) => block.typeName !== typeName);
    const namesChild = named.some((block) => neededBy(block.terms).some((parent) => parent.typeName === typeName));
    if (namesChild) return "It names an object that needs one of this type.";
    const reason = isReference && !attribute.deprecated ? undefined : reasonNotToMakeUp(attribute, premises);
    if (reason !== undefined) return reason;
    chosen = { ...chosen, ...best };
    if (best !== samples[0]) gaps.set(name, "No values were found for its optional parts that fit their rules.");
    const plainer = second && !Object.hasOwn(plain, name) ? termsOf(second) : terms;
    return { name, terms, plainer: sameTerm(plainer, terms) ? undefined : plainer };
  }

  function wished({ name }: Attribute): Edit | string {
    if (isUnset(fill[name])) return "The file of values leaves it unset.";
    const term = cast.granted(role, name, fill[name]);
    return term === undefined ? "It names an object that needs this one." : { name, terms: { [name]: term } };
  }

  const edits: Edit[] = [];
  for (const attribute of writtenAttributesOf(resource)) {
    const { name } = attribute;
    if (isOtherForm(attribute, type.attributes)) continue;
    if (isUnset(set[name])) gaps.set(name, "The file of values leaves it unset.");
    const isWished = Object.hasOwn(fill, name);
    const isPlain = Object.hasOwn(plain, name);
    const hasMoreInside = nestedObject(attribute.type) && !isWished && !isShared && resource.membership === undefined;
    if (Object.hasOwn(set, name) || isPlain && !hasMoreInside) continue;
    const result = isWished ? wished(attribute) : madeUp(attribute);
    if (typeof result === "string") {
      if (!isPlain) gaps.set(name, result);
    } else if (isShared && !isObservable(attribute)) {
      gaps.set(name, "No read shows it, so a write to the shared object could not be undone.");
    } else {
      edits.push(result);
    }
  }
  return { edits, gaps };
}
