/** Finds the resources whose objects the body of a create names: the kiln of `kiln_id`, or the site of `site`. */
import pluralize from "pluralize";
import {
  type Attribute,
  attributeAt,
  isCollection,
  isScalar,
  nestedObject,
  type ScalarType,
} from "../../../model/attribute.ts";
import { ID, isAnyIdentifier } from "../../../model/identifier.ts";
import type { Model, Resource } from "../../../model/model.ts";
import { inputFields } from "../../../model/step.ts";
import { isValueObject, member, type Value } from "../../../model/value.ts";
import { checkScalar } from "../../../provider/plan/rules.ts";
import { bodyAttributesOf } from "../../sample/filled.ts";
import { ownNamesOf } from "../../sample/names.ts";
import { makesNewObject, type Parent, pathParentsOf } from "./parents.ts";

/** Where a test runs. */
export interface Target {
  /** On a real server, and not on the mock. */
  isOnServer: boolean;
}

/** What the name of an attribute says: `kiln` and `id` for `kiln_ids`. */
interface Mention {
  noun: string;
  /** The attribute of the other object that it holds. */
  property?: string;
}

/** The keys that the mock issues look like these. */
const MOCK_KEYS = { string: "00000000-0000-4000-8000-000000000001", number: 1, bool: true };

function mentionIn(name: string): Mention {
  const [, noun, property] = /^(.+)_(id|uuid|uid|name|slug|key)s?$/.exec(name) ?? [];
  if (noun !== undefined) return { noun, property };
  // Terraform reserves these names, so their attributes have a suffix.
  return { noun: pluralize.singular(name.replace(/^(provider|connection|provisioner)_value$/, "$1")) };
}

/** The words of a type's name, without the provider's. */
function wordsOf(model: Model, typeName: string): string[] {
  return typeName.split("_").slice(model.name.split("_").length).map((word) => pluralize.singular(word));
}

function endsWith(words: string[], ending: string[]): boolean {
  return ending.length > 0 && ending.every((word, index) => words.at(index - ending.length) === word);
}

/** The type that `noun` means in the attribute `name` of `child`. There is none if two fit equally well. */
function typeCalled(model: Model, child: string, name: string, noun: string): string | undefined {
  // The `parent` of a region is a region, unless the API has a type of that name.
  const isOwnKind = noun === "parent" && !Object.keys(model.resources).some((other) => other.endsWith("_parent"));
  if (isOwnKind) return child;
  const said = noun.split("_").map((word) => pluralize.singular(word));
  const context = wordsOf(model, child);
  const types = Object.keys(model.resources).map((typeName) => ({ typeName, words: wordsOf(model, typeName) }));
  const fitting = types.filter(({ typeName, words }) => {
    if (endsWith(said, words)) return true;
    // A `group_user` that requires a `user_id` refers to a user too, and is not one.
    return endsWith(words, said) && !attributeAt(model.resources[typeName].type, [name])?.required;
  });
  const ranked = fitting.map(({ typeName, words }) => {
    const unsaid = words.slice(0, Math.max(0, words.length - said.length));
    const shared = unsaid.filter((word) => context.includes(word)).length;
    // The `role` of a device is a `device_role` before a `role`, and a `role` before a `rack_role`.
    const flaws = [Math.max(0, said.length - words.length), unsaid.length - shared, -shared];
    return { typeName, flaws };
  });
  const compare = (a: number[], b: number[]): number => a.map((flaw, index) => flaw - b[index]).find(Boolean) ?? 0;
  const [best, second] = ranked.sort((a, b) => compare(a.flaws, b.flaws));
  return second && compare(best.flaws, second.flaws) === 0 ? undefined : best?.typeName;
}

/** The path of the attribute of `parent` that `name` takes. */
function keyFor(parent: Resource, name: string, property: string | undefined): string[] | undefined {
  const ownKey = parent.keys.at(-1)?.path;
  if (ownKey?.join(".") === name) return ownKey;
  const stated = attributeAt(parent.type, [property ?? ID]);
  // One that is neither required nor computed may have no value.
  if (stated && !stated.hidden && (stated.required || stated.computed)) return [stated.name];
  return property === undefined || isAnyIdentifier(property) ? ownKey : undefined;
}

