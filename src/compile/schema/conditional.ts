/** Properties that a schema declares only under a condition. They get no attribute, so `check` names them. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { type Context, objectOr } from "../context.ts";
import { lineageOf, type Origin } from "../graph.ts";
import type { Tree } from "./tree.ts";

/** The schemas that `schema` applies to its own value under a condition. */
function branchesOf(schema: Json | undefined): (Json | undefined)[] {
  const { if: condition, then, else: otherwise, dependentSchemas } = objectOr(schema);
  return [condition, then, otherwise, ...Object.values(objectOr(dependentSchemas))];
}

/** The properties that `branches`, which stand at `at`, let a request have. */
function namesIn(context: Context, branches: (Json | undefined)[], at: Origin): string[] {
  const names: string[] = [];
  // The loop also visits the schemas that it adds.
  const schemas = new Set(branches.map((branch) => context.resolved(branch, at)));
  for (const schema of schemas) {
    if (!isJsonObject(schema)) continue;
    for (const [name, property] of Object.entries(objectOr(schema.properties))) {
      if (property !== false && objectOr(property).readOnly !== true) names.push(name);
    }
    const parts = [schema.allOf, schema.anyOf, schema.oneOf].flatMap((list) => Array.isArray(list) ? list : []);
    for (const inner of [...parts, ...branchesOf(schema)]) schemas.add(context.resolved(inner, at));
  }
  return names;
}

function warnOfObject(context: Context, { node, members }: Tree): void {
  // Additional properties can carry them.
  if (members.some(({ role }) => role === "rest") && !node.patterns) return;
  const conditional = lineageOf(context.graph, node)
    .flatMap(({ keywords, at }) => namesIn(context, branchesOf(keywords), at));
  const lost = [...new Set(conditional)].filter((name) => !members.some(({ wire }) => wire === name));
  if (lost.length === 0) return;
  context.warn(
    node.at,
    "Properties that stand only under if, then, else or dependentSchemas get no attribute, and are never sent: " +
      `${lost.map((name) => JSON.stringify(name)).join(", ")}.`,
    "Declare them in this object's own properties too.",
  );
}

/** Warns of each object in `tree`, a request's body, that has such properties. */
export function warnOfConditionalProperties(context: Context, tree: Tree): void {
  // A build says nothing, since one that passed `--strict` must go on passing.
  if (!context.trace) return;
  if (tree.kind === "object") warnOfObject(context, tree);
  if (tree.items) warnOfConditionalProperties(context, tree.items);
  for (const member of tree.members) warnOfConditionalProperties(context, member.tree);
}
