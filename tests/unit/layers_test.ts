/** The shape of src/: which folder may import which, and where annotations are known. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const SRC = new URL("../../src/", import.meta.url);

/** The other folders that each lower folder may import. Folders not named here sit above, and may import any. */
const ALLOWED: Record<string, string[]> = {
  model: [],
  spec: ["model"],
  api: ["model"],
  diff: ["model"],
  plugin: ["model"],
  compile: ["model", "spec"],
  infer: ["model", "spec", "compile"],
  provider: ["model", "api"],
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

Deno.test("the scan sees imports, and would see a cycle", () => {
  assert.ok(imports.get("model/value.ts")?.includes("model/json.ts"));
  assert.deepEqual(findCycles(new Map([["a", ["b"]], ["b", ["c"]], ["c", ["b"]]])), ["b -> c -> b"]);
});

Deno.test("no files import each other in a cycle", () => {
  assert.deepEqual(findCycles(imports), []);
});

Deno.test("a lower folder imports only the folders below it", () => {
  const breaches = [...imports].flatMap(([file, targets]) => {
    const allowed = ALLOWED[folderOf(file)];
    return targets
      .filter((target) => allowed && ![folderOf(file), ...allowed].includes(folderOf(target)))
      .map((target) => `${file} -> ${target}`);
  });
  assert.deepEqual(breaches, []);
});

Deno.test("a provider loads src/custom only when it has custom code", () => {
  const reached = new Set(["run/built.ts", "run/dropin.ts", "provider/provider.ts", "load/dropin.ts"]);
  for (const file of reached) {
    for (const [, path] of sources.get(file)?.matchAll(/^import (?!type )[^;]*?"(\.[^"]+)";/gm) ?? []) {
      reached.add(posix.join(posix.dirname(file), path));
    }
  }
  assert.ok(reached.has("api/client.ts"));
  assert.deepEqual([...reached].filter((file) => folderOf(file) === "custom"), []);
});

Deno.test("only the compiler knows the annotations", () => {
  const knowing = [...sources].filter(([file, text]) =>
    (folderOf(file) === "spec" ? /x-speakeasy-(?!jsonpath\b)/ : /x-speakeasy-/).test(text)
  );
  assert.deepEqual([...new Set(knowing.map(([file]) => folderOf(file) === "compile" ? "compile" : file))], ["compile"]);
});
