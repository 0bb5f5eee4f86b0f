/** Groups the occurrences in one object by the attribute that they become. */
import { agreeOnForm } from "../schema/forms.ts";
import { uniqueName } from "../schema/names.ts";
import { become, inPlaceOf, isScalarTree, leaf, type Tree } from "../schema/tree.ts";
import { align, typeUntypedInputs } from "./align.ts";
import { familyOf } from "./family.ts";
import type { Occurrence, OccurrenceContext } from "./occurrences.ts";
import { isInput, isManaged, type Scope } from "./scope.ts";

function canShareAttribute(a: Tree, b: Tree): boolean {
  // JSON holds anything.
  if (a.kind === "json" || b.kind === "json") return true;
  if (familyOf(a) !== familyOf(b)) return false;
  // These two have always had an attribute each, and neither may go.
  if (Boolean(a.wasObject) !== Boolean(b.wasObject)) return false;
  if (a.items && b.items) return canShareAttribute(a.items, b.items);
  return true;
}

function typeText(tree: Tree): string {
  if (tree.wasObject) return "object";
  return tree.items ? `${tree.kind} of ${typeText(tree.items)}` : tree.kind;
}

/** The occurrence whose schema decides the type: an input that users configure, else a response, else the first. */
export function decidingOccurrence<T extends OccurrenceContext>(scope: Scope, occurrences: T[]): T {
  const own = occurrences.filter(({ matched }) => !matched);
  const input = own.find((occurrence) => isInput(scope, occurrence));
  if (input) return input;
  return own.find(({ direction }) => direction === "out") ?? occurrences[0];
}

/** A parameter is text on the wire, so one whose type is open, or any scalar, needs no JSON. */
function typeParameters(group: Occurrence[]): void {
  if (!group.every(({ member }) => member.tree.kind === "json")) return;
  if (!group.some(({ parameter }) => parameter)) return;
  const isText = ({ node, alternatives }: Tree): boolean => alternatives?.every(isScalarTree) ?? !node.type;
  const trees = group.map(({ member }) => member.tree);
  if (!trees.every(isText)) return;
  for (const tree of trees) {
    const text = leaf("string", { at: tree.node.at, type: "string" });
    become(tree, { ...inPlaceOf(tree.node, text), wasJsonText: !tree.alternatives });
  }
}

function alignGroup(scope: Scope, group: Occurrence[]): void {
  // A key is taken from inside this object, as `owner.id` is, so it has to stay an object.
  if (group.some(({ matched, member }) => matched && member.tree.kind === "object")) return;
  const deciding = decidingOccurrence(scope, group);
  if (!isInput(scope, deciding)) return;
  const treesIn = (direction: Occurrence["direction"]): Tree[] =>
    group.filter((one) => one !== deciding && one.direction === direction).map(({ member }) => member.tree);
  const { tree, holder, name } = deciding.member;
  const sides = { sent: [tree, ...treesIn("in")], returned: treesIn("out"), holder, name };
  // Only a resource compares what it reads with what it sent. The others are there to show all that is returned.
  if (isManaged(scope)) align(scope.context, sides);
  else typeUntypedInputs(scope.context, sides);
  typeParameters(group);
}

/** The warning's advice. Where a response no longer fills an input, it says that too. */
function clashAdvice(scope: Scope, clashing: Occurrence, name: string): string {
  const rename = "Rename one with x-speakeasy-name-override, or drop it with x-speakeasy-ignore.";
  if (clashing.direction === "in" || !isManaged(scope)) return rename;
  const cure = scope.context.compatibility.alignsResponsesWithRequests
    ? "If the response is an object that holds the value, name that property with x-specform-read-from."
    : "Edition 2 (x-specform-edition: 2) reads an id or a choice out of the object that holds it.";
  return `Drift in "${name}" goes unseen. ${cure} ${rename}`;
}

/**
 * The occurrences of each attribute, by its name. Members whose type clashes with the deciding one are renamed to
 * `<name>_output` or `<name>_input`, with a warning.
 */
export function groupByAttribute(scope: Scope, occurrences: Occurrence[]): Map<string, Occurrence[]> {
  const groups = Map.groupBy(occurrences, ({ member }) => member.name);
  const taken = new Set(groups.keys());
  // The loop also visits the groups that it adds, whose members may clash with each other in turn.
  for (const [name, group] of groups) {
    if (scope.context.compatibility.alignsResponsesWithRequests) alignGroup(scope, group);
    agreeOnForm(group.map(({ member }) => member.tree));
    const deciding = decidingOccurrence(scope, group).member.tree;
    const clashing = group.filter(({ member }) => !canShareAttribute(deciding, member.tree));
    if (clashing.length === 0) continue;
    groups.set(name, group.filter((occurrence) => !clashing.includes(occurrence)));

    const suffix = clashing[0].direction === "out" ? "output" : "input";
    const newName = uniqueName(`${name}_${suffix}`, taken);
    // A field that is matched to an attribute of another type is reported when its step is emitted.
    const renamed = clashing.filter(({ matched }) => !matched);
    if (renamed.length === 0) continue;
    const { holder, tree } = renamed[0].member;
    scope.context.warn(
      holder.at,
      `In ${scope.entity.name}, "${name}" is ${typeText(tree)} here and ${typeText(deciding)} elsewhere, ` +
        `so this one becomes "${newName}".`,
      clashAdvice(scope, renamed[0], name),
    );
    for (const { member } of renamed) member.name = newName;
    groups.set(newName, renamed);
  }
  return groups;
}
