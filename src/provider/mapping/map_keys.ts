/** Map keys that the server spells in another Unicode normal form than Terraform, which holds all text as NFC. Pure. */
import { isJsonObject } from "../../base/json.ts";
import type { Type } from "../../model/attribute.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { type Notes, notesOn } from "../state/private_state.ts";

/** `key` as Terraform has it. */
export function normalKey(key: string): string {
  return key.normalize("NFC");
}

/** The keys of `map` as it spells them, by their normal form. Of two spellings of one key, the normal one counts. */
export function keySpellings(map: unknown): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const key of isJsonObject(map) ? Object.keys(map) : []) {
    const normal = normalKey(key);
    if (key === normal || !spellings.has(normal)) spellings.set(normal, key);
  }
  return spellings;
}

/** `value` with its map keys as the server spells them. A server that merges would take another spelling for a new key. */
export function withServerKeys(type: Type, value: Value, notes: Notes | undefined): Value {
  if (!notes || !isValueObject(value)) return value;
  if (type.kind === "object") {
    const parts = type.attributes.filter(({ name }) => Object.hasOwn(value, name))
      .map(({ name, type }) => [name, withServerKeys(type, member(value, name), notesOn(notes, name))]);
    return { ...value, ...Object.fromEntries(parts) };
  }
  if (type.kind !== "map") return value;
  const spellings = new Map(notes.spellings?.map((key) => [normalKey(key), key]));
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [
      spellings.get(key) ?? key,
      withServerKeys(type.element, entry, notesOn(notes, key)),
    ]),
  );
}
