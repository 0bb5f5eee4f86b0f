/** Compares what only a managed resource has: its version, operations, import id and identity. */
import { identityParts } from "../../model/identity.ts";
import type { Resource } from "../../model/model.ts";
import type { Notes } from "./change.ts";

const LOSSES = {
  read: "drift goes unseen and imports fail",
  update: "nothing changes in place",
  delete: "a destroy leaves the object behind",
};

/** The form of an import id. The name of a lone key is no part of it. */
function importForm({ keys, importJson }: Resource): string {
  if (keys.length === 0) return "any text";
  if (keys.length > 1) return keys.map(({ name }) => `<${name}>`).join("/");
  return importJson ? JSON.stringify({ [keys[0].name]: "..." }) : "a single value";
}

function compareImports(before: Resource, after: Resource, notes: Notes): void {
  const [old, next] = [importForm(before), importForm(after)];
  if (old !== next) return notes.breaks("import", `changed its import id from ${old} to ${next}`);
  for (const [index, { name, default: fallback }] of before.keys.entries()) {
    if (fallback === undefined || JSON.stringify(fallback) === JSON.stringify(after.keys[index].default)) continue;
    notes.breaks("import", `no longer takes ${JSON.stringify(fallback)} for an import id without ${name}`);
  }
}

function compareIdentities(before: Resource, after: Resource, raised: boolean, notes: Notes): void {
  const [old, next] = [before, after].map((resource) =>
    identityParts(resource).map(({ name, type }) => `${name} (${type.kind})`).sort()
  );
  if (old.join() === next.join()) return;
  if (old.length === 0) return notes.allows("identity", "now has an identity");
  if (next.length === 0) return notes.breaks("identity", "no longer has an identity");
  const stops = !raised && old.some((part) => !next.includes(part));
  const advice = '; raise the entity\'s version, or Terraform 1.12 and later stop with "failed to decode identity"';
  notes.breaks("identity", `changed its identity from ${old.join(", ")} to ${next.join(", ")}${stops ? advice : ""}`);
}

/** Notes the changes to a resource that are not those of its attributes. */
export function compareResources(before: Resource, after: Resource, notes: Notes): void {
  const [from, to] = [before.version ?? 0, after.version ?? 0];
  if (to < from) notes.breaks("version", `lowered its schema version from ${from} to ${to}, so saved state is refused`);
  if (to > from) notes.allows("version", `raised its schema version from ${from} to ${to}`);
  for (const phase of ["read", "update", "delete"] as const) {
    const [had, has] = [before[phase].length > 0, after[phase].length > 0];
    if (had && !has) notes.breaks("operation", `lost its ${phase}, so ${LOSSES[phase]}`);
    if (has && !had) notes.allows("operation", `gained its ${phase}`);
  }
  if (before.read.length && after.read.length) compareImports(before, after, notes);
  compareIdentities(before, after, to > from, notes);
}
