/** The project that a user gets from `specform init`, with the vendor's document and the overlay of an example. */
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { load } from "js-yaml";
import type { JsonObject } from "../../../src/base/json.ts";
import { inScratchFolder } from "../../../src/host/files.ts";
import { ROOT } from "../../harness/process.ts";
import { must } from "./install.ts";

/** The path of a file in `examples/NAME`. */
export function examplePath(name: string, file: string): string {
  return join(ROOT, "examples", name, file);
}

/** The resources of `examples/NAME/main.tf`, without the blocks above them, which a test writes itself. */
export function exampleResources(name: string): string {
  const text = Deno.readTextFileSync(examplePath(name, "main.tf"));
  return text.slice(text.search(/^resource /m));
}

/** What a project starts from. */
export interface Origin {
  /** The name of the provider, and of its folder in `examples`. Its `overlay.yaml` is applied, if it has one. */
  name: string;
  /** The path or URL of the vendor's document. */
  document: string;
  /** How many actions that overlay may have, besides those that only declare how to sign in. */
  maxActions: number;
}

function onlyDeclaresSecurity({ target, update }: { target: string; update?: JsonObject }): boolean {
  const has = (value: unknown, ...names: string[]) => Object.keys(value ?? {}).every((key) => names.includes(key));
  if (!update) return false;
  if (target === "$") return has(update, "security", "components") && has(update.components, "securitySchemes");
  if (target === "$.components") return has(update, "securitySchemes");
  return target === "$.components.securitySchemes";
}

export function expectFewActions(overlay: string, limit: number): void {
  const { actions } = load(Deno.readTextFileSync(overlay)) as { actions: { target: string; update?: JsonObject }[] };
  const count = actions.filter((action) => !onlyDeclaresSecurity(action)).length;
  assert.ok(count <= limit, `${overlay} has ${count} actions, and may have ${limit}.`);
}

/** The files that `specform init` writes, by relative path. */
export function initProject({ name, document, maxActions }: Origin): Promise<Record<string, string>> {
  return inScratchFolder(async (out) => {
    const args = ["init", document, "--name", name, "--out", out];
    const overlay = examplePath(name, "overlay.yaml");
    if (existsSync(overlay)) {
      expectFewActions(overlay, maxActions);
      args.push("--overlay", overlay);
    }
    await must(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), ...args]);
    const entries = readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const paths = entries.map((entry) => join(entry.parentPath, entry.name));
    const files = Object.fromEntries(paths.map((path) => [relative(out, path), Deno.readTextFileSync(path)]));
    assert.ok("overlays/inferred.yaml" in files, `init inferred nothing from ${document}.`);
    return files;
  });
}
