/** Updates that send back what the document does not declare, because `x-specform-keeps-undeclared` asks for it. */
import type { Pointer, ReadMergeWrite } from "../../model/habits.ts";
import { inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { Tree } from "../schema/tree.ts";
import { type ExpandedStep, responseBodies } from "../steps/expand.ts";
import { entityPointer } from "./fields.ts";

function readOnlyPointers(tree: Tree, pointer: Pointer): Pointer[] {
  if (tree.items) return readOnlyPointers(tree.items, [...pointer, "*"]);
  return tree.members.flatMap(({ role, wire, holder, tree: inner }) => {
    if (role === "variant") return readOnlyPointers(inner, pointer);
    if (role === "rest") return [];
    return holder.keywords?.readOnly ? [[...pointer, wire]] : readOnlyPointers(inner, [...pointer, wire]);
  });
}

/** Whether `tree` holds a list in which the object is one item. */
function holdsList({ kind, members }: Tree): boolean {
  return kind === "single" || members.some(({ flattened, tree }) => flattened && holdsList(tree));
}

/** How the update `step` keeps what is undeclared, if it is annotated to. One that cannot is reported. */
export function readMergeWriteOf(
  context: Context,
  step: ExpandedStep,
  steps: ExpandedStep[],
): ReadMergeWrite | undefined {
  if (step.phase !== "update" || !context.get(step.operation, "keeps-undeclared")) return undefined;
  const [shown] = inPhase(steps, "read").slice(0, 1).flatMap(responseBodies);
  const { request } = step;
  if (!request?.member.flattened || step.patch || !shown?.member.flattened || holdsList(shown.member.tree)) {
    context.warn(
      context.origin(step.operation, "keeps-undeclared"),
      "x-specform-keeps-undeclared is ignored: it needs an update that takes the object, and a read that returns it alone.",
      "Give the resource a read of one object, or remove the annotation.",
    );
    return undefined;
  }
  const omitted = [request, shown].flatMap(({ entityTree }) => readOnlyPointers(entityTree, []));
  const distinct = new Map(omitted.map((pointer) => [pointer.join("/"), pointer]));
  return { read: entityPointer(shown), written: entityPointer(request), omitted: [...distinct.values()] };
}
