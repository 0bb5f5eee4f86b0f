/** Whether the objects of a test would be its own on a real server. Pure. */
import { own } from "../../../base/json.ts";
import { attributeAt } from "../../../model/attribute.ts";
import type { Model, Resource } from "../../../model/model.ts";
import { inputFields, pathTemplateOf } from "../../../model/step.ts";
import { type Given, givenFor } from "./given.ts";
import { pathParentsOf } from "./parents.ts";

/** Whose an object is. */
export type Ownership =
  /** The test creates it and deletes it. */
  | { kind: "own" }
  /** It is below an object of the test's own, and goes with that. */
  | { kind: "enclosed" }
  /** It may be there before the test, or stay after it. `reason` follows the name of its type. */
  | { kind: "shared"; reason: string };

/** The attributes that fill the path of the create. */
function pathAttributes({ create: [create] }: Resource): string[] {
  return inputFields(create).filter(({ field }) => field.in === "path").map(({ path }) => path.join("."));
}

/** Whether there is one object at most, in the API or in each parent: nothing but its parents tells it from another. */
export function isSingleton(resource: Resource): boolean {
  const { create: [create], keys, read } = resource;
  if (read.length === 0 || pathTemplateOf(create).endsWith("}")) return false;
  // An item of a list may have no key, and is still one of many.
  if (read[0].item && !read[0].item.isEnvelope) return false;
  const parents = pathAttributes(resource);
  return keys.every(({ path }) => parents.includes(path.join(".")));
}

/** Whether the create may replace an object, with no read to look for one first. */
export function writesUnseen({ create, read }: Resource): boolean {
  return read.length === 0 && ["PUT", "PATCH"].includes(create[0].operation.method);
}

/** Whether the read of a singleton shows what its create writes. That of an action shows the object that it acts on. */
function readsWhatItWrites({ create: [create], read: [read], delete: deletes }: Resource): boolean {
  return pathTemplateOf(create) === pathTemplateOf(read) || create.body !== undefined && deletes.length === 0;
}

/** Whether the object is still addressed through `attribute` once it is created. */
function staysBelow(resource: Resource, attribute: string): boolean {
  const step = resource.read.at(0) ?? resource.delete.at(0) ?? resource.create[0];
  return inputFields(step).some(({ path }) => path[0] === attribute);
}

function reasonToShare(resource: Resource): string | undefined {
  if (resource.membership) return "changes a collection that the test did not create";
  if (writesUnseen(resource)) return "may overwrite an object, and has no read to tell";
  if (isSingleton(resource)) return "is a singleton";
  if (resource.ifExists === "adopt") return "takes over an object that exists";
  if (resource.delete.length === 0) return "has no delete";
  return undefined;
}

/** The ownership of each of `types`, which are those of one scenario. */
export function ownershipsOf(model: Model, types: string[], given: Given): Map<string, Ownership> {
  function ownershipOf(typeName: string, children: string[]): Ownership {
    const resource = model.resources[typeName];
    const { set, fill } = givenFor(given, typeName);
    const lineage = [...children, typeName];
    const isEnclosed = pathParentsOf(model, typeName).some((parent) => {
      if (!types.includes(parent.typeName) || lineage.includes(parent.typeName)) return false;
      // The user or the provider's configuration names a parent that exists.
      const wish = own(set, parent.path[0]) ?? own(fill, parent.path[0]);
      if (wish && (wish.kind !== "reference" || wish.typeName !== parent.typeName)) return false;
      if (attributeAt(resource.type, parent.path)?.global) return false;
      if (!staysBelow(resource, parent.path[0])) return false;
      return ownershipOf(parent.typeName, lineage).kind !== "shared";
    });
    if (isEnclosed) return { kind: "enclosed" };
    const reason = reasonToShare(resource);
    return reason === undefined ? { kind: "own" } : { kind: "shared", reason };
  }
  return new Map(types.map((typeName) => [typeName, ownershipOf(typeName, [])]));
}

function ifExistsFor(resource: Resource, ownership: Ownership | undefined): Resource["ifExists"] {
  if (resource.ifExists) return ownership?.kind === "own" ? "fail" : resource.ifExists;
  // The provider trusts a POST to make a new object, but that of a singleton may replace the one that is there.
  const mayReplace = ownership?.kind === "shared" && isSingleton(resource) && readsWhatItWrites(resource);
  return mayReplace ? "warn" : undefined;
}

/** `model`, in which a create refuses an existing object if it is to be the test's own, and looks for a shared one. */
export function refusingTakeovers(model: Model, ownerships: Map<string, Ownership>): Model {
  const resources = Object.entries(model.resources).map(([typeName, resource]): [string, Resource] => {
    return [typeName, { ...resource, ifExists: ifExistsFor(resource, ownerships.get(typeName)) }];
  });
  return { ...model, resources: Object.fromEntries(resources) };
}
