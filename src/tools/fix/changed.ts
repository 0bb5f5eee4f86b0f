/** Which resources differ between two models, and which of them a test depends on. */
import { own } from "../../base/json.ts";
import type { Model, Resource } from "../../model/model.ts";
import type { Verdict } from "../test/verdict.ts";

const TEXTS = new WeakMap<Resource, string>();

function textOf({ resources }: Model, typeName: string): string | undefined {
  const resource = own(resources, typeName);
  if (resource && !TEXTS.has(resource)) TEXTS.set(resource, JSON.stringify(resource));
  return resource && TEXTS.get(resource);
}

/** The resource types that differ between `before` and `after`, or that only one has. */
export function changedTypes(before: Model, after: Model): string[] {
  const all = new Set([...Object.keys(before.resources), ...Object.keys(after.resources)]);
  return [...all].filter((typeName) => textOf(before, typeName) !== textOf(after, typeName));
}

/** Whether `after` lacks a resource or data source of `before`, or has a new resource. */
export function changesWhatIsServed(before: Model, after: Model): boolean {
  const lacks = (all: object, some: object): boolean => Object.keys(all).some((name) => !Object.hasOwn(some, name));
  if (lacks(before.resources, after.resources) || lacks(after.resources, before.resources)) return true;
  return lacks(before.dataSources, after.dataSources);
}

/** The resource types in the configuration of `verdict`: its own, and those that it needs. */
export function typesIn({ typeName, config }: Verdict): string[] {
  const configured = [...config.matchAll(/^\s*resource\s+"([^"]+)"/gm)].map(([, name]) => name);
  return [...new Set([typeName, ...configured])];
}

/** Whether two lists of resource types have one in common. */
export function overlaps(some: string[], others: string[]): boolean {
  return some.some((typeName) => others.includes(typeName));
}
