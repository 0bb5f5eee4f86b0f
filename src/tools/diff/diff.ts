/** Compares two revisions of a provider. Pure. */
import { own } from "../../base/json.ts";
import type { FunctionSchema } from "../../model/contract.ts";
import type { Block, Model, Resource } from "../../model/model.ts";
import { rootOf } from "../../provider/state/former_names.ts";
import { compareTypes, type Scope } from "./attributes.ts";
import { type Change, ChangeLog, type Kind, removal } from "./change.ts";
import { compareProviders } from "./provider.ts";
import { renamingOf } from "./renaming.ts";
import { compareResources, raisesVersion } from "./resource.ts";

/** All that one revision serves. */
export interface Revision extends Model {
  functions?: Record<string, FunctionSchema>;
}

function compareSchemas(before: Resource, after: Resource, scope: Scope): void {
  const raised = raisesVersion(before, after);
  const move = (after.edition ?? 1) > (before.edition ?? 1) ? rootOf(after) : undefined;
  compareTypes(before.type, after.type, { ...scope, raised, move });
}

type Parameter = FunctionSchema["parameters"][number];

function compareParameters(before: Parameter, after: Parameter, functionLog: ChangeLog): void {
  const log = functionLog.at(before.name);
  if (before.allowNull && !after.allowNull) log.breaks("required", "may no longer be null");
  compareTypes(before.type, after.type, { log, configured: true, plain: true, holders: [] });
}

function compareFunctions(before: FunctionSchema, after: FunctionSchema, log: ChangeLog): void {
  const [from, to] = [before.parameters.length, after.parameters.length];
  if (from !== to) log.breaks("type", `changed its number of parameters from ${from} to ${to}`);
  if (before.variadic && !after.variadic) log.breaks("removed", "no longer takes further arguments");
  for (const [index, parameter] of before.parameters.entries()) {
    if (index < after.parameters.length) compareParameters(parameter, after.parameters[index], log);
  }
  if (before.variadic && after.variadic) compareParameters(before.variadic, after.variadic, log);
  compareTypes(before.return, after.return, { log: log.at("result"), configured: false, holders: [] });
}

/** What a renamed type or function would still have. */
function outline(entry: Block | FunctionSchema): string {
  const members = "type" in entry ? entry.type.attributes : entry.parameters;
  return members.map(({ name }) => name).sort().join();
}

/** Those of the `added` names in `next` that may be `from` under another name. */
function lookAlikes<T extends Block | FunctionSchema>(from: T, next: Record<string, T>, added: string[]): string[] {
  return added.filter((name) => outline(from) === outline(next[name]));
}

function settingsOf({ provider }: Revision): string[] {
  return provider.type.attributes.map(({ name }) => name);
}

/** The changes from `before` to `after`: the breaking ones first, and each group by kind and name. */
export function diffModels(before: Revision, after: Revision): Change[] {
  const changes: Change[] = [];
  const newSettings = settingsOf(after).filter((name) => !settingsOf(before).includes(name));
  const rootScope = (log: ChangeLog): Scope => ({ log, configured: true, newSettings, holders: [] });
  const compareBlocks = (from: Block, to: Block, log: ChangeLog): void =>
    compareTypes(from.type, to.type, rootScope(log));
  const compareResource = (from: Resource, to: Resource, log: ChangeLog): void => {
    compareResources(from, to, log);
    compareSchemas(from, to, rootScope(log));
  };
  function compareAll<T extends Block | FunctionSchema>(
    kind: Kind,
    pick: (revision: Revision) => Record<string, T> | undefined,
    compare: (before: T, after: T, log: ChangeLog) => void,
  ): void {
    const [old, next] = [pick(before) ?? {}, pick(after) ?? {}];
    const added = Object.keys(next).filter((name) => !own(old, name));
    for (const name of [...Object.keys(old), ...added].sort()) {
      const log = new ChangeLog(changes, { kind, name });
      const [from, to] = [own(old, name), own(next, name)];
      const renaming = kind === "resource" ? renamingOf(name, before, after) : undefined;
      if (renaming) {
        log.breaks("removed", renaming.message);
        // Its attributes are written anew under the new name, so users need to know how they change.
        if (renaming.to) compareResource(renaming.from, renaming.to, log);
      } else if (!from) {
        log.allows("added", "was added");
      } else if (!to) {
        log.breaks("removed", removal(lookAlikes(from, next, added)));
      } else {
        compare(from, to, log);
      }
    }
  }
  compareProviders(before, after, new ChangeLog(changes, { kind: "provider", name: before.name }));
  compareAll("resource", (one) => one.resources, compareResource);
  compareAll("data source", (one) => one.dataSources, compareBlocks);
  compareAll("ephemeral resource", (one) => one.ephemeralResources, compareBlocks);
  compareAll("action", (one) => one.actions, compareBlocks);
  compareAll("list", (one) => one.lists, compareBlocks);
  compareAll("function", (one) => one.functions, compareFunctions);
  return changes.sort((a, b) => Number(b.breaking) - Number(a.breaking));
}
