/** The keys of a resource: the values that address its remote object. Pure. */
import type { Key, Step } from "../model/model.ts";
import { inputFields, pathTemplateOf } from "../model/step.ts";
import { memberAt, type Value } from "../model/value.ts";

export { pathTemplateOf };

/** Whether `step` calls the object that `read` reads, or its collection, rather than a child or an action. */
export function callsSameObject(step: Step, read: Step): boolean {
  const template = pathTemplateOf(step);
  return pathTemplateOf(read) === template || pathTemplateOf(read) === `${template}/{}`;
}

/** Whether the root attribute `name` is a key, or holds one. */
export function holdsKey(keys: Key[], name: string): boolean {
  return keys.some(({ path }) => path[0] === name);
}

/** Whether `state` has a value for `key`. */
export function hasKey(state: Value, key: Key): boolean {
  return memberAt(state, key.path) !== null;
}

/** The keys that have neither a value in `state` nor a default. */
export function missingKeys(keys: Key[], state: Value): Key[] {
  return keys.filter((key) => !hasKey(state, key) && key.default === undefined);
}

/** Whether `state` has every key that `step` needs. It lacks those of the parts that a failed create never made. */
export function canAddress(step: Step, keys: Key[], state: Value): boolean {
  const missing = new Set(missingKeys(keys, state).map(({ path }) => path.join(".")));
  return !inputFields(step).some(({ path }) => missing.has(path.join(".")));
}
