/** For each resource, whether it updates in place, sees drift and imports. */
import { changesInPlace, editsOf, replacesOnEveryEdit, unseenInputs } from "../../model/abilities.ts";
import { type Attribute, isConfigurable, nestedObject } from "../../model/attribute.ts";
import type { Model, Resource } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";

/** For how many of the values that users configure something holds. `n/a` says that they configure none. */
export type Extent = "yes" | "partly" | "no" | "n/a";

/** What one resource can do, by the document. */
export interface ResourceSummary {
  name: string;
  updates: Extent;
  drift: Extent;
  imports: "yes" | "no";
}

/** The inputs that a write has in its body. A parameter says where an object is, or how a call runs. */
export function writtenValues(resource: Resource): Attribute[] {
  const fields = [...resource.create, ...resource.update].flatMap(inputFields);
  const inBodies = new Set(fields.filter(({ field }) => field.in === undefined).map(({ path }) => path[0]));
  const inPaths = new Set(fields.filter(({ field }) => field.in === "path").map(({ path }) => path[0]));
  return editsOf(resource).filter(({ name }) => inBodies.has(name) && !inPaths.has(name));
}

/** Whether users write values, and the API's update takes none of them. No update is expected to take a parameter. */
export function hasUnreachedUpdate(resource: Resource): boolean {
  return replacesOnEveryEdit(resource) && writtenValues(resource).length > 0;
}

function holdsOnlySecrets({ secret, sensitive, writeOnly, type }: Attribute): boolean {
  if (secret || sensitive || writeOnly) return true;
  const inputs = nestedObject(type)?.attributes.filter(isConfigurable) ?? [];
  return inputs.length > 0 && inputs.every(holdsOnlySecrets);
}

/** The written values that no read refreshes. An API is expected to withhold a secret. */
export function unreadValues(resource: Resource): Attribute[] {
  const readElsewhere = unseenInputs(resource);
  return writtenValues(resource).filter((attribute) => {
    if (holdsOnlySecrets(attribute)) return false;
    // The elements of a shared collection are compared with the list that the read returns.
    if (attribute.name === resource.membership?.written) return false;
    return !attribute.readable || readElsewhere.includes(attribute);
  });
}

/** Whether the object is looked for in a list, by nothing that tells it from the others. */
export function hasUnmatchedList({ read }: Resource): boolean {
  const item = read.at(0)?.item;
  return item !== undefined && !item.isEnvelope && item.keys.length === 0;
}

function extentOf(count: number, total: number): Extent {
  if (count === total) return "yes";
  return count === 0 ? "no" : "partly";
}

function summaryOf(name: string, resource: Resource): ResourceSummary {
  const values = writtenValues(resource);
  const isRead = resource.read.length > 0 && !hasUnmatchedList(resource);
  const seen = values.length - unreadValues(resource).length;
  return {
    name,
    updates: values.length === 0 ? "n/a" : extentOf(values.filter(changesInPlace).length, values.length),
    drift: isRead ? extentOf(seen, values.length) : "no",
    imports: isRead ? "yes" : "no",
  };
}

/** The summary of each resource of `model`, by name. */
export function summariesOf({ resources }: Model): ResourceSummary[] {
  return Object.keys(resources).sort().map((name) => summaryOf(name, resources[name]));
}
