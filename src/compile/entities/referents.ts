/** Identifiers that are sent under one name and come back under another: `owner_id` in, `owner.id` out. */
import { isAnyIdentifier } from "../../model/identifier.ts";
import { inPhase } from "../annotations/entities.ts";
import { isSameType, named, pickedTree, statedProperty } from "../attributes/references.ts";
import type { Context } from "../context.ts";
import { attributeMembers, isScalarTree, type Member, type Tree } from "../schema/tree.ts";
import { type ExpandedStep, responseBodies, returnedMembers } from "../steps/expand.ts";

/** `owner` for `owner_id`, and `tags` for `tag_ids`, with the name of the identifier. */
function referentOf(name: string): { names: string[]; identifier: string } | undefined {
  const single = name.replace(/s$/, "");
  const cut = single.lastIndexOf("_");
  if (cut < 0 || !isAnyIdentifier(single)) return undefined;
  const noun = single.slice(0, cut);
  const names = single === name ? [noun] : [`${noun}s`, `${noun}es`, noun.replace(/y$/, "ies")];
  return { names, identifier: single.slice(cut + 1) };
}

/** The tree that reads `written`, one identifier or a list of them, out of `returned`. */
function identifiersIn(
  written: Tree,
  returned: Tree,
  holderIn: (object: Tree) => Member | undefined,
): Tree | undefined {
  if (written.kind === "array" && returned.kind === "array" && written.items && returned.items) {
    const items = identifiersIn(written.items, returned.items, holderIn);
    return items && { ...returned, items };
  }
  if (!isScalarTree(written) || returned.kind !== "object") return undefined;
  const property = holderIn(returned);
  return property && pickedTree(returned, property);
}

/** Where a request has `owner_id` and only `owner` comes back, makes `response` read it from there too. */
function readFromReferent(context: Context, { name, tree, holder }: Member, response: Tree): void {
  const referent = referentOf(name);
  if (!referent || response.members.some((member) => member.name === name)) return;
  const holderIn = (object: Tree): Member | undefined => {
    const ofType = object.members.filter((member) => !member.dropped && isSameType(member.tree, tree.items ?? tree));
    // A client may have a `client_id` beside its `id`.
    return statedProperty(context, holder, object) ?? named(ofType, [name.replace(/s$/, ""), referent.identifier]);
  };
  const object = response.members.find((member) => !member.dropped && referent.names.includes(member.name));
  const picked = object && identifiersIn(tree, object.tree, holderIn);
  if (picked) response.members.push({ ...object, name, tree: picked, holder: { at: object.holder.at } });
}

/** Has the responses of a resource fill each identifier in its create's body that no read returns by its own name. */
export function readReferents(context: Context, steps: ExpandedStep[]): void {
  const [{ request }] = steps;
  if (!request) return;
  const returned = returnedMembers(inPhase(steps, "read")).map(({ name }) => name);
  const unread = attributeMembers([request.member]).filter(({ name, match }) => !match && !returned.includes(name));
  for (const { entityTree, member } of steps.flatMap(responseBodies)) {
    if (!member.flattened || entityTree.kind !== "object") continue;
    for (const written of unread) readFromReferent(context, written, entityTree);
  }
}
