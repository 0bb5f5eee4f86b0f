/** Other values for the attributes that claim to change in place, and their removal. */
import { changesInPlace } from "../../../model/abilities.ts";
import { type Attribute, isConfigurable, nestedObject, type ObjectType } from "../../../model/attribute.ts";
import { isOwnIdentifier } from "../../../model/identifier.ts";
import { isValueObject, member, type Value } from "../../../model/value.ts";
import { holdsKey } from "../../../provider/keys.ts";
import { bodyAttributesOf } from "../../sample/filled.ts";
import type { Term } from "../../sample/hcl.ts";
import { isTerms, Reference, referencesIn, sameTerm, type Terms, TESTED } from "./blocks.ts";
import type { Cast, Role } from "./cast.ts";
import { givenFor, isUnset } from "./given.ts";
import { isOtherForm, reasonNotToMakeUp, sampleAvoiding, writtenAttributesOf } from "./made_up.ts";
import type { Edit, Edits, Gaps, Present } from "./scenario.ts";

/** The root attributes that the body of an update carries, and that claim to change in place. */
function changeableOf({ premises: { model, typeName } }: Cast): Attribute[] {
  const resource = model.resources[typeName];
  // The elements of a shared collection are changed by its create and its delete.
  const body = resource.membership ? [resource.membership.written] : bodyAttributesOf(resource.update);
  const written = writtenAttributesOf(resource);
  return written.filter((one) => body.includes(one.name) && changesInPlace(one) && !isOtherForm(one, written));
}

/** `map` under other keys, so that an update has to take the old ones out. */
function rekeyed(map: Value): Value {
  if (!isValueObject(map)) return map;
  return Object.fromEntries(Object.entries(map).map(([key, value]) => [key.replace(/^key/, "other"), value]));
}

/** An edit for each attribute in `terms` that claims to change in place. */
export function changesOf(cast: Cast, { terms, defaults }: Pick<Present, "terms" | "defaults">): Edits {
  const { premises } = cast;
  const { model, typeName, given } = premises;
  const role: Role = { typeName, label: TESTED, isChange: true };
  const propose = cast.proposerFor(role);
  const { set, fill } = givenFor(given, typeName);

  function changedObject({ attributes }: ObjectType, object: Term): Term {
    if (!isTerms(object)) return object;
    const parts = attributes.filter((one) => isConfigurable(one) && (object[one.name] ?? null) !== null);
    return { ...object, ...Object.fromEntries(parts.map((one) => [one.name, changed(one, object[one.name], null)])) };
  }

  /** `term`, with another value in each part that can have one. */
  function changed(attribute: Attribute, term: Term, serversOwn: Value): Term {
    if (!changesInPlace(attribute)) return term;
    const object = nestedObject(attribute.type);
    if (object && Array.isArray(term)) return term.map((element) => changedObject(object, element));
    if (object && attribute.type.kind === "map" && isTerms(term)) {
      return Object.fromEntries(Object.entries(term).map(([key, entry]) => [key, changedObject(object, entry)]));
    }
    if (object) return changedObject(object, term);
    if (term instanceof Reference) return cast.twinOf(term);
    const references = referencesIn(term);
    if (references.length > 0) return references.map((reference) => cast.twinOf(reference));
    // With another identifier, it would be another object.
    if (isOwnIdentifier(attribute.name) || reasonNotToMakeUp(attribute, premises) !== undefined) return term;
    const sample = sampleAvoiding(attribute, propose, [term as Value, serversOwn]);
    return (attribute.type.kind === "map" ? rekeyed(sample) : sample) ?? term;
  }

  const edits: Edit[] = [];
  const gaps: Gaps = new Map();
  for (const attribute of changeableOf(cast)) {
    const { name } = attribute;
    const term = terms[name] ?? null;
    const wish = set[name] ?? fill[name];
    if (term === null || isUnset(wish)) {
      gaps.set(name, "It has no first value.");
      continue;
    }
    const next = wish ? cast.granted(role, name, wish) ?? term : changed(attribute, term, member(defaults, name));
    if (sameTerm(next, term)) gaps.set(name, wish ? "Only one value is given." : "No second value was found.");
    else edits.push({ name, terms: { [name]: next }, renames: holdsKey(model.resources[typeName].keys, name) });
  }
  return { edits, gaps };
}

/** Whether all that `term` sets of `attribute` can change in place. */
function changesWhole(attribute: Attribute, term: Term): boolean {
  const object = nestedObject(attribute.type);
  if (!changesInPlace(attribute)) return false;
  if (!object) return true;
  const isCollection = attribute.type !== object;
  const objects: Term[] = isCollection ? Object.values(term ?? {}) as Term[] : [term];
  return objects.filter(isTerms).every((inner) =>
    object.attributes.every((one) => (inner[one.name] ?? null) === null || changesWhole(one, inner[one.name]))
  );
}

/** `term` without its optional parts, but for those that `needed` has. Null when that leaves nothing. */
function stripped(attribute: Attribute, term: Term, needed: Term | undefined): Term {
  const { name, type, required, notNull, variant, relations } = attribute;
  const isOneOfGroup = variant || relations?.some(({ kind }) => kind === "xor");
  const mayGo = !required && !notNull && !isOneOfGroup && !isOwnIdentifier(name) && (needed ?? null) === null;
  if (mayGo && changesWhole(attribute, term)) return null;
  if (type.kind !== "object" || !isTerms(term) || type.rules?.minProperties) return term;
  const parts = type.attributes.filter((one) => (term[one.name] ?? null) !== null);
  const rest = parts.map((one) => [one.name, stripped(one, term[one.name], isTerms(needed) ? needed[one.name] : null)]);
  return { ...term, ...Object.fromEntries(rest) };
}

/** An edit that takes out each optional value in `terms`, but for those in `needed`. */
export function removalsOf(cast: Cast, terms: Terms, needed: Terms): Edits {
  const edits: Edit[] = [];
  const gaps: Gaps = new Map();
  const { keys } = cast.premises.model.resources[cast.premises.typeName];
  for (const attribute of changeableOf(cast)) {
    const { name } = attribute;
    const term = terms[name] ?? null;
    if (term === null) gaps.set(name, "It has no value to remove.");
    if (term === null || holdsKey(keys, name)) continue;
    const rest = stripped(attribute, term, needed[name]);
    if (!sameTerm(rest, term)) edits.push({ name, terms: { [name]: rest } });
  }
  return { edits, gaps };
}
