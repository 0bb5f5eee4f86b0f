/** Takes over the state of another resource type, for a `moved` block. Pure. */
import { isJsonObject, type Json } from "../../base/json.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { fitState, someNames } from "./upgrade.ts";

/** Why `saved` is plainly not a `target`. Identifiers say nothing, since nearly every type has an `id`. */
function unrelated(target: Resource, saved: Json): string[] {
  const identifiers = new Set(["id", ...target.keys.map(({ path }) => path[0])]);
  const known = new Set(target.type.attributes.map(({ name }) => name));
  const names = Object.keys(isJsonObject(saved) ? saved : {}).filter((name) => !identifiers.has(name));
  const foreign = names.filter((name) => !known.has(name));
  if (names.length) {
    return foreign.length * 2 < names.length
      ? []
      : [`The types are unrelated: the target has no ${someNames(foreign)}.`];
  }
  const needed = target.type.attributes.filter(({ name, required }) => required && !identifiers.has(name));
  return needed.length
    ? [`The types are unrelated: the source has no ${someNames(needed.map(({ name }) => name))}.`]
    : [];
}

/** `saved`, the state of a `from`, as that of `target`, whose name is `to`. The state is null when the move is refused. */
export function moveState(
  target: Resource,
  saved: Json,
  { from, to }: { from: string; to: string },
): { state: Value; diagnostics: Diagnostic[] } {
  const { state, faults, warnings } = fitState(target, saved);
  const causes = [...unrelated(target, saved), ...faults];
  if (!causes.length) return { state, diagnostics: warnings };
  const detail = `${causes.join(" ")} Use a removed block and an import block instead of the moved block.`;
  return { state: null, diagnostics: [{ severity: "error", summary: `Cannot move ${from} to ${to}`, detail }] };
}
