/** Which writes may get in each other's way. */
import { compilePattern } from "../../base/pattern.ts";
import { attributeAt, isScalar, type ObjectType } from "../../model/attribute.ts";
import type { Conflicts } from "../../model/habits.ts";
import { inputFields } from "../../model/step.ts";
import { listOf } from "../annotation_schemas.ts";
import type { Context } from "../context.ts";
import type { Origin } from "../graph.ts";
import { likeliestFirst } from "../likeliest.ts";
import type { CompiledStep } from "../steps/emit.ts";

/** The attributes in the path of the create that name something above the object. */
function parentsOf({ emitted, operation }: CompiledStep): string[][] {
  const inPath = inputFields(emitted).filter(({ field }) => field.in === "path");
  return inPath.filter(({ field }) => operation.path.includes(`{${field.wire}}/`)).map(({ path }) => path);
}

function lockAttributes(context: Context, type: ObjectType, names: string[], at: Origin): string[][] {
  return names.map((name) => name.split(".")).filter((path) => {
    const attribute = attributeAt(type, path);
    if (attribute && isScalar(attribute.type)) return true;
    const scalars = type.attributes.filter((one) => isScalar(one.type)).map(({ name }) => name);
    const fix = `Name one of: ${likeliestFirst(path.join("_"), scalars).join(", ")}.`;
    context.warn(at, `"${path.join(".")}" is no attribute with a single value, so writes do not wait on it.`, fix);
    return false;
  });
}

function validPatterns(context: Context, patterns: string[], at: Origin): string[] {
  return patterns.filter((pattern) => {
    if (compilePattern(pattern)) return true;
    context.warn(
      at,
      `"${pattern}" is not a regular expression, so nothing is retried for it.`,
      "Escape its ( [ * and ?.",
    );
    return false;
  });
}

/** What the resource with `steps` and `type` does about conflicts. The annotation may stand on any of its operations. */
export function conflictsOf(context: Context, steps: CompiledStep[], type: ObjectType): Conflicts | undefined {
  const parents = parentsOf(steps[0]);
  const conflicts: Conflicts = parents.length > 0 ? { parents } : {};
  for (const operation of new Set(steps.map((step) => step.operation))) {
    const { serializeOn, retryOn } = context.get(operation, "conflicts") ?? {};
    const at = (member: string): Origin => context.origin(operation, "conflicts", `/${member}`);
    if (serializeOn) conflicts.serializeOn ??= lockAttributes(context, type, listOf(serializeOn), at("serializeOn"));
    if (retryOn) {
      conflicts.retryOn = [...conflicts.retryOn ?? [], ...validPatterns(context, listOf(retryOn), at("retryOn"))];
    }
  }
  return Object.keys(conflicts).length > 0 ? conflicts : undefined;
}
