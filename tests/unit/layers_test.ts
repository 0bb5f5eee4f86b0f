/** The layers of src/: which folder may import which, and where annotations are known. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const SRC = new URL("../../src/", import.meta.url);

/** For each folder of src/, the others that it may import. All but `base` may also import `base` and `model`. */
const ALLOWED: Record<string, string[]> = {
  base: [],
  model: [],
  host: [],
  spec: ["host"],
  api: ["host"],
  plugin: [],
  compile: ["spec"],
  infer: ["spec", "compile"],
  provider: ["api"],
  custom: ["host", "spec", "api", "provider"],
  load: ["host", "spec", "compile", "infer", "provider", "plugin", "custom"],
  package: ["host", "provider", "plugin", "custom", "load"],
  tools: ["host", "spec", "api", "compile", "infer", "provider", "plugin", "load", "package"],
  cli: ["host", "spec", "infer", "provider", "plugin", "custom", "load", "package", "tools"],
};

/** The folders within each folder, lowest first. Each may import only those before it. */
const ORDER: Record<string, string[]> = {
  "host": ["network"],
  "spec": ["overlay", "workflow"],
  "api": ["xml", "log", "request", "transport", "auth"],
  "plugin": ["wire", "rpc"],
  "compile": ["annotations", "schema", "provider", "steps", "habits", "attributes", "entities"],
  "infer": ["names", "generator_config"],
  "provider": ["compare", "state", "mapping", "secrets", "plan", "habits", "steps", "lifecycle", "creation"],
  "package": ["entry"],
  "tools": ["sample", "check", "explain", "diff", "docs", "init", "mock", "test", "fix", "release"],
  "tools/test": ["scenario"],
  "cli": ["overlay", "commands"],
};

const sources = new Map(
  readdirSync(SRC, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll("\\", "/"))
    .map((file) => [file, readFileSync(new URL(file, SRC), "utf8")]),
);

/** Static, dynamic and type imports of files in src/. */
const imports = new Map([...sources].map(([file, text]) => [
  file,
  [...text.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]+)"/g)]
    .map(([, specifier]) => posix.join(posix.dirname(file), specifier))
    .filter((target) => sources.has(target)),
]));

const folderOf = (file: string) => file.split("/")[0];

/** Each import at the level where the two paths part: `api/log/a.ts` to `api/b.ts` is `log` to `b.ts`, in `api`. */
function crossings(graph: Map<string, string[]>) {
  return [...graph].flatMap(([file, targets]) =>
    targets.map((target) => {
      const [from, to] = [file.split("/"), target.split("/")];
      const depth = from.findIndex((name, index) => name !== to[index]);
      return { parent: from.slice(0, depth).join("/"), from: from[depth], to: to[depth], text: `${file} -> ${target}` };
    })
  );
}

function findCycles(graph: Map<string, string[]>): string[] {
  const cycles: string[] = [];
  const seen = new Set<string>();
  const visit = (node: string, trail: string[]) => {
    if (trail.includes(node)) cycles.push([...trail.slice(trail.indexOf(node)), node].join(" -> "));
    if (seen.has(node)) return;
    seen.add(node);
    for (const next of new Set(graph.get(node))) visit(next, [...trail, node]);
  };
  for (const node of graph.keys()) visit(node, []);
  return cycles;
}

/** The cycles among the files and folders that share a parent. A cycle of files anywhere is one of these too. */
function siblingCycles(graph: Map<string, string[]>): string[] {
  const siblings = Map.groupBy(crossings(graph), ({ parent, from }) => posix.join(parent, from));
  return findCycles(
    new Map([...siblings].map(([node, edges]) => [node, edges.map(({ parent, to }) => posix.join(parent, to))])),
  );
}

function mayImport(parent: string, from: string, to: string): boolean {
  if (from.endsWith(".ts") || to.endsWith(".ts")) return true;
  if (parent) return ORDER[parent].indexOf(to) < ORDER[parent].indexOf(from);
  return from !== "base" && ["base", "model", ...ALLOWED[from]].includes(to);
}

function breaches(graph: Map<string, string[]>): string[] {
  return crossings(graph).filter(({ parent, from, to }) => !mayImport(parent, from, to)).map(({ text }) => text);
}

Deno.test("the scan sees imports, and would see a cycle or a breach", () => {
  assert.ok(imports.get("model/value.ts")?.includes("base/json.ts"));
  assert.deepEqual(findCycles(new Map([["a", ["b"]], ["b", ["c"]], ["c", ["b"]]])), ["b -> c -> b"]);
  const folders = new Map([["custom/a.ts", ["load/b.ts"]], ["load/c.ts", ["custom/d.ts"]]]);
  assert.deepEqual(siblingCycles(folders), ["custom -> load -> custom"]);
  assert.deepEqual(breaches(folders), ["custom/a.ts -> load/b.ts"]);
  assert.equal(breaches(new Map([["api/log/a.ts", ["api/transport/b.ts"]], ["base/a.ts", ["model/b.ts"]]])).length, 2);
});

Deno.test("every folder has its place in the layers", () => {
  const ordered = Object.entries(ORDER).flatMap(([parent, names]) => names.map((name) => `${parent}/${name}`));
  const folders = new Set([...sources.keys()].map((file) => posix.dirname(file)).concat(Object.keys(ORDER)));
  folders.delete(".");
  assert.deepEqual([...folders].sort(), [...Object.keys(ALLOWED), ...ordered].sort());
});

Deno.test("no files or folders import each other in a cycle", () => {
  assert.deepEqual(siblingCycles(imports), []);
});

Deno.test("a lower folder imports only the folders below it", () => {
  assert.deepEqual(breaches(imports), []);
});

Deno.test("a provider loads src/custom only when it has custom code", () => {
  const reached = new Set([
    "package/entry/built.ts",
    "package/entry/dropin.ts",
    "provider/provider.ts",
    "load/dropin.ts",
  ]);
  for (const file of reached) {
    for (const [, path] of sources.get(file)?.matchAll(/^import (?!type )[^;]*?"(\.[^"]+)";/gm) ?? []) {
      reached.add(posix.join(posix.dirname(file), path));
    }
  }
  assert.ok(reached.has("api/client.ts"));
  assert.deepEqual([...reached].filter((file) => folderOf(file) === "custom"), []);
});

Deno.test("only the compiler knows the annotations, but for the names that advice quotes", () => {
  const knowing = [...sources].filter(([file]) => file !== "model/cures.ts").filter(([file, text]) =>
    (folderOf(file) === "spec" ? /x-speakeasy-(?!jsonpath\b)/ : /x-speakeasy-/).test(text)
  );
  assert.deepEqual([...new Set(knowing.map(([file]) => folderOf(file) === "compile" ? "compile" : file))], ["compile"]);
});
