/** Compares two revisions of a provider. Pure. */
import { own } from "../../base/json.ts";
import type { FunctionSchema } from "../../model/contract.ts";
import type { Block, Model } from "../../model/model.ts";
import { compareTypes } from "./attributes.ts";
import { type Change, type Kind, Notes, removal } from "./change.ts";
import { compareProviders } from "./provider.ts";
import { compareResources } from "./resource.ts";

/** All that one revision serves. */
export interface Revision extends Model {
  functions?: Record<string, FunctionSchema>;
}

function compareBlocks(before: Block, after: Block, notes: Notes): void {
  const raised = (after.version ?? 0) > (before.version ?? 0);
  compareTypes(before.type, after.type, { notes, configured: true, raised, holders: [] });
}

function compareFunctions(before: FunctionSchema, after: FunctionSchema, notes: Notes): void {
  const [from, to] = [before.parameters.length, after.parameters.length];
  if (from !== to) notes.breaks("type", `changed its number of parameters from ${from} to ${to}`);
  if (before.variadic && !after.variadic) notes.breaks("removed", "no longer takes further arguments");
  const pairs = before.parameters.map((old, index) => [old, after.parameters.at(index)]);
  for (const [old, next] of [...pairs, [before.variadic, after.variadic]]) {
    if (!old || !next) continue;
    if (old.allowNull && !next.allowNull) notes.at(old.name).breaks("required", "may no longer be null");
    compareTypes(old.type, next.type, { notes: notes.at(old.name), configured: true, plain: true, holders: [] });
  }
  compareTypes(before.return, after.return, { notes: notes.at("result"), configured: false, holders: [] });
}

/** What a renamed type or function would still have. */
function outline(entry: Block | FunctionSchema): string {
  return ("type" in entry ? entry.type.attributes : entry.parameters).map(({ name }) => name).sort().join();
}

/** The changes from `before` to `after`: the breaking ones first, and each group by kind and name. */
export function diffModels(before: Revision, after: Revision): Change[] {
  const changes: Change[] = [];
  function compareAll<T extends Block | FunctionSchema>(
    kind: Kind,
    pick: (revision: Revision) => Record<string, T> | undefined,
    ...comparisons: ((before: T, after: T, notes: Notes) => void)[]
  ): void {
    const [old, next] = [pick(before) ?? {}, pick(after) ?? {}];
    const added = Object.keys(next).filter((name) => !own(old, name));
    for (const name of [...Object.keys(old), ...added].sort()) {
      const [from, to, notes] = [own(old, name), own(next, name), new Notes(changes, { kind, name })];
      if (!from) notes.allows("added", "was added");
      else if (!to) notes.breaks("removed", removal(added.filter((one) => outline(next[one]) === outline(from))));
      else for (const compare of comparisons) compare(from, to, notes);
    }
  }
  compareProviders(before, after, new Notes(changes, { kind: "provider", name: before.name }));
  compareAll("resource", (one) => one.resources, compareResources, compareBlocks);
  compareAll("data source", (one) => one.dataSources, compareBlocks);
  compareAll("ephemeral resource", (one) => one.ephemeralResources, compareBlocks);
  compareAll("action", (one) => one.actions, compareBlocks);
  compareAll("list", (one) => one.lists, compareBlocks);
  compareAll("function", (one) => one.functions, compareFunctions);
  return changes.sort((a, b) => Number(b.breaking) - Number(a.breaking));
}
