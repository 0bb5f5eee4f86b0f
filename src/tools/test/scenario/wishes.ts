/** Makes a term of a given value, for one place in one object. */
import { isCollection, isJsonText, type Type } from "../../../model/attribute.ts";
import type { Mark } from "../../sample/formats.ts";
import type { Term } from "../../sample/hcl.ts";
import { JsonEncoded } from "./blocks.ts";
import type { Wish } from "./given.ts";

/** What a `$unique` text may have in it. */
export const PLACEHOLDERS = ["{word}", "{byte}", "{hex}"];

/** The object that a wish is granted for. A `place` tells the parts of its values apart. */
export interface Grantor {
  /** Which of the choices of an `$each` it takes. */
  turn: number;
  markAt(place: string): Mark;
  /** `undefined` when that object cannot be created before this one. */
  refer(wish: Wish & { kind: "reference" }, place: string): Term | undefined;
}

function numberOf({ hex }: Mark): number {
  return parseInt(hex.slice(0, 12), 16);
}

function uniqueText(template: string, place: string, grantor: Grantor): string {
  return template.replace(/\{(word|byte|hex)\}/g, (_, kind: string, offset: number) => {
    const mark = grantor.markAt(`${place}@${offset}`);
    // Neither 0 nor 255, which mean a network and its broadcast.
    if (kind === "byte") return String(1 + numberOf(mark) % 254);
    return kind === "hex" ? mark.hex.slice(0, 2) : mark.word;
  });
}

function typeWithin(type: Type | undefined, name: string): Type | undefined {
  if (type?.kind === "object") return type.attributes.find((one) => one.name === name)?.type;
  return type && isCollection(type) ? type.element : undefined;
}

function grantParts(
  parts: [string, Wish][],
  type: Type | undefined,
  place: string,
  grantor: Grantor,
): Term[] | undefined {
  const terms = parts.map(([name, wish]) => grant(wish, typeWithin(type, name), `${place}_${name}`, grantor));
  return terms.includes(undefined) ? undefined : terms as Term[];
}

function grantAsWritten(wish: Wish, type: Type | undefined, place: string, grantor: Grantor): Term | undefined {
  switch (wish.kind) {
    case "literal":
      return wish.value;
    case "reference":
      return grantor.refer(wish, place);
    case "each":
      return grant(wish.choices[grantor.turn % wish.choices.length], type, place, grantor);
    case "unique text":
      return uniqueText(wish.template, place, grantor);
    case "unique number":
      return wish.least + numberOf(grantor.markAt(place)) % (wish.most - wish.least + 1);
    case "list":
      return grantParts(Object.entries(wish.items), type, place, grantor);
    case "object": {
      const members = Object.entries(wish.members);
      const terms = grantParts(members, type, place, grantor);
      return terms && Object.fromEntries(members.map(([name], index) => [name, terms[index]]));
    }
  }
}

/** The term for `wish`, as a value of `type`. `undefined` when it names an object that cannot come first. */
export function grant(wish: Wish, type: Type | undefined, place: string, grantor: Grantor): Term | undefined {
  const term = grantAsWritten(wish, type, place, grantor);
  const isStructure = wish.kind !== "each" && typeof term === "object" && term !== null;
  // A mapping, a list or a reference is easier to write in YAML than its JSON text is.
  return isStructure && type && isJsonText(type) ? new JsonEncoded(term) : term;
}
