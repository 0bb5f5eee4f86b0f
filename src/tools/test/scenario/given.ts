/** The values that the owner gives a test, by `--set` or in a file. */
import { type Json, tryParseJson } from "../../../base/json.ts";
import { isConfigurable } from "../../../model/attribute.ts";
import { InputError } from "../../../model/diagnostic.ts";
import type { Model } from "../../../model/model.ts";

/** A given value. All but a literal become a value only for one object of one test. */
export type Wish =
  | { kind: "literal"; value: Json }
  | { kind: "list"; items: Wish[] }
  | { kind: "object"; members: Wishes }
  /** An attribute of an object that the test creates. One that `isNew` serves no other place. */
  | { kind: "reference"; typeName: string; key: string; isNew: boolean; values: Wishes }
  /** Another one for each object, and for an update. */
  | { kind: "each"; choices: Wish[] }
  | { kind: "unique text"; template: string }
  | { kind: "unique number"; least: number; most: number };

/** By attribute. */
export type Wishes = Record<string, Wish>;

/** What is given for one resource type. */
export interface GivenForType {
  /** Every object of the type has these. */
  set: Wishes;
  /** They stand in for made-up values, wherever the test sets the attribute. */
  fill: Wishes;
  /** Why it is not to be tested. */
  skip?: string;
  /** No other test may run beside this one. */
  alone?: boolean;
  /** The text of the owner's own configuration. */
  config?: string;
}

/** All that is given. */
export interface Given {
  /** By type name. */
  types: ReadonlyMap<string, GivenForType>;
  /** The texts that came from the environment, which no report may show. */
  secrets: string[];
}

/** That of a run without `--set` and without a file. */
export const NOTHING_GIVEN: Given = { types: new Map(), secrets: [] };

/** What is given for `typeName`. */
export function givenFor({ types }: Given, typeName: string): GivenForType {
  return types.get(typeName) ?? { set: {}, fill: {} };
}

/** Whether `wish` says to leave its attribute unset. */
export function isUnset(wish: Wish | undefined): boolean {
  return wish?.kind === "literal" && wish.value === null;
}

/** Whether `wish` is the same for every object. */
export function isConstant(wish: Wish): boolean {
  if (wish.kind === "list") return wish.items.every(isConstant);
  if (wish.kind === "object") return Object.values(wish.members).every(isConstant);
  return wish.kind === "literal";
}

/** The parts of `wish` that are known beforehand, as JSON. */
export function literalsOf(wish: Wish): Json[] {
  if (wish.kind === "literal") return [wish.value];
  if (wish.kind === "each") return wish.choices.flatMap(literalsOf);
  if (wish.kind === "list") return [wish.items.flatMap(literalsOf)];
  if (wish.kind !== "object") return [];
  return Object.entries(wish.members).flatMap(([name, inner]) => literalsOf(inner).map((value) => ({ [name]: value })));
}

function namesAttribute(model: Model, name: string): boolean {
  return Object.entries(model.resources).some(([typeName, { type }]) =>
    type.attributes.some((attribute) => name === attribute.name || name === `${typeName}.${attribute.name}`)
  );
}

/** `given`, with the `NAME=VALUE` pairs of `--set` over it. Throws an `InputError` for a name that no resource has. */
export function withSetFlags(model: Model, given: Given, pairs: string[]): Given {
  const texts = new Map(pairs.map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name !== undefined && namesAttribute(model, name)) return [name, value];
    throw new InputError(`--set ${name ?? pair} names no attribute.`, {
      fix: "Write ATTRIBUTE=VALUE or TYPE.ATTRIBUTE=VALUE.",
    });
  }));
  const types = Object.entries(model.resources).map(([typeName, resource]): [string, GivenForType] => {
    const earlier = givenFor(given, typeName);
    const set = { ...earlier.set };
    for (const { name, type } of resource.type.attributes.filter(isConfigurable)) {
      const text = texts.get(`${typeName}.${name}`) ?? texts.get(name);
      if (text === undefined) continue;
      set[name] = { kind: "literal", value: type.kind === "string" ? text : tryParseJson(text) ?? text };
    }
    return [typeName, { ...earlier, set }];
  });
  return { ...given, types: new Map(types) };
}
