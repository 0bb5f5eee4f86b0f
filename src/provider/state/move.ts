/** Takes over the state of another resource type, for a `moved` block. Pure. */
import { isJsonObject, type Json } from "../../base/json.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { ID } from "../../model/identifier.ts";
import type { Resource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { rearrangeState } from "./former_state.ts";
import { someNames } from "./name_list.ts";
import { fitState } from "./upgrade.ts";

/** A renamed type keeps most attributes. Types are unrelated once the target lacks this share of the source's. */
const UNRELATED_SHARE = 0.5;

/** Why `saved` is plainly not a `target`, if it is not. */
function whyUnrelated(target: Resource, saved: Json): string | undefined {
  // Keys are no evidence, since nearly every type has an `id`.
  const keys = new Set([ID, ...target.keys.map(({ path }) => path[0])]);
  const savedNames = Object.keys(isJsonObject(saved) ? saved : {}).filter((name) => !keys.has(name));
  const attributes = target.type.attributes.filter(({ name }) => !keys.has(name));

  // A source that has only keys fits a target that needs no more.
  if (savedNames.length === 0) {
    const needed = attributes.filter(({ required }) => required).map(({ name }) => name);
    if (needed.length === 0) return undefined;
    return `The types are unrelated: the source has no ${someNames(needed)}.`;
  }

  const known = new Set(attributes.map(({ name }) => name));
  const foreign = savedNames.filter((name) => !known.has(name));
  if (foreign.length < savedNames.length * UNRELATED_SHARE) return undefined;
  return `The types are unrelated: the target has no ${someNames(foreign)}.`;
}

/** `saved`, the state of a `from`, as that of `target`, whose name is `to`. A refused move gives a null state. */
export function moveState(
  target: Resource,
  saved: Json,
  { from, to }: { from: string; to: string },
): { state: Value; diagnostics: Diagnostic[] } {
  // A new edition renames types, so the source may be of the one before. State of this one stays as it is.
  const changesEdition = target.edition !== undefined;
  const { state, faults, warnings } = fitState(target, saved, { changesEdition });
  const unrelated = whyUnrelated(target, changesEdition ? rearrangeState(target, saved) : saved);
  const causes = unrelated === undefined ? faults : [unrelated, ...faults];
  if (causes.length === 0) return { state, diagnostics: warnings };

  const detail = `${causes.join(" ")} Use a removed block and an import block instead of the moved block.`;
  return { state: null, diagnostics: [{ severity: "error", summary: `Cannot move ${from} to ${to}`, detail }] };
}
