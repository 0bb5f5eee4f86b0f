/** Compares what only a managed resource has: its version, operations, import id and identity. */
import { identityParts } from "../../model/identity.ts";
import type { Block, Resource } from "../../model/model.ts";
import { sameValue } from "../../model/value.ts";
import type { ChangeLog } from "./change.ts";

/** What follows when a resource loses each phase. */
const LOSSES = {
  read: "drift goes unseen and imports fail",
  update: "nothing changes in place",
  delete: "a destroy leaves the object behind",
};

/** Whether the schema version went up, so that Terraform asks for saved state to be upgraded. */
export function raisesVersion(before: Block, after: Block): boolean {
  return (after.version ?? 0) > (before.version ?? 0);
}

/** The form of an import id. The name of a lone key is no part of it. */
function importForm({ keys, importJson }: Resource): string {
  if (keys.length === 0) return "any text";
  if (keys.length > 1) return keys.map(({ name }) => `<${name}>`).join("/");
  return importJson ? JSON.stringify({ [keys[0].name]: "..." }) : "a single value";
}

function compareImports(before: Resource, after: Resource, log: ChangeLog): void {
  const [old, next] = [importForm(before), importForm(after)];
  if (old !== next) return log.breaks("import", `changed its import id from ${old} to ${next}`);
  for (const [index, { name, default: fallback }] of before.keys.entries()) {
    if (fallback === undefined) continue;
    const successor = after.keys[index].default;
    if (successor !== undefined && sameValue(fallback, successor)) continue;
    log.breaks("import", `no longer takes ${JSON.stringify(fallback)} for an import id without ${name}`);
  }
}

function identityText(resource: Resource): string[] {
  return identityParts(resource).map(({ name, type }) => `${name} (${type.kind})`).sort();
}

function compareIdentities(before: Resource, after: Resource, log: ChangeLog): void {
  const [old, next] = [identityText(before), identityText(after)];
  if (old.join() === next.join()) return;
  if (old.length === 0) return log.allows("identity", "now has an identity");
  if (next.length === 0) return log.breaks("identity", "no longer has an identity");
  // Terraform reads a saved identity that lacks a part, but not one with a part that is gone or has another type.
  let message = `changed its identity from ${old.join(", ")} to ${next.join(", ")}`;
  const losesPart = old.some((part) => !next.includes(part));
  if (losesPart && !raisesVersion(before, after)) {
    message += '; raise the entity\'s version, or Terraform 1.12 and later stop with "failed to decode identity"';
  }
  log.breaks("identity", message);
}

function compareCreates(before: Resource, after: Resource, log: ChangeLog): void {
  const [failed, fails] = [before.ifExists === "fail", after.ifExists === "fail"];
  if (fails && !failed) log.breaks("operation", "now fails to create an object that exists, which has to be imported");
  if (failed && !fails) log.allows("operation", "no longer fails to create an object that exists");
}

/** Logs the changes to a resource that are not those of its attributes. */
export function compareResources(before: Resource, after: Resource, log: ChangeLog): void {
  const [from, to] = [before.version ?? 0, after.version ?? 0];
  if (to < from) log.breaks("version", `lowered its schema version from ${from} to ${to}, so saved state is refused`);
  // A new edition raises the version of every resource, and that alone concerns no user.
  if (to > from && before.edition === after.edition) {
    log.allows("version", `raised its schema version from ${from} to ${to}`);
  }
  for (const phase of ["read", "update", "delete"] as const) {
    const [had, has] = [before[phase].length > 0, after[phase].length > 0];
    if (had && !has) log.breaks("operation", `lost its ${phase}, so ${LOSSES[phase]}`);
    if (has && !had) log.allows("operation", `gained its ${phase}`);
  }
  if (before.read.length && after.read.length) compareImports(before, after, log);
  compareIdentities(before, after, log);
  compareCreates(before, after, log);
}
