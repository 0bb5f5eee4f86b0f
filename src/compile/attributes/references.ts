/** Values that are written as an id or a word, and read as an object that holds it: `7` in, `{"id": 7, …}` out. */
import { IDENTIFIER_NAMES } from "../../model/identifier.ts";
import { type Context, type Holder, textOr } from "../context.ts";
import { isScalarTree, type Member, type Tree } from "../schema/tree.ts";
import { snakeCase } from "../wasm.ts";

/** What an object that stands for one of a few choices calls that choice. */
const CHOICE_NAMES = ["value", "code", "key", "slug", "name", "id"];

/** What an object calls the word that stands for it, where it has no identifier of that type. */
const WORD_NAMES = ["value", "slug", "key", "code", "login", "username", "name"];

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
}

function isNumber({ kind }: Tree): boolean {
  return kind === "integer" || kind === "number";
}

/** Whether two scalars have one type in Terraform. */
export function isSameType(a: Tree, b: Tree): boolean {
  return a.kind === b.kind || isNumber(a) && isNumber(b);
}

function named(members: Member[], names: readonly string[]): Member | undefined {
  return names.flatMap((name) => members.filter((member) => member.name === name)).at(0);
}

function holderOfChoice(choices: unknown[], members: Member[]): Member | undefined {
  const listsSame = ({ tree }: Member): boolean => {
    const listed = tree.node.keywords?.enum;
    return Array.isArray(listed) && listed.some((choice) => choice !== null && choices.includes(choice));
  };
  const listing = members.filter(listsSame);
  // A label may equal its value, so the name decides among several.
  return named(listing, CHOICE_NAMES) ?? listing.at(0) ?? named(members, CHOICE_NAMES);
}

function scalarsOf(object: Tree): Member[] {
  return object.members.filter(({ role, dropped, tree }) => role === "field" && !dropped && isScalarTree(tree));
}

/** The property that `x-specform-read-from` names. One that is not there is reported. */
function statedProperty(context: Context, { holder }: Written, object: Tree): Member | undefined {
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

function holderOfText(context: Context, { tree, holder, name }: Written, object: Tree): Member | undefined {
  const { format } = tree.node.keywords ?? {};
  // An upload or a password never comes back, and its `id` is not it.
  if (["binary", "byte", "password"].includes(String(format))) return undefined;
  const strings = scalarsOf(object).filter((member) => member.tree.kind === "string");
  const inFormat = strings.filter((member) => format !== undefined && member.tree.node.keywords?.format === format);
  if (inFormat.length === 1) return inFormat[0];

  const words = snakeCase(textOr(holder.keywords?.description) ?? "").split("_");
  const described = DESCRIBED_NAMES.filter((word) => words.includes(word) || words.includes(`${word}s`));
  // An id may be written as a string, and read as a number.
  const certain = named(strings, [name, ...TEXT_NAMES]) ?? named(scalarsOf(object), described);
  if (certain) return certain;

  const guess = named(strings, [...IDENTIFIER_NAMES, ...WORD_NAMES]);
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
  const stated = statedProperty(context, written, object);
  if (stated) return stated;
  const members = scalarsOf(object).filter(({ tree }) => isSameType(tree, written.tree));
  const choices = written.tree.node.keywords?.enum;
  if (Array.isArray(choices)) return holderOfChoice(choices, members);
  if (written.tree.kind === "string") return holderOfText(context, written, object);
  return named(members, [written.name, ...IDENTIFIER_NAMES, "pk", "value", "number"]);
}

/** The tree that reads only `property` out of `object`. */
export function pickedTree(object: Tree, property: Member): Tree {
  const { type, keywords } = property.tree.node;
  const node = { at: object.node.at, type, keywords, nullable: object.node.nullable };
  return { ...property.tree, node, picks: property.wire };
}
