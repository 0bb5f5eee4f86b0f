/**
 * Keys that the server spells otherwise than state does. Terraform demands that state keep a configured `Alpha`, but a
 * server that stored it as `alpha` may answer only to that. Pure.
 */
import { type Json, own } from "../../base/json.ts";
import { isNumeric } from "../../base/number.ts";
import type { Key } from "../../model/model.ts";
import { memberAt, sameValue, type Value, withMember } from "../../model/value.ts";
import { secretsIn } from "../secrets/find.ts";
import type { Entity } from "./phase.ts";

/** The server's spelling of each such key, by key name. */
export type KeySpellings = Record<string, Json>;

/** A number or a bool as its text, since `7` and `"7"` are the same in a URL. */
function asInUrl(key: Value): Value {
  if (Array.isArray(key)) return key.map(asInUrl);
  return isNumeric(key) || typeof key === "boolean" ? JSON.stringify(key) : key;
}

/** Whether `value` would be a secret as the value of `key`. */
export function isSecretKey({ type }: Entity, { path }: Key, value: Value): boolean {
  return secretsIn(type, withMember(null, path, value)).length > 0;
}

/** `known`, brought up to date with the keys in `observed`. It is `undefined` when state spells them all alike. */
export function learnKeySpellings(
  entity: Entity,
  { known, observed, state }: { known: KeySpellings | undefined; observed: Value; state: Value },
): KeySpellings | undefined {
  const spellings = { ...known };
  for (const key of entity.keys ?? []) {
    const { name, path } = key;
    const returned = memberAt(observed, path);
    if (returned === null) continue;
    // Spellings go to private state, which holds no secret.
    const isSecret = isSecretKey(entity, key, returned);
    if (isSecret || sameValue(asInUrl(returned), asInUrl(memberAt(state, path)))) delete spellings[name];
    else spellings[name] = returned as Json;
  }
  return Object.keys(spellings).length > 0 ? spellings : undefined;
}

/** `state` with its keys as the server spells them. */
export function withKeySpellings({ keys = [] }: Entity, state: Value, spellings: KeySpellings): Value {
  let spelled = state;
  for (const { name, path } of keys) {
    spelled = withMember(spelled, path, own(spellings, name) ?? memberAt(spelled, path));
  }
  return spelled;
}
