/** Compares the checks on a configured value. */
import type { Json } from "../../base/json.ts";
import { compareNumbers, isMultiple, numberText, type Numeric } from "../../base/number.ts";
import type { Rules, ScalarType, Type } from "../../model/attribute.ts";
import { sameValue } from "../../model/value.ts";
import type { Notes } from "./change.ts";

/** A limit, and the rule that sets it. */
interface Bound {
  rule: keyof Rules;
  value: Numeric;
  exclusive: boolean;
}

/** The rules that limit one thing from one side, with 1 where a larger value is tighter. */
const LIMITS = [
  [1, ["minimum", "exclusiveMinimum"]],
  [-1, ["maximum", "exclusiveMaximum"]],
  [1, ["minLength"]],
  [-1, ["maxLength"]],
  [1, ["minItems"]],
  [-1, ["maxItems"]],
  [1, ["minProperties"]],
  [-1, ["maxProperties"]],
] as const;

/** The formats that values are held to. */
const CHECKED: ScalarType["format"][] = ["date", "date-time", "duration", "integer", "int32"];

/** Above zero when `a` allows less than `b`. */
function tightness(side: number, a?: Bound, b?: Bound): number {
  if (!a || !b) return Number(Boolean(a)) - Number(Boolean(b));
  return side * compareNumbers(a.value, b.value) || Number(a.exclusive) - Number(b.exclusive);
}

function tightest(rules: Rules, [side, names]: (typeof LIMITS)[number]): Bound | undefined {
  return names.flatMap((rule): Bound[] => {
    const value = rules[rule];
    const isIdle = value === 0 && side === 1 && names.length === 1;
    return value === undefined || isIdle ? [] : [{ rule, value, exclusive: rule.startsWith("exclusive") }];
  }).sort((a, b) => tightness(side, b, a))[0];
}

function boundText(bound?: Bound): string {
  return bound ? `${bound.rule} ${numberText(bound.value)}` : "no limit";
}

function compareEnums(before: Json[] | undefined, after: Json[] | undefined, notes: Notes): void {
  const only = (these: Json[], those: Json[] = []): string =>
    these.filter((a) => !those.some((b) => sameValue(a, b))).map((value) => JSON.stringify(value)).join(", ");
  if (!after) return before && notes.allows("relaxed", "is no longer limited to a list of values");
  if (!before) return notes.breaks("validator", `now allows only ${only(after)}`);
  const [lost, gained] = [only(before, after), only(after, before)];
  if (lost) notes.breaks("validator", `no longer allows ${lost}`);
  if (gained) notes.allows("relaxed", `now also allows ${gained}`);
}

function checkedFormat(type: Type): ScalarType["format"] {
  return "format" in type && CHECKED.includes(type.format) ? type.format : undefined;
}

/** Notes the checks of `after` that are tighter or looser than those of `before`, without those of their parts. */
export function compareRules(before: Type, after: Type, notes: Notes): void {
  const [old, next] = [before.rules ?? {}, after.rules ?? {}];
  compareEnums(old.enum, next.enum, notes);
  for (const limit of LIMITS) {
    const [from, to] = [tightest(old, limit), tightest(next, limit)];
    const order = tightness(limit[0], to, from);
    const message = `went from ${boundText(from)} to ${boundText(to)}`;
    if (order > 0) notes.breaks("validator", message);
    if (order < 0) notes.allows("relaxed", message);
  }
  if (next.pattern !== old.pattern) {
    if (next.pattern === undefined) notes.allows("relaxed", "no longer has a pattern");
    else notes.breaks("validator", `must now match ${next.pattern}`);
  }
  if (next.multipleOf && !(old.multipleOf && isMultiple(old.multipleOf, next.multipleOf))) {
    notes.breaks("validator", `must now be a multiple of ${numberText(next.multipleOf)}`);
  }
  if (next.uniqueItems && !old.uniqueItems && before.kind !== "set") {
    notes.breaks("validator", "must now have unique items");
  }
  const [was, is] = [checkedFormat(before), checkedFormat(after)];
  if (was === is || before.kind !== after.kind) return;
  if (!is || was === "int32") notes.allows("relaxed", `no longer needs the format ${was}`);
  else notes.breaks("validator", `must now have the format ${is}`);
}
