/** Values that are written as an id or a word, and read as an object that holds it: `7` in, `{"id": 7, …}` out. */
import { IDENTIFIER_NAMES } from "../../model/identifier.ts";
import { soundsSecret } from "../../model/secret.ts";
import { type Context, type Holder, textOr } from "../context.ts";
import { isScalarTree, type Member, type Tree } from "../schema/tree.ts";
import { snakeCase } from "../wasm.ts";

/** What an object that stands for one of a few choices calls that choice. */
const CHOICE_NAMES = ["value", "code", "key", "slug", "id"];

/** Text for people, which is never what was written. */
const PROSE = /^(label|display(_name)?|description|title|url|href)$/;

/** What an object calls a number that may be written in place of its identifier. */
const NUMBER_NAMES = ["value", "amount", "number", "iid"];

/** What an object calls the word that stands for it, where it has no identifier of that type. */
const WORD_NAMES = ["slug", "key", "code", "login", "username", "name"];

/** What an object calls the text that was written, beside its rendering. */
const TEXT_NAMES = ["raw", "text"];

/** The words by which a description says what is written, as in "The name of the owner". */
const DESCRIBED_NAMES = [...IDENTIFIER_NAMES, "slug", "login", "username", "email", "name", "code", "url"];

/** A scalar that a request sends, with what says more about it. */
export interface Written {
  tree: Tree;
  holder: Holder;
  /** The name of its attribute. */
  name: string;
  /** The request may also have the object itself here, so the scalar is what identifies that. */
  orObject?: boolean;
}

function isNumber({ kind }: Tree): boolean {
  return kind === "integer" || kind === "number";
}

/** Whether two scalars have one type in Terraform. */
export function isSameType(a: Tree, b: Tree): boolean {
  return a.kind === b.kind || isNumber(a) && isNumber(b);
}

/** The one of `members` that has the earliest of `names`. */
export function named(members: Member[], names: readonly string[]): Member | undefined {
  return names.flatMap((name) => members.filter((member) => member.name === name)).at(0);
}

function holderOfChoice(choices: unknown[], members: Member[]): Member | undefined {
  const listsSame = ({ tree }: Member): boolean => {
    const listed = tree.node.keywords?.enum;
    return Array.isArray(listed) && listed.some((choice) => choice !== null && choices.includes(choice));
  };
  const listing = members.filter(listsSame);
  // A label may equal its value, so the name decides among several.
  const likeliest = named(listing, CHOICE_NAMES) ?? listing.at(0) ?? named(members, CHOICE_NAMES);
  if (likeliest) return likeliest;
  const others = members.filter(({ name }) => !PROSE.test(name));
  return others.length === 1 ? others[0] : undefined;
}

/** Those of `names` that the description of `holder` has as words. */
function describedNames(holder: Holder, names: string[]): string[] {
  const words = snakeCase(textOr(holder.keywords?.description) ?? "").split("_");
  return names.filter((name) => words.includes(name) || words.includes(`${name}s`));
}

/** A wrong guess would send one number back in place of another, which a server takes. So a doubt is no guess. */
function holderOfNumber({ tree, holder, name, orObject }: Written, members: Member[]): Member | undefined {
  const identifier = named(members, [...IDENTIFIER_NAMES, "pk"]);
  if (orObject) return identifier;
  const described = named(members, describedNames(holder, [...IDENTIFIER_NAMES, ...NUMBER_NAMES]));
  if (described) return described;
  const other = named(members, [name, ...NUMBER_NAMES]);
  // What may have a fraction is no whole identifier.
  if (!identifier || tree.kind === "number" && identifier.tree.kind === "integer") return other;
  return other ? undefined : identifier;
}

function scalarsOf(object: Tree): Member[] {
  return object.members.filter(({ role, dropped, tree }) => role === "field" && !dropped && isScalarTree(tree));
}

/** The property that `x-specform-read-from` names. One that is not there is reported. */
export function statedProperty(context: Context, holder: Holder, object: Tree): Member | undefined {
  const stated = context.get(holder, "read-from");
  if (stated === undefined) return undefined;
  const scalars = scalarsOf(object);
  const member = scalars.find(({ wire }) => wire === stated);
  if (member) return member;
  context.warn(
    context.origin(holder, "read-from"),
    `The object that responses return here has no scalar "${stated}", so x-specform-read-from is ignored.`,
    `Name one of: ${scalars.map(({ wire }) => wire).join(", ")}.`,
  );
  return undefined;
}

function holderOfText(context: Context, written: Written, object: Tree): Member | undefined {
  const { tree, holder, name, orObject } = written;
  const { format } = tree.node.keywords ?? {};
  // An upload or a secret never comes back, and the `id` of its record is not it.
  if (["binary", "byte", "password"].includes(String(format)) || soundsSecret(name)) return undefined;
  const strings = scalarsOf(object).filter((member) => member.tree.kind === "string");
  const inFormat = strings.filter((member) => format !== undefined && member.tree.node.keywords?.format === format);
  if (inFormat.length === 1) return inFormat[0];

  const described = describedNames(holder, DESCRIBED_NAMES);
  // With "ID or name" only the user knows which was written, and to read back the other would be drift for ever.
  const offersChoice = describedNames(holder, ["or"]).length > 0;
  if (offersChoice && scalarsOf(object).filter((member) => described.includes(member.name)).length > 1) {
    return undefined;
  }
  // An id may be written as a string, and read as a number.
  const certain = named(strings, [name, ...TEXT_NAMES]) ?? named(scalarsOf(object), described);
  if (certain) return certain;

  const identifier = named(strings, IDENTIFIER_NAMES);
  // Beside the whole object, a string may be a short form of any part of it.
  if (orObject) return identifier;
  const value = named(strings, ["value"]);
  if (identifier && value) return undefined;
  const guess = identifier ?? value ?? named(strings, WORD_NAMES);
  if (guess && strings.length > 1) {
    context.notice(
      holder.at,
      `"${name}" is written as a string and returned as an object. It is taken to be that object's ${guess.wire}.`,
      "If it is another property, name that with x-specform-read-from.",
    );
  }
  return guess;
}

/** The property of `object` that holds `written`, by the surest sign that there is. */
export function propertyHolding(context: Context, written: Written, object: Tree): Member | undefined {
  const stated = statedProperty(context, written.holder, object);
  if (stated) return stated;
  const members = scalarsOf(object).filter(({ tree }) => isSameType(tree, written.tree));
  const choices = written.tree.node.keywords?.enum;
  // Beside the whole object, a choice such as "default" is a word of its own.
  if (Array.isArray(choices)) return written.orObject ? undefined : holderOfChoice(choices, members);
  if (written.tree.kind === "string") return holderOfText(context, written, object);
  return isNumber(written.tree) ? holderOfNumber(written, members) : named(members, [written.name, "value"]);
}

/** The tree that reads only `property` out of `object`. */
export function pickedTree(object: Tree, property: Member): Tree {
  const { type, keywords } = property.tree.node;
  const node = { at: object.node.at, type, keywords, nullable: object.node.nullable };
  return { ...property.tree, node, picks: property.wire };
}
