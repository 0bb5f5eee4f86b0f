/** Applying an overlay to a document. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { pointerOf, valueAt } from "../../base/pointer.ts";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import { Draft, part } from "../draft.ts";
import { MAX_BYTES, MAX_DEPTH, MAX_OVERLAY_VALUES, TOO_DEEP } from "../limits.ts";
import type { Document } from "../parse.ts";
import { isContainer } from "../rewrite.ts";
import type { Action, Overlay } from "./read.ts";

/** What has been added, with shared objects counted each time. */
interface Added {
  values: number;
  characters: number;
}

/** One action at work on a draft. */
interface Editing {
  draft: Draft;
  action: Action;
  /** It may not replace a mapping, a list or a scalar by another of the three. */
  keepsKinds: boolean;
}

/**
 * `document` after each action of `overlay`; the original is untouched. A target that matches nothing is a notice in
 * `problems`, and an error when `strict`. Throws an `InputError`.
 */
export function applyOverlay(
  document: Document,
  overlay: Overlay,
  problems: Problem[],
  { strict = false } = {},
): Document {
  const draft = new Draft(document);
  const added: Added = { values: 0, characters: 0 };
  // Overlay 1.1 forbids an update to change the kind of a value. Version 1.0 does not say.
  const keepsKinds = strict && overlay.version === "1.1";
  for (const action of overlay.actions) {
    const before = draft.snapshot();
    // Inner nodes and later items go first, so that no edit moves a node that is still to come.
    const targets = action.target.select(before.value).sort(lastFirst);
    if (targets.length === 0) {
      const message = `The target ${valueAt(action.written.value, ["target"])} matches nothing.`;
      const about = { place: action.written.locate("/target"), fix: "Correct it, or remove the action." };
      if (strict) throw new InputError(message, about);
      problems.push({ severity: "notice", message, ...about });
      continue;
    }
    const editing: Editing = { draft, action, keepsKinds };
    if (action.remove) {
      for (const keys of targets) remove(editing, keys);
      continue;
    }
    const source = action.update ?? copied(action, before);
    if (!source) continue;
    for (const keys of targets) {
      count(source.value, keys.length, added, action);
      if (action.target.selectsNames) rename(editing, keys, source.value);
      else update(editing, keys, source);
    }
  }
  return draft.snapshot();
}

function refuse({ written }: Action, message: string): never {
  throw new InputError(message, { place: written.locate("") });
}

function lastFirst(a: string[], b: string[]): number {
  const index = a.findIndex((key, at) => key !== b[at]);
  const oneHoldsTheOther = index < 0 || index >= b.length;
  if (oneHoldsTheOther) return b.length - a.length;
  // Indexes are text here, and of two the longer is the greater.
  if (a[index].length !== b[index].length) return b[index].length - a[index].length;
  return a[index] < b[index] ? 1 : -1;
}

function copied(action: Action, document: Document): Document | undefined {
  if (!action.copy) return undefined;
  const found = action.copy.select(document.value);
  if (found.length !== 1) refuse(action, `The path in copy must select one node, but selects ${found.length}.`);
  const source = part(document, ...found[0]);
  return action.copy.selectsNames ? { ...source, value: found[0].at(-1) ?? null } : source;
}

/** Adds `value`, placed `depth` levels down, to `added`. Throws an `InputError` past a limit. */
function count(value: Json, depth: number, added: Added, action: Action): void {
  if (typeof value === "string") added.characters += value.length;
  added.values++;
  if (added.values > MAX_OVERLAY_VALUES || added.characters > MAX_BYTES) {
    const limit = `${MAX_OVERLAY_VALUES.toLocaleString("en")} values or ${MAX_BYTES / 2 ** 20} MB of text`;
    refuse(action, `The overlay adds more than the limit of ${limit}.`);
  }
  if (!isContainer(value)) return;
  if (depth >= MAX_DEPTH) refuse(action, TOO_DEEP);
  for (const [key, member] of Object.entries(value)) {
    added.characters += key.length;
    count(member, depth + 1, added, action);
  }
}

function remove({ draft, action }: Editing, keys: string[]): void {
  if (keys.length === 0) refuse(action, "The whole document cannot be removed.");
  draft.remove(keys);
}

function rename({ draft, action }: Editing, keys: string[], name: Json): void {
  const isMember = keys.length > 0 && isJsonObject(draft.at(keys.slice(0, -1)));
  if (!isMember || typeof name !== "string") {
    refuse(action, "A target that ends in ~ must select keys of a mapping, and its update must be text.");
  }
  draft.rename(keys, name);
}

function update(editing: Editing, keys: string[], source: Document): void {
  const target = editing.draft.at(keys);
  // An `update:` with nothing after it is null in YAML, and is not meant to erase a mapping or a list.
  if (source.value === null && isContainer(target)) return;
  if (Array.isArray(target) && isJsonObject(source.value)) editing.draft.append(keys, source);
  else merge(editing, keys, source);
}

function merge(editing: Editing, keys: string[], source: Document): void {
  const { draft, action, keepsKinds } = editing;
  const target = draft.at(keys);
  const { value } = source;
  if (isJsonObject(target) && isJsonObject(value)) {
    for (const key of Object.keys(value)) merge(editing, [...keys, key], part(source, key));
    return;
  }
  if (Array.isArray(target) && Array.isArray(value)) {
    for (const index of value.keys()) draft.append(keys, part(source, String(index)));
    return;
  }
  const changesKind = target !== undefined && (isContainer(target) || isContainer(value));
  if (keepsKinds && changesKind) {
    refuse(action, `The action would replace ${kindOf(target)} at #${pointerOf(keys)} with ${kindOf(value)}.`);
  }
  draft.set(keys, source);
}

function kindOf(value: Json): string {
  if (Array.isArray(value)) return "a list";
  return isJsonObject(value) ? "a mapping" : "a scalar";
}
