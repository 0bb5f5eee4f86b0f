/** What the body of a delete step means: which elements to remove, or only how. */
import {
  type Attribute,
  attributeAt,
  isCollection,
  isConfigurable,
  nestedObject,
  type ObjectType,
} from "../../model/attribute.ts";
import { isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import type { Membership, Step } from "../../model/model.ts";
import { inputFields, pathTemplateOf, rootFields } from "../../model/step.ts";
import { annotationKey } from "../annotation_schemas.ts";
import { inPhase, type Phase } from "../annotations/entities.ts";
import { attributeMembers, type Member } from "../schema/tree.ts";
import type { CompiledStep } from "../steps/emit.ts";
import { returnedMembers } from "../steps/expand.ts";

function pathOf({ match, name }: Member): string[] {
  return match ?? [name];
}

function holdsElements({ tree }: Member): boolean {
  return tree.kind === "array" || tree.kind === "map";
}

function bodyMembers({ request }: CompiledStep): Member[] {
  return request ? attributeMembers([request.member]) : [];
}

/** Whether the URL of `remove` has a key that the URL of `create` lacks, and so names what was created. */
function hasOwnUrl(remove: Step, create: Step): boolean {
  const keysOf = (step: Step): string[] =>
    inputFields(step).filter(({ field }) => field.required && (field.in === "path" || field.in === "query"))
      .map(({ path }) => path.join("."));
  return keysOf(remove).some((name) => !keysOf(create).includes(name));
}

/** The members of the body of `remove` that say what to delete. The others are switches, such as `force`. */
function selectingMembers(remove: CompiledStep, steps: CompiledStep[]): Member[] {
  const [create] = inPhase(steps, "create");
  const members = bodyMembers(remove).filter(({ tree }) => tree.kind !== "boolean" && tree.kind !== "const");
  const written = inPhase(steps, "create").flatMap(bodyMembers);
  const isWholeBody = (member: Member): boolean => member === remove.request?.member;
  if (members.some((member) => isWholeBody(member) && holdsElements(member))) return members;
  if (!create || hasOwnUrl(remove.emitted, create.emitted)) return [];

  // A PUT makes the one object at its URL, unless all that it writes is elements.
  const makesOneObject = create.operation.method !== "POST" && !written.every(holdsElements);
  if (makesOneObject) return [];

  const known = [...written, ...returnedMembers(steps)];
  return members.filter((member) => {
    const [name] = pathOf(member);
    if (holdsElements(member) && namesAnObject(name.replace(/s$/, ""))) return true;
    const counterparts = known.filter((other) => other.name === name);
    if (counterparts.length === 0) return false;
    if (holdsElements(member) || isWholeBody(member) || namesAnObject(name)) return true;
    return member.required || written.some((other) => other.name === name && other.required);
  });
}

/** Sets `selectors` in each delete step whose body says what to delete. */
export function addSelectors(steps: CompiledStep[]): void {
  const sentToRead = inPhase(steps, "read").flatMap(({ emitted }) => inputFields(emitted)).map(({ path }) => path[0]);
  for (const step of inPhase(steps, "delete")) {
    const members = selectingMembers(step, steps);
    if (members.length === 0) continue;
    // In `{team_id, users}`, the team alone says where to delete, and not what.
    const saysWhat = (member: Member): boolean => {
      const [name] = pathOf(member);
      if (holdsElements(member) || isOwnIdentifier(name)) return true;
      return !sentToRead.includes(name) && !members.some((other) => holdsElements(other) && other.required);
    };
    const narrowest = members.filter(saysWhat);
    step.emitted.selectors = (narrowest.length > 0 ? narrowest : members).map(pathOf);
  }
}

/** Whether two arrays have elements of one schema. */
function haveSameElements(a: Member, b: Member): boolean {
  const [first, second] = [a.tree.items, b.tree.items];
  if (a.tree.kind !== "array" || b.tree.kind !== "array" || !first || !second) return false;
  if (first.node === second.node) return true;
  // Schemas that are written out in each place are separate nodes.
  const names = ({ members }: typeof first): string => members.map(({ name }) => name).sort().join();
  return first.kind === second.kind && names(first) === names(second);
}

/** Lets `attribute`, and all that users set in it, change without a replacement. */
function makeUpdatable(attribute: Attribute): void {
  if (!isConfigurable(attribute)) return;
  attribute.updatable = true;
  attribute.forceNew = undefined;
  attribute.chosenAtCreate = undefined;
  nestedObject(attribute.type)?.attributes.forEach(makeUpdatable);
}

/** Whether the create and the delete alone can change the elements, each being one call that takes some of them. */
function changesByElement(steps: CompiledStep[], added: Member): boolean {
  if (added.holder.keywords?.[annotationKey("param-force-new")] === true) return false;
  const count = (phase: Phase): number => inPhase(steps, phase).length;
  return count("create") === 1 && count("delete") === 1 && count("update") === 0;
}

/**
 * The array that a POST adds, the delete removes and a read of the same path lists, if that is all the POST writes.
 * Its attribute becomes updatable where those calls can change it.
 */
export function membershipOf(steps: CompiledStep[], root: ObjectType): Membership | undefined {
  const [[create], [read], [remove]] = [inPhase(steps, "create"), inPhase(steps, "read"), inPhase(steps, "delete")];
  if (!create?.emitted.body || !read || !remove) return undefined;
  if (pathTemplateOf(read.emitted) !== pathTemplateOf(create.emitted)) return undefined;

  const [added, ...others] = bodyMembers(create);
  if (!added || others.length > 0 || rootFields(create.emitted.body).length !== 1) return undefined;
  if (!remove.emitted.selectors?.some(([name]) => name === added.name)) return undefined;
  const attribute = attributeAt(root, [added.name]);
  if (!attribute || !isConfigurable(attribute) || !isCollection(attribute.type)) return undefined;

  const lists = returnedMembers([read]).filter((member) => haveSameElements(member, added));
  const listed = lists.find(({ name }) => name === added.name) ?? (lists.length === 1 ? lists[0] : undefined);
  if (!listed) return undefined;
  // An array that is read back as it is written, and replaced as a whole, is all ours.
  const isWrittenWhole = attribute.updatable || create.operation.method !== "POST";
  if (listed.name === added.name && isWrittenWhole) return undefined;
  if (changesByElement(steps, added)) makeUpdatable(attribute);
  return { written: added.name, listed: listed.name };
}
