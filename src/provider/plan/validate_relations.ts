/** Checks the relations between attributes: `conflicts`, `xor` and `requires`. */
import type { Relation } from "../../model/attribute.ts";
import { member, UNKNOWN, type Value } from "../../model/value.ts";

/** The step of a relation's path that goes up to the enclosing object. */
const UP = "..";

/** An attribute, with its configured value. */
interface Named {
  name: string;
  value: Value;
}

/** Whether `value` is certainly configured. An unknown may yet turn out null. */
export function isKnownAndSet(value: Value): boolean {
  return value !== null && value !== UNKNOWN;
}

/**
 * What is wrong with `subject` under its `relation`, as the rest of a sentence. `holders` are the objects that enclose
 * it, outermost first.
 */
export function checkRelation(relation: Relation, subject: Named, holders: Value[]): string | undefined {
  const others = relation.paths
    .filter((path) => !leadsTo(subject.name, path, holders))
    .map((path): Named => ({ name: withoutUps(path).join("."), value: follow(path, holders) }));

  switch (relation.kind) {
    case "requires":
      return checkRequires(subject.value, others);
    case "conflicts":
      return checkConflicts(subject.value, others);
    case "xor":
      return checkConflicts(subject.value, others) ?? checkAtLeastOne(subject.value, others);
  }
}

function checkRequires(value: Value, others: Named[]): string | undefined {
  if (!isKnownAndSet(value)) return undefined;
  const missing = namesOf(others.filter((other) => other.value === null));
  return missing ? `can only be set together with ${missing}` : undefined;
}

function checkConflicts(value: Value, others: Named[]): string | undefined {
  if (!isKnownAndSet(value)) return undefined;
  const conflicting = namesOf(others.filter((other) => isKnownAndSet(other.value)));
  return conflicting ? `cannot be set together with ${conflicting}` : undefined;
}

function checkAtLeastOne(value: Value, others: Named[]): string | undefined {
  if (value !== null || others.some((other) => other.value !== null)) return undefined;
  return `must be set, or else one of ${namesOf(others)}`;
}

function namesOf(attributes: Named[]): string {
  return attributes.map(({ name }) => name).join(", ");
}

function withoutUps(path: string[]): string[] {
  return path.filter((step) => step !== UP);
}

/** Whether `path` leads to the attribute `name` itself. Documents often give each member of a group the whole list. */
function leadsTo(name: string, path: string[], holders: Value[]): boolean {
  // Going up from the root stays at the root.
  const steps = holders.length > 1 ? path : withoutUps(path);
  return steps.length === 1 && steps[0] === name;
}

/** The value at `path`, which starts at the innermost of `holders`. */
function follow(path: string[], holders: Value[]): Value {
  const stack = [...holders];
  for (const step of path) {
    if (step !== UP) stack.push(member(stack.at(-1), step));
    else if (stack.length > 1) stack.pop();
  }
  return stack.at(-1) ?? null;
}