/** Whether `input` can hold `key`. A text whose name does not say that it is a key needs other evidence. */
function takesKey(input: Attribute, type: ScalarType, key: Attribute, { property }: Mention): boolean {
  if (type.rules?.enum || type.kind === "bool" || input.sensitive || !isScalar(key.type)) return false;
  if (type.kind === "number") return key.type.kind === "number";
  if (type.format !== undefined) return type.format === "json" && key.type.kind === "number";
  if (property !== undefined || input.textFormat?.startsWith("uuid")) return true;
  return key.type.kind === "string" && input.textFormat === undefined && input.example === undefined;
}

/** The scalar that `attribute` holds, alone or in a list. */
function scalarIn({ type }: Attribute): ScalarType | undefined {
  const inner = isCollection(type) && type.kind !== "map" ? type.element : type;
  return isScalar(inner) ? inner : undefined;
}

/** The object that `input` names, where `mention` is what is said of it. */
function referentOf(model: Model, child: string, input: Attribute, mention: Mention): Omit<Parent, "path"> | undefined {
  const scalar = scalarIn(input);
  if (!scalar) return undefined;
  const typeName = typeCalled(model, child, input.name, mention.noun);
  if (typeName === undefined) return undefined;
  const parent = model.resources[typeName];
  const path = keyFor(parent, input.name, mention.property);
  const key = path && attributeAt(parent.type, path);
  if (!path || !key || key.hidden || !takesKey(input, scalar, key, mention)) return undefined;
  // A plain `type` or `version` is too common a word to mean the one resource whose name happens to end in it.
  const isPlainText = scalar.kind === "string" && !scalar.format && !mention.property && !input.textFormat;
  if (isPlainText && wordsOf(model, typeName).join("_") !== mention.noun) return undefined;
  return { typeName, key: path.join("."), isList: isCollection(input.type) };
}

/** Whether `attribute` of `child` holds the key of another object, be that a resource or not. */
export function namesAnotherObject(model: Model, child: string, attribute: Attribute): boolean {
  const { name } = attribute;
  return isAnyIdentifier(name.replace(/s$/, "")) || referentOf(model, child, attribute, mentionIn(name)) !== undefined;
}

/** The parents that `sample`, a configuration of `child`, names in the body of its create, or by an id in a parameter. */
export function bodyParentsOf(model: Model, child: string, sample: Value, { isOnServer }: Target): Parent[] {
  function parentFor(input: Attribute, mention: Mention, path: string[]): Parent[] {
    const referent = referentOf(model, child, input, mention);
    const scalar = scalarIn(input);
    if (!referent || !scalar) return [];
    const parent = model.resources[referent.typeName];
    // A parent that nothing deletes would stay on the server.
    if (!makesNewObject(parent) || parent.delete.length === 0) return [];
    // The mock's keys follow no pattern, and the mock takes a made-up one.
    if (!isOnServer && checkScalar(scalar, MOCK_KEYS[scalar.kind]) !== undefined) return [];
    return [{ ...referent, path }];
  }

  /** What `input` says of another object. In `site = { id = 1 }`, and in a variant, the noun is the holder's. */
  function mentionBy(input: Attribute, object: Value, holder: string | undefined): Mention {
    if (holder === undefined) return mentionIn(input.name);
    if (input.variant) return mentionIn(holder);
    // A name beside an id has to be that of the same object.
    const isKey = [ID, "name", "slug"].includes(input.name) && member(object, ID) !== null;
    return isKey ? { noun: mentionIn(holder).noun, property: input.name } : mentionIn(input.name);
  }

  function parentsIn(attributes: Attribute[], object: Value, holders: string[]): Parent[] {
    return attributes.flatMap((attribute) => {
      const value = member(object, attribute.name);
      if (value === null) return [];
      const path = [...holders, attribute.name];
      if (holders.length === 0 && ownNamesOf(child).includes(attribute.name)) return [];
      const nested = nestedObject(attribute.type);
      if (!nested) return parentFor(attribute, mentionBy(attribute, object, holders.at(-1)), path);
      const inner = Array.isArray(value) ? value[0] : value;
      return attribute.type.kind !== "map" && isValueObject(inner) ? parentsIn(nested.attributes, inner, path) : [];
    });
  }

  const { create, type } = model.resources[child];
  const ids = create.flatMap(inputFields).map(({ path }) => path[0]).filter(isAnyIdentifier);
  const inputs = [...bodyAttributesOf(create), ...ids];
  // A route says more than a name.
  const routed = pathParentsOf(model, child).map(({ path }) => path[0]);
  const attributes = type.attributes.filter(({ name }) => inputs.includes(name) && !routed.includes(name));
  return parentsIn(attributes, sample, []);
}
