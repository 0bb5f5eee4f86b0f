/** Groups the occurrences in one object by the attribute that they become. */
import { agreeOnForm } from "../schema/forms.ts";
import { uniqueName } from "../schema/names.ts";
import { isObjectOrUnion, type Tree } from "../schema/tree.ts";
import type { Occurrence, OccurrenceContext } from "./occurrences.ts";
import { isInput, type Scope } from "./scope.ts";

/** Trees of one family can share an attribute. Scalars convert into each other on the wire. */
export function familyOf(tree: Tree): "object" | "array" | "map" | "json" | "scalar" {
  if (isObjectOrUnion(tree)) return "object";
  const { kind } = tree;
  return kind === "array" || kind === "map" || kind === "json" ? kind : "scalar";
}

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

/**
 * The occurrences of each attribute, by its name. Members whose type clashes with the deciding one are renamed to
 * `<name>_output` or `<name>_input`, with a warning.
 */
export function groupByAttribute(scope: Scope, occurrences: Occurrence[]): Map<string, Occurrence[]> {
  const groups = Map.groupBy(occurrences, ({ member }) => member.name);
  const taken = new Set(groups.keys());
  // The loop also visits the groups that it adds, whose members may clash with each other in turn.
  for (const [name, group] of groups) {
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
      "Rename one with x-speakeasy-name-override, or drop it with x-speakeasy-ignore.",
    );
    for (const { member } of renamed) member.name = newName;
    groups.set(newName, renamed);
  }
  return groups;
}
