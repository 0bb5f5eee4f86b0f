/**
 * Scores inference against annotated projects: `deno run -A scripts/infer_score.ts [--misses] FOLDER...`. Each folder
 * has an `expected.json` whose `resources` are keyed by the published type names. docs/infer.md gives the method.
 */
import { basename, join } from "node:path";
import { loadJqFor } from "../src/base/jq.ts";
import { isJsonObject, type Json } from "../src/base/json.ts";
import { PREFIX } from "../src/compile/annotation_schemas.ts";
import { entities } from "../src/compile/annotations/entities.ts";
import { compile } from "../src/compile/compile.ts";
import { Context } from "../src/compile/context.ts";
import { snakeCase } from "../src/compile/wasm.ts";
import { inferOverlay } from "../src/infer/infer.ts";
import { InputError } from "../src/model/diagnostic.ts";
import { loadProject } from "../src/spec/load.ts";
import type { Project } from "../src/spec/project.ts";

function strip(value: Json): Json {
  if (Array.isArray(value)) return value.map(strip);
  if (!isJsonObject(value)) return value;
  const kept = Object.entries(value).filter(([key]) => !key.startsWith(PREFIX));
  return Object.fromEntries(kept.map(([key, member]) => [key, strip(member)]));
}

/** The first create and read operations of each resource that compiles, by type name. */
function signatures(project: Project): Map<string, string> {
  const context = new Context(project);
  const { model } = compile(project, { name: context.settings.terraform.packageName ? undefined : "scored" });
  const prefix = context.settings.terraform.providerTypeNameOverride ?? model.name;
  return new Map(
    entities(context).flatMap(({ kind, name, uses }) => {
      const type = `${prefix}_${snakeCase(name)}`;
      const steps = ["create", "read"].map((phase) => uses.find((use) => use.phase === phase)?.operation)
        .map((operation) => operation ? `${operation.method} ${operation.path}` : "none");
      return kind === "terraform-resource" && Object.hasOwn(model.resources, type) ? [[type, steps.join(", ")]] : [];
    }),
  );
}

const scores: number[] = [];

async function score(folder: string): Promise<void> {
  const project = await loadProject(folder);
  await loadJqFor(project.documents);
  const { resources } = JSON.parse(await Deno.readTextFile(join(folder, "expected.json")));
  const published = [...signatures(project)].filter(([type]) => Object.hasOwn(resources, type)).map(([, one]) => one);
  const plain = { ...project, documents: strip(project.documents) as Project["documents"] };
  const inferred = [...signatures(inferOverlay(plain).project).values()];
  const missed = published.filter((one) => !inferred.includes(one));
  const extra = inferred.filter((one) => !published.includes(one)).length;
  const found = published.length - missed.length;
  if (published.length) scores.push(found / published.length);
  console.log(`${basename(folder)}: ${found} of ${published.length}; ${extra} of ${inferred.length} not published`);
  for (const one of Deno.args.includes("--misses") ? missed : []) {
    console.log(`  ${one}; inferred: ${inferred.find((other) => other.startsWith(one.split(" ", 2).join(" ")))}`);
  }
}

for (const folder of Deno.args.filter((argument) => argument !== "--misses")) {
  try {
    await score(folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`${basename(folder)}: not scored: ${error.message}`);
    Deno.exitCode = 1;
  }
}
console.log(
  `Mean of ${scores.length}: ${(100 * scores.reduce((sum, score) => sum + score, 0) / scores.length).toFixed(1)}%`,
);
