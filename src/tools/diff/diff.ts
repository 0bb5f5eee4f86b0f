/** Compares two revisions of a provider. Pure. */
import { own } from "../../base/json.ts";
import type { FunctionSchema } from "../../model/contract.ts";
import type { Block, Model, Resource } from "../../model/model.ts";
import { rootOf } from "../../provider/state/former_names.ts";
import { compareTypes } from "./attributes.ts";
import { type Change, ChangeLog, type Kind, removal } from "./change.ts";
import { compareProviders } from "./provider.ts";
import { compareResources, raisesVersion } from "./resource.ts";

/** All that one revision serves. */
export interface Revision extends Model {
  functions?: Record<string, FunctionSchema>;
}

function compareBlocks(before: Block, after: Block, log: ChangeLog): void {
  compareTypes(before.type, after.type, { log, configured: true, holders: [] });
}

function compareSchemas(before: Resource, after: Resource, log: ChangeLog): void {
  const raised = raisesVersion(before, after);
  const move = (after.edition ?? 1) > (before.edition ?? 1) ? { body: rootOf(after).body } : undefined;
  compareTypes(before.type, after.type, { log, configured: true, raised, move, holders: [] });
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

/** The call that creates `entry`, if it is a resource that has one. */
function creation(entry: Block | Resource | FunctionSchema): string | undefined {
  const operation = "create" in entry ? entry.create.at(0)?.operation : undefined;
  return operation && `${operation.method} ${operation.path}`;
}

/** Whether `to` may be `from` under another name. */
function looksLike(from: Block | FunctionSchema, to: Block | FunctionSchema): boolean {
  if (outline(from) === outline(to)) return true;
  // A new edition may change the name and the attributes at once.
  return creation(from) !== undefined && creation(from) === creation(to);
}

/** The changes from `before` to `after`: the breaking ones first, and each group by kind and name. */
export function diffModels(before: Revision, after: Revision): Change[] {
  const changes: Change[] = [];
  function compareAll<T extends Block | FunctionSchema>(
    kind: Kind,
    pick: (revision: Revision) => Record<string, T> | undefined,
    ...comparisons: ((before: T, after: T, log: ChangeLog) => void)[]
  ): void {
    const [old, next] = [pick(before) ?? {}, pick(after) ?? {}];
    const added = Object.keys(next).filter((name) => !own(old, name));
    for (const name of [...Object.keys(old), ...added].sort()) {
      const log = new ChangeLog(changes, { kind, name });
      const [from, to] = [own(old, name), own(next, name)];
      if (!from) {
        log.allows("added", "was added");
      } else if (!to) {
        const similar = added.filter((one) => looksLike(from, next[one]));
        log.breaks("removed", removal(similar));
      } else {
        for (const compare of comparisons) compare(from, to, log);
      }
    }
  }
  compareProviders(before, after, new ChangeLog(changes, { kind: "provider", name: before.name }));
  compareAll("resource", (one) => one.resources, compareResources, compareSchemas);
  compareAll("data source", (one) => one.dataSources, compareBlocks);
  compareAll("ephemeral resource", (one) => one.ephemeralResources, compareBlocks);
  compareAll("action", (one) => one.actions, compareBlocks);
  compareAll("list", (one) => one.lists, compareBlocks);
  compareAll("function", (one) => one.functions, compareFunctions);
  return changes.sort((a, b) => Number(b.breaking) - Number(a.breaking));
}
