/** Decides what tells the object of a resource from the other items, where a step returns it in a list. */
import { type Attribute, attributeAt, isConfigurable, type ObjectType } from "../../model/attribute.ts";
import { IDENTIFIER_NAMES, namesAnObject } from "../../model/identifier.ts";
import type { ItemMatch, Step } from "../../model/model.ts";
import { inputFields, itemFields, pathTemplateOf, type RootField } from "../../model/step.ts";
import { type Entity, inPhase } from "../annotations/entities.ts";
import { type CompiledStep, emittedIn } from "../steps/emit.ts";
import { snakeCase } from "../wasm.ts";

/** An attribute that the items of a list have, and that can be compared. */
interface Candidate {
  /** Its path, with dots. */
  name: string;
  attribute: Attribute;
}

/** The steps of a resource, as far as they bear on one that returns a list. */
interface Setting {
  root: ObjectType;
  step: Step;
  create: Step | undefined;
  deletes: Step[];
  /** The inputs by which the deletes and the updates say which object they mean. */
  addresses: string[];
  /** The names that the object's own identifier may have, likeliest first. */
  identifierNames: string[];
}

function nameOf({ path }: RootField): string {
  return path.join(".");
}

function parameterNames(step: Step | undefined): string[] {
  return step ? inputFields(step).filter(({ field }) => field.in).map(nameOf) : [];
}

/** Whether an input of a delete or an update says which object is meant. */
function isAddress(root: ObjectType, step: Step, { field, path }: RootField): boolean {
  if (field.in === "path") return true;
  const attribute = attributeAt(root, path);
  if (!attribute || !field.required || field.in === "header") return false;
  if (namesAnObject(attribute.name)) {
    // An update's body has the new name, not the one that the object goes by.
    return field.in !== undefined || !isConfigurable(attribute) || !attribute.updatable;
  }
  // What the server sets, such as `version`, may change at any time.
  if (!isConfigurable(attribute)) return false;
  return field.in === "query" || step.operation.method === "DELETE";
}

function addressesOf(root: ObjectType, steps: Step[]): string[] {
  return steps.flatMap((step) => inputFields(step).filter((input) => isAddress(root, step, input)).map(nameOf));
}

/** The comparable attributes of the items. A secret may come back masked, and a parent's key is alike in all items. */
function candidatesOf({ root, step, addresses, identifierNames }: Setting): Candidate[] {
  const returned = itemFields(step).map(nameOf);
  const inPath = inputFields(step).filter(({ field }) => field.in === "path");
  const own = inPath.filter(({ field }) => step.operation.path.replace(/\/$/, "").endsWith(`{${field.wire}}`));
  const parents = inPath.filter((input) => !own.includes(input)).map(nameOf);
  const nested = addresses.filter((name) => returned.includes(name.split(".")[0]));
  const mirrored = root.attributes.filter(({ name, mirrors }) => mirrors && identifierNames.includes(name));
  const names = new Set([...returned, ...nested, ...mirrored.map(({ name }) => name)]);
  return [...names].flatMap((name) => {
    const attribute = attributeAt(root, name.split("."));
    if (!attribute || parents.includes(name)) return [];
    if (attribute.secret || attribute.hidden || attribute.writeOnly) return [];
    return attribute.type.kind === "string" || attribute.type.kind === "number" ? [{ name, attribute }] : [];
  });
}

/** Whether the request of the step names one object, rather than a collection that the object is in. */
function namesOneObject({ step, create, deletes, addresses }: Setting, identifier: string | undefined): boolean {
  const sent = inputFields(step).map(nameOf);
  if (!addresses.every((name) => sent.includes(name))) return false;
  const isWhereCreated = create !== undefined && pathTemplateOf(create) === pathTemplateOf(step);
  // A PUT writes what is at its URL, unless its body has an id to pick an item by.
  if (isWhereCreated && create.operation.method !== "POST") {
    return deletes.length > 0 || !inputFields(create).some((input) => nameOf(input) === identifier);
  }
  const given = parameterNames(create);
  if (addresses.some((name) => !given.includes(name))) return true;
  return !isWhereCreated && pathTemplateOf(step).endsWith("{}");
}

/** The best keys that the items have. Each kind is less sure than the one before it. */
function chooseKeys(setting: Setting, candidates: Candidate[], identifier: string | undefined) {
  const sent = inputFields(setting.step).map(nameOf);
  const unsent = candidates.filter(({ name }) => !sent.includes(name));

  const addresses = unsent.filter(({ name }) => setting.addresses.includes(name));
  if (addresses.length > 0) return { keys: addresses };
  if (identifier) return { keys: candidates.filter(({ name }) => name === identifier) };

  const immutable = unsent.filter(({ attribute }) => attribute.forceNew);
  const required = immutable.filter(({ attribute }) => attribute.required);
  if (required.length > 0) return { keys: required };
  const named = immutable.filter(({ attribute }) => namesAnObject(attribute.name));
  if (named.length > 0) return { keys: named };

  const editable = unsent.filter(({ attribute }) => isConfigurable(attribute) && namesAnObject(attribute.name));
  return { keys: editable, mayChange: editable.length > 0 };
}

function itemMatchOf(setting: Setting): ItemMatch {
  const candidates = candidatesOf(setting);
  const identifier = setting.identifierNames.find((wanted) => candidates.some(({ name }) => name === wanted));
  const isEnvelope = namesOneObject(setting, identifier);

  // A server may take `?name=web` as a search, and return `web-2` too.
  const searched = inputFields(setting.step).filter(({ field }) => field.in !== "path" && field.required).map(nameOf);
  const isLookup = ({ name, attribute }: Candidate): boolean =>
    searched.includes(name) && (setting.addresses.includes(name) || namesAnObject(attribute.name));
  const lookups = candidates.filter(isLookup);
  const addresses = candidates.filter(({ name }) => setting.addresses.includes(name));

  const chosen = isEnvelope && addresses.length > 0 ? { keys: addresses } : chooseKeys(setting, candidates, identifier);
  const keys = [...new Set([...lookups, ...chosen.keys])].map(({ name }) => name.split("."));
  return { keys, identifier, mayChange: "mayChange" in chosen && chosen.mayChange, isEnvelope };
}

/** Sets `item` in each step of a resource that returns a list of such objects. */
export function addItemMatches(entity: Entity, steps: CompiledStep[], root: ObjectType): void {
  const deletes = emittedIn(steps, "delete");
  const addresses = [...addressesOf(root, deletes), ...addressesOf(root, emittedIn(steps, "update"))];
  const identifierNames = [...IDENTIFIER_NAMES, `${snakeCase(entity.name)}_id`];
  const [create] = emittedIn(steps, "create");
  const laterReads = inPhase(steps, "read").slice(1).map(({ emitted }) => emitted);
  for (const { emitted: step } of steps) {
    if (itemFields(step).length === 0) continue;
    step.item = itemMatchOf({ root, step, create, deletes, addresses, identifierNames });
    // An earlier step has found the object. This one is sent its keys, and returns a part of it.
    const isSentEveryAddress = addresses.every((name) => parameterNames(step).includes(name));
    if (laterReads.includes(step) && addresses.length > 0 && isSentEveryAddress) step.item.isEnvelope = true;
  }
}
