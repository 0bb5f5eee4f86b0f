/** Removals inside plain JSON: keys of a free-form value, and the properties of a variant that was given up. Pure. */
import { isEmptyJson, isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import type { Field, Mapping } from "../../model/mapping.ts";
import { assume, inside, PARTS, type Policy } from "./dialect.ts";
import { emptyLike, removalOf } from "./omission.ts";

/** `json`, with a null for each key that `prior` has and it lacks, at each depth where the server merges. */
export function withRemovedKeys(json: Json, prior: Json | undefined, policy: Policy, keys: string[] = []): Json {
  if (!isJsonObject(json) || !isJsonObject(prior)) return json;
  const inner = inside(policy, { name: PARTS.entry, path: policy.site?.path });
  const result: JsonObject = {};
  for (const [key, item] of Object.entries(json)) {
    put(result, key, withRemovedKeys(item, own(prior, key), inner, [...keys, key]));
  }
  const sent = policy.mode === "merge" ? "null" : "nothing";
  for (const [key, item] of Object.entries(prior)) {
    if (Object.hasOwn(json, key)) continue;
    assume(policy, { kind: "key", keys: [...keys, key], prior: item, sent });
    if (sent === "null") put(result, key, null);
  }
  return result;
}

/** The JSON of a union's new variant, with its mapping where that is known, and the JSON of the old one. */
export interface VariantChange {
  mapping: Mapping | undefined;
  json: Json;
  prior: Json | undefined;
}

/**
 * The JSON of the new variant. Where the server is known to merge it into the old one, it clears what only that one
 * has. Most servers replace a variant, and a strict one refuses the properties of another, so this is never a guess.
 */
export function withoutStaleProperties(change: VariantChange, policy: Policy, keys: string[] = []): Json {
  const { mapping, json, prior } = change;
  if (!isJsonObject(json) || !isJsonObject(prior)) return json;
  const result = { ...json };
  for (const [key, old] of Object.entries(prior)) {
    const field = declaredField(mapping, key);
    const inner = { mapping: field?.mapping ?? entriesOf(mapping), prior: old };
    const item = own(json, key);
    if (item !== undefined) {
      put(result, key, withoutStaleProperties({ ...inner, json: item }, policy, [...keys, key]));
      continue;
    }
    // The new variant has a read-only property of this name, so the server decides what is there.
    if (mapping?.kind === "object" && mapping.ignored?.includes(key)) continue;
    // A server may return an empty value for each field of the new variant that is unset.
    if (old === null || field && isEmptyJson(old)) continue;

    const clearing = policy.site?.merges ? clearingOf(field, old, policy) : undefined;
    if (isJsonObject(clearing)) {
      put(result, key, withoutStaleProperties({ ...inner, json: clearing }, policy, [...keys, key]));
      continue;
    }
    const sent = clearing === undefined ? "nothing" : "null";
    assume(policy, { kind: "stale", keys: [...keys, key], prior: old, sent, isDeclared: field !== undefined });
    if (clearing !== undefined) put(result, key, clearing);
  }
  return result;
}

function declaredField(mapping: Mapping | undefined, wire: string): Field | undefined {
  return mapping?.kind === "object" ? mapping.fields.find((field) => field.wire === wire) : undefined;
}

function entriesOf(mapping: Mapping | undefined): Mapping | undefined {
  return mapping?.kind === "map" ? mapping.items : undefined;
}

/** What clears the value `old`. To the new variant, a property that it does not declare is untyped, and may be null. */
function clearingOf(field: Field | undefined, old: Json, policy: Policy): Json | undefined {
  if (!field) return null;
  const form = removalOf(field, policy);
  if (form === "null") return null;
  return form === "empty" ? emptyLike(field.mapping, old) : undefined;
}
