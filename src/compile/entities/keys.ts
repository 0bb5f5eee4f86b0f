/** What identifies the object of a resource. An update does not change that, so a plan need not show it as unknown. */
import { type Attribute, attributeAt, isConfigurable, nestedObject, type ObjectType } from "../../model/attribute.ts";
import { isOwnIdentifier } from "../../model/identifier.ts";
import type { Key } from "../../model/model.ts";
import { inputFields, type RootField } from "../../model/step.ts";
import { type Entity, inPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { CompiledStep } from "../steps/emit.ts";
import { returnedMembers } from "../steps/expand.ts";
import { uniqueByName } from "../unique.ts";
import { snakeCase } from "../wasm.ts";

/** The required inputs of the `steps` of one phase that no earlier one of them returns. */
function neededInputs(steps: CompiledStep[]): RootField[] {
  const needed: RootField[] = [];
  const supplied = new Set<string>();
  for (const step of steps) {
    needed.push(...inputFields(step.emitted).filter(({ field, path }) => field.required && !supplied.has(path[0])));
    for (const { name } of returnedMembers([step])) supplied.add(name);
  }
  return needed;
}

/** The keys that pick the object among the items of a list, where no request or earlier response has given them. */
function listedKeys(reads: CompiledStep[]): Key[] {
  return reads.flatMap(({ emitted: { item } }, index) => {
    if (!item || item.isEnvelope) return [];
    const supplied = returnedMembers(reads.slice(0, index)).map(({ name }) => name);
    const paths = item.keys.filter(([name]) => !supplied.includes(name));
    // Import ids and identities once had only the keys of the list, and those still serve for a list of one item.
    return paths.map((path): Key => ({ name: path.join("."), path, default: null, listed: true }));
  });
}

/** The values that it takes to read the object, and so to import it. */
export function keysOf(steps: CompiledStep[]): Key[] {
  const reads = inPhase(steps, "read");
  const sent = neededInputs(reads).map(({ field, path }): Key => ({
    name: path.join("."),
    path,
    default: field.default,
  }));
  const listed = listedKeys(reads).filter(({ name }) => !sent.some((key) => key.name === name));
  return uniqueByName([...sent, ...listed]);
}

/** Makes a computed attribute stable for the reason `text`, unless that is decided already. */
export function stabilise(context: Context, attribute: Attribute, path: string[], text: string): void {
  if (!attribute.computed || attribute.stable !== undefined) return;
  attribute.stable = true;
  context.trace?.note(path, { flag: "stable", holds: true, text, places: [] });
}

/** Stabilises the identifiers of the object and of its configurable parts. At the root of a Book, `book_id` is one. */
export function stabiliseIdentifiers(context: Context, entity: Entity, root: ObjectType): void {
  const entityIdentifier = `${snakeCase(entity.name)}_id`;
  const visit = (type: ObjectType, parents: string[]): void => {
    for (const attribute of type.attributes) {
      const path = [...parents, attribute.name];
      const isEntityIdentifier = type === root && attribute.name === entityIdentifier;
      if (isOwnIdentifier(attribute.name) || isEntityIdentifier) {
        stabilise(context, attribute, path, "Its name marks it as an identifier.");
      }
      const inner = nestedObject(attribute.type);
      if (inner && isConfigurable(attribute)) visit(inner, path);
    }
  };
  visit(root, []);
}

function isKey({ field }: RootField): boolean {
  // A body property says what the object is, not which.
  if (!field.in) return false;
  // A required header is often a version, such as `If-Match`, which every update changes.
  if (field.in === "header") return false;
  // To send the value from before the change is to say that it changes.
  return !field.prior;
}

/** Stabilises the attributes by which a read, an update or a delete finds the object. */
export function stabiliseKeys(context: Context, steps: CompiledStep[], root: ObjectType): void {
  for (const phase of ["read", "update", "delete"] as const) {
    for (const { path } of neededInputs(inPhase(steps, phase)).filter(isKey)) {
      const attribute = attributeAt(root, path);
      if (attribute) stabilise(context, attribute, path, `The ${phase} step finds the object by it.`);
    }
  }
}
