/** Finds the writes that may reach other objects than the resource's own. Pure. */
import { attributeAt } from "../../model/attribute.ts";
import { namesAnObject } from "../../model/identifier.ts";
import type { Key, Resource, Step } from "../../model/model.ts";
import { inputFields, itemsMappingOf, pathTemplateOf, type RootField } from "../../model/step.ts";

/** A step that changes something. */
export interface Write {
  phase: "create" | "update" | "delete";
  step: Step;
}

/** A write whose URL has another attribute in the place of the object's key. */
export interface CrossedKey extends Write {
  /** The attribute that the write is sent, and the one that belongs there, as names from the root. */
  sent: string[];
  read: string[];
  /** The resource whose read shows the object that has a given value at `read`. */
  reader: Resource;
}

function writesOf(resource: Resource): Write[] {
  return (["update", "delete"] as const).flatMap((phase) => resource[phase].map((step) => ({ phase, step })));
}

/** The parameter in the last placeholder of the path of `step`. */
function lastInPath(step: Step): RootField | undefined {
  const placeholder = /\{([^}]+)\}[^/{]*\/?$/.exec(step.operation.path)?.[1];
  return inputFields(step).find(({ field }) => field.in === "path" && field.wire === placeholder);
}

/** The keys that tell an object from the others of its collection. */
function ownKeysOf({ create: [create], keys }: Resource): Key[] {
  const parameters = inputFields(create).filter(({ field }) => field.in).map(({ path }) => path.join("."));
  const chosen = lastInPath(create)?.path.join(".");
  return keys.filter((key) => key.default === undefined && (key.name === chosen || !parameters.includes(key.name)));
}

/** Whether an API could find one object by `input`. An optional property of an update is only a new value. */
function mayNameObject(resource: Resource, { phase }: Write, { field, path }: RootField): boolean {
  if (ownKeysOf(resource).some((key) => key.path[0] === path[0])) return true;
  if (path[0] === resource.read.at(0)?.item?.identifier) return true;
  if (field.in === "path") return false;
  const attribute = attributeAt(resource.type, path);
  if (phase === "delete") return Boolean(attribute?.readable) || namesAnObject(path[path.length - 1]);
  if (!field.required && !field.in) return false;
  return Boolean(attribute?.forceNew) || attribute?.type.kind === "object" || namesAnObject(path[path.length - 1]);
}

/** Whether a create sends bare fields to a list of items with ids. Any other adds an item, or writes a whole list. */
function setsFieldsOfList({ read: [read] }: Resource, step: Step): boolean {
  if (read?.item?.identifier === undefined || pathTemplateOf(read) !== pathTemplateOf(step)) return false;
  return step.operation.method !== "POST" && step.body !== undefined && !itemsMappingOf(step.body);
}

/** The first write that goes to the collection, or above it, with nothing that says which object is meant. */
export function bulkWriteOf(resource: Resource): Write | undefined {
  const [create] = resource.create;
  const isOneOfMany = ownKeysOf(resource).length > 0 || setsFieldsOfList(resource, create);
  if (resource.membership || !isOneOfMany) return undefined;
  const collection = pathTemplateOf(create).replace(/\/\{\}$/, "");
  const writes: Write[] = [...writesOf(resource), { phase: "create", step: create }];
  return writes.find((write) => {
    const { step } = write;
    const template = pathTemplateOf(step);
    if (step.operation.method === "GET" || !`${collection}/`.startsWith(`${template}/`)) return false;
    const isCreate = template === pathTemplateOf(create) && step.operation.method === create.operation.method;
    if (isCreate && !setsFieldsOfList(resource, step)) return false;
    return !step.selectors && !inputFields(step).some((input) => mayNameObject(resource, write, input));
  });
}

/** `resource`, as it would be if its item were found in the list by `identifier`. */
function listedBy(resource: Resource, identifier: string): Resource {
  const [first] = resource.read;
  const path = [identifier];
  const keys = [...resource.keys.filter(({ listed }) => !listed), { name: identifier, path, listed: true }];
  return { ...resource, keys, read: [{ ...first, item: { keys: [path], identifier } }] };
}

function crossedKeyOf(resource: Resource, write: Write): CrossedKey | undefined {
  const [first] = resource.read;
  const sent = lastInPath(write.step);
  if (!first || !sent) return undefined;
  const [template, readTemplate] = [pathTemplateOf(write.step), pathTemplateOf(first)];
  const read = lastInPath(first)?.path;
  if (read && template === readTemplate) {
    return sent.path.join(".") === read.join(".") ? undefined : { ...write, sent: sent.path, read, reader: resource };
  }
  // The `{id}` below a list is the id of an item.
  const identifier = first.item?.identifier;
  if (identifier === undefined || template !== `${readTemplate}/{}` || sent.field.wire !== identifier) return undefined;
  if (sent.path.join(".") === identifier) return undefined;
  return { ...write, sent: sent.path, read: [identifier], reader: listedBy(resource, identifier) };
}

/** The writes of `resource` whose URL is filled from another attribute than the one that its read goes by. */
export function crossedKeysOf(resource: Resource): CrossedKey[] {
  return writesOf(resource).flatMap((write) => crossedKeyOf(resource, write) ?? []);
}
