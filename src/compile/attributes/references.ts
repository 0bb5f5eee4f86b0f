/** Values that are written as an id or a word, and read as an object that holds it: `7` in, `{"id": 7, …}` out. */
import { IDENTIFIER_NAMES } from "../../model/identifier.ts";
import { type Context, type Holder, textOr } from "../context.ts";
import { isScalarTree, type Member, type Tree } from "../schema/tree.ts";
import { snakeCase } from "../wasm.ts";

/** What an object that stands for one of a few choices calls that choice. */
const CHOICE_NAMES = ["value", "code", "key", "slug", "name", "id"];

/** What an object calls the word that stands for it, where it has no identifier of that type. */
const WORD_NAMES = ["value", "slug", "key", "code", "login", "username", "name"];

/** The words by which a description says what is written, as in "The name of the owner". */
const DESCRIBED_NAMES = [...IDENTIFIER_NAMES, "slug", "login", "username", "email", "name", "code", "url"];

/** A scalar that a request sends, with what says more about it. */
export interface Written {
  tree: Tree;
  holder: Holder;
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

/** The property of `object` that holds `written`, by the surest sign that there is. */
export function propertyHolding(context: Context, written: Written, object: Tree): Member | undefined {
  const scalars = object.members.filter(({ role, dropped, tree }) =>
    role === "field" && !dropped && isScalarTree(tree)
  );
  const stated = context.get(written.holder, "read-from");
  if (stated !== undefined) {
    const member = scalars.find(({ wire }) => wire === stated);
    if (member) return member;
    context.warn(
      context.origin(written.holder, "read-from"),
      `The object that responses return here has no scalar "${stated}", so x-specform-read-from is ignored.`,
      `Name one of: ${scalars.map(({ wire }) => wire).join(", ")}.`,
    );
  }

  const members = scalars.filter(({ tree }) => isSameType(tree, written.tree));
  const { enum: choices, format } = written.tree.node.keywords ?? {};
  if (Array.isArray(choices)) return holderOfChoice(choices, members);
  if (written.tree.kind !== "string") return named(members, [...IDENTIFIER_NAMES, "pk", "value", "number"]);

  const inFormat = members.filter(({ tree }) => format !== undefined && tree.node.keywords?.format === format);
  if (inFormat.length === 1) return inFormat[0];
  const words = snakeCase(textOr(written.holder.keywords?.description) ?? "").split("_");
  const described = DESCRIBED_NAMES.filter((name) => words.includes(name) || words.includes(`${name}s`));
  return named(members, [...described, ...IDENTIFIER_NAMES, ...WORD_NAMES]);
}

/** The tree that reads only `property` out of `object`. */
export function pickedTree(object: Tree, property: Member): Tree {
  const { type, keywords } = property.tree.node;
  const node = { at: object.node.at, type, keywords, nullable: object.node.nullable };
  return { ...property.tree, node, picks: property.wire };
}
