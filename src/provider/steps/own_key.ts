/** The key that names the object itself, rather than one of its parents. Pure. */
import { ID } from "../../model/identifier.ts";
import type { Key } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import type { Entity } from "./phase.ts";

/** An object's own key. */
export interface OwnKey {
  key: Key;
  /** Its parameter is named for something else, as `{app-uuid}` is when it is filled from `app_id`. */
  isGuess: boolean;
}

/** `name` without case and punctuation, so that `thingId`, `thing_id` and `thing-id` are one. */
export function squashed(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

/** Whether the parameter `wire` is named for something else than the attribute at `path`, which fills it. */
export function isGuessedSource(wire: string, path: string[]): boolean {
  const name = path[path.length - 1];
  return name !== ID && !squashed(wire).endsWith(squashed(name));
}

/** The key in the last placeholder of the first read's path, or else in its last required query parameter. */
export function ownKeyOf({ read = [], keys = [] }: Entity): OwnKey | undefined {
  if (read.length === 0) return undefined;
  const inputs = inputFields(read[0]).filter(({ field }) => field.required);
  const placeholder = /\{([^}]+)\}[^/{]*\/?$/.exec(read[0].operation.path)?.[1];
  const input = placeholder === undefined
    ? inputs.findLast(({ field }) => field.in === "query" && field.default === undefined)
    : inputs.find(({ field }) => field.in === "path" && field.wire === placeholder);
  const key = keys.find(({ name }) => name === input?.path.join("."));
  if (!input || !key) return undefined;
  return { key, isGuess: isGuessedSource(input.field.wire, key.path) };
}
