/** Which object a step is about, and whether it can be addressed. Pure. */
import type { Key, Step } from "../model/model.ts";
import { inputFields } from "../model/step.ts";
import { memberAt, type Value } from "../model/value.ts";

/** The path of `step`, without the names of its parameters. */
export function routeOf(step: Step): string {
  return step.operation.path.replace(/\{[^}]*\}/g, "{}").replace(/\/$/, "");
}

/** Whether `step` calls the object that `read` reads, or its collection, rather than a child or an action. */
export function isAbout(step: Step, read: Step): boolean {
  return [routeOf(step), `${routeOf(step)}/{}`].includes(routeOf(read));
}

/** The keys that have neither a value in `state` nor a default. */
export function missingKeys(keys: Key[], state: Value): Key[] {
  return keys.filter((key) => memberAt(state, key.path) === null && key.default === undefined);
}

/** Whether `state` has every key that `step` needs. It lacks those of the parts that a failed create never made. */
export function canAddress(step: Step, keys: Key[], state: Value): boolean {
  const missing = new Set(missingKeys(keys, state).map(({ path }) => path.join(".")));
  return !inputFields(step).some(({ path }) => missing.has(path.join(".")));
}
