/**
 * The parents of a list: the keys of its resource that are parameters of the list, and so the same for every item. In
 * `GET /shelves/{shelf}/books`, `shelf` is a parent of each book.
 */
import { identityParts } from "../../model/identity.ts";
import type { List, Resource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { pathPattern, placeholders } from "../path_template.ts";
import type { ExpandedStep } from "../steps/expand.ts";

/** The text of `path` before its placeholder at `index`, whatever the earlier placeholders are called. */
function textBefore(path: string, index: number): string {
  return pathPattern(path).split("{}").slice(0, index + 1).join();
}

/** Where the two paths agree, a parameter of the list is that of the read, whatever it is called. Renames those. */
function renamePathParameters(list: ExpandedStep, read: Step): List["parents"] {
  const parents: List["parents"] = [];
  const readPlaceholders = placeholders(read.operation.path);
  for (const [index, wire] of placeholders(list.operation.path).entries()) {
    if (textBefore(list.operation.path, index) !== textBefore(read.operation.path, index)) continue;
    const parameter = list.parameters.find((one) => one.in === "path" && one.wire === wire);
    const key = inputFields(read).find(({ field }) => field.in === "path" && field.wire === readPlaceholders[index]);
    if (!parameter || !key) continue;
    parameter.name = key.path.join("_");
    parents.push([key.path.join("."), parameter.name]);
  }
  return parents;
}

/** The keys that the list has a parameter of the same name for, unless that parameter only filters the items. */
function parentsByName(list: ExpandedStep, resource: Resource): List["parents"] {
  const outsidePath = inputFields(resource.read[0]).filter(({ field }) => field.in !== "path");
  return identityParts(resource).flatMap(({ name, key, optional }): List["parents"] => {
    const parameter = list.parameters.find((one) => one.name === name);
    if (!parameter) return [];
    // What both operations can do without, such as `?region=`, says where to look.
    const isOptionalScope = optional && outsidePath.some(({ path }) => path.join(".") === key.name);
    return parameter.required || isOptionalScope ? [[key.name, name]] : [];
  });
}

/** Gives each parameter of `list` an attribute of its own, named as in `resource` if it is a key. Gives the parents. */
export function nameParentParameters(list: ExpandedStep, resource: Resource): List["parents"] {
  // A match names an attribute of a data source, which the list does not have.
  for (const parameter of list.parameters) parameter.match = undefined;
  const byPosition = renamePathParameters(list, resource.read[0]);
  const byName = parentsByName(list, resource);
  return [...new Map([...byPosition, ...byName])];
}
