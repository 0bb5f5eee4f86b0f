/**
 * Scores inference against annotated projects: `deno run -A scripts/infer_score.ts [--misses] FOLDER...`. Each folder
 * has an `expected.json` whose `resources` are keyed by the published type names. docs/infer.md gives the method.
 */
import { basename, join } from "node:path";
import { loadJqFor } from "../src/base/jq.ts";
import { isJsonObject, type Json } from "../src/base/json.ts";
import { PREFIX } from "../src/compile/annotation_schemas.ts";
import { entities, type Entity, inPhase, type Phase } from "../src/compile/annotations/entities.ts";
import { compile, typeNameOf } from "../src/compile/compile.ts";
import { Context } from "../src/compile/context.ts";
import { inferOverlay } from "../src/infer/infer.ts";
import { InputError } from "../src/model/diagnostic.ts";
import { loadProject } from "../src/spec/load.ts";
import type { Project } from "../src/spec/project.ts";

function withoutAnnotations(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutAnnotations);
  if (!isJsonObject(value)) return value;
  const kept = Object.entries(value).filter(([key]) => !key.startsWith(PREFIX));
  return Object.fromEntries(kept.map(([key, member]) => [key, withoutAnnotations(member)]));
}

/** What tells one resource from another, whatever each is called: its first create and its first read. */
interface Signature {
  typeName: string;
  create: string;
  read: string;
}

function firstOperation({ steps }: Entity, phase: Phase): string {
  const operation = inPhase(steps, phase).at(0)?.operation;
  return operation ? `${operation.method} ${operation.path}` : "none";
}

/** The signature of each resource that compiles. */
function signatures(project: Project): Signature[] {
  const context = new Context(project);
  const { model } = compile(project, { name: context.settings.terraform.packageName ? undefined : "scored" });
  const byType = new Map<string, Signature>();
  for (const entity of entities(context)) {
    const typeName = typeNameOf(context, model, entity);
    if (entity.kind !== "terraform-resource" || !Object.hasOwn(model.resources, typeName)) continue;
    byType.set(typeName, { typeName, create: firstOperation(entity, "create"), read: firstOperation(entity, "read") });
  }
  return [...byType.values()];
}

function isAmong(signatures: Signature[], { create, read }: Signature): boolean {
  return signatures.some((other) => other.create === create && other.read === read);
}

function signatureText({ create, read }: Signature): string {
  return `${create}, ${read}`;
}

/** Prints the result for one project. Gives the share of its published resources that were inferred, if it has any. */
async function score(folder: string, { showMisses }: { showMisses: boolean }): Promise<number | undefined> {
  const project = await loadProject(folder);
  await loadJqFor(project.documents);
  const { resources } = JSON.parse(await Deno.readTextFile(join(folder, "expected.json")));
  const published = signatures(project).filter(({ typeName }) => Object.hasOwn(resources, typeName));
  const plain = { ...project, documents: withoutAnnotations(project.documents) as Project["documents"] };
  const inferred = signatures(inferOverlay(plain).project);

  const missed = published.filter((signature) => !isAmong(inferred, signature));
  const extra = inferred.filter((signature) => !isAmong(published, signature)).length;
  const found = published.length - missed.length;
  console.log(`${basename(folder)}: ${found} of ${published.length}; ${extra} of ${inferred.length} not published`);
  if (showMisses) {
    for (const signature of missed) {
      const nearest = inferred.find(({ create }) => create === signature.create);
      console.log(`  ${signatureText(signature)}; inferred: ${nearest && signatureText(nearest)}`);
    }
  }
  return published.length > 0 ? found / published.length : undefined;
}

const showMisses = Deno.args.includes("--misses");
const shares: number[] = [];
for (const folder of Deno.args.filter((argument) => argument !== "--misses")) {
  try {
    const share = await score(folder, { showMisses });
    if (share !== undefined) shares.push(share);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`${basename(folder)}: not scored: ${error.message}`);
    Deno.exitCode = 1;
  }
}
const total = shares.reduce((sum, share) => sum + share, 0);
console.log(`Mean of ${shares.length}: ${(100 * total / shares.length).toFixed(1)}%`);
