/** Applying an overlay to a document. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { pointerOf, valueAt } from "../../base/pointer.ts";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import { Draft, part } from "../draft.ts";
import { MAX_BYTES, MAX_DEPTH, MAX_OVERLAY_VALUES, TOO_DEEP } from "../limits.ts";
import type { Document } from "../parse.ts";
import type { Action, Overlay } from "./read.ts";

/** What has been added, with shared objects counted each time. */
interface Added {
  values: number;
  characters: number;
}

/**
 * `document` after each action of `overlay`; the original is untouched. A target that matches nothing is a notice in
 * `problems`, and an error when `strict`. Throws an `InputError`.
 */
export function applyOverlay(document: Document, overlay: Overlay, problems: Problem[], strict = false): Document {
  const draft = new Draft(document);
  const added: Added = { values: 0, characters: 0 };
  for (const action of overlay.actions) {
    const before = draft.snapshot();
    const targets = action.target.select(before.value);
    if (targets.length === 0) {
      const message = `The target ${valueAt(action.written.value, ["target"])} matches nothing.`;
      const about = { place: action.written.locate("/target"), fix: "Correct it, or remove the action." };
      if (strict) throw new InputError(message, about);
      problems.push({ severity: "notice", message, ...about });
      continue;
    }
    // Inner nodes and later items go first, so that no edit moves a node that is still to come.
    targets.sort(lastFirst);
    const source = action.remove ? undefined : action.update ?? copied(action, before);
    for (const keys of targets) {
      if (action.remove) {
        if (keys.length === 0) refuse(action, "The whole document cannot be removed.");
        draft.remove(keys);
      } else if (source) {
        count(source.value, keys.length, added, action);
        if (action.target.selectsNames) rename(draft, keys, source.value, action);
        else update(draft, keys, source, strict && overlay.version === "1.1" ? action : undefined);
      }
    }
  }
  return draft.snapshot();
}

function refuse({ written }: Action, message: string): never {
  throw new InputError(message, { place: written.locate("") });
}

function lastFirst(a: string[], b: string[]): number {
  const index = a.findIndex((key, at) => key !== b[at]);
  if (index < 0 || index >= b.length) return b.length - a.length;
  return b[index].length - a[index].length || (a[index] < b[index] ? 1 : -1);
}

function copied(action: Action, document: Document): Document | undefined {
  if (!action.copy) return undefined;
  const found = action.copy.select(document.value);
  if (found.length !== 1) refuse(action, `The path in copy must select one node, but selects ${found.length}.`);
  const source = part(document, ...found[0]);
  return action.copy.selectsNames ? { ...source, value: found[0].at(-1) ?? null } : source;
}

function count(value: Json, depth: number, added: Added, action: Action): void {
  if (typeof value === "string") added.characters += value.length;
  if (++added.values > MAX_OVERLAY_VALUES || added.characters > MAX_BYTES) {
    const limit = `${MAX_OVERLAY_VALUES.toLocaleString("en")} values or ${MAX_BYTES / 2 ** 20} MB of text`;
    refuse(action, `The overlay adds more than the limit of ${limit}.`);
  }
  if (kindOf(value) === "a scalar") return;
  if (depth >= MAX_DEPTH) refuse(action, TOO_DEEP);
  for (const [key, member] of Object.entries(value as object)) {
    added.characters += key.length;
    count(member, depth + 1, added, action);
  }
}

function rename(draft: Draft, keys: string[], name: Json, action: Action): void {
  if (typeof name !== "string" || keys.length === 0 || !isJsonObject(draft.at(keys.slice(0, -1)))) {
    refuse(action, "A target that ends in ~ must select keys of a mapping, and its update must be text.");
  }
  draft.rename(keys, name);
}

function kindOf(value: Json): string {
  return Array.isArray(value) ? "a list" : isJsonObject(value) ? "a mapping" : "a scalar";
}

/** `exacting` is the action, if a change of kind is to be refused. */
function update(draft: Draft, keys: string[], source: Document, exacting?: Action): void {
  const target = draft.at(keys) ?? null;
  if (source.value === null && kindOf(target) !== "a scalar") return;
  if (Array.isArray(target) && isJsonObject(source.value)) draft.append(keys, source);
  else merge(draft, keys, source, exacting);
}

function merge(draft: Draft, keys: string[], source: Document, exacting?: Action): void {
  const [target, { value }] = [draft.at(keys), source];
  if (isJsonObject(target) && isJsonObject(value)) {
    for (const key of Object.keys(value)) merge(draft, [...keys, key], part(source, key), exacting);
  } else if (Array.isArray(target) && Array.isArray(value)) {
    for (const index of value.keys()) draft.append(keys, part(source, String(index)));
  } else if (exacting && target !== undefined && kindOf(target) !== kindOf(value)) {
    refuse(exacting, `The action would replace ${kindOf(target)} at #${pointerOf(keys)} with ${kindOf(value)}.`);
  } else draft.set(keys, source);
}
