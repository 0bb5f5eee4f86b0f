/** Compares the checks on a configured value. */
import type { Json } from "../../base/json.ts";
import { compareNumbers, isMultiple, numberText, type Numeric } from "../../base/number.ts";
import { isScalar, type Rules, type ScalarType, type Type } from "../../model/attribute.ts";
import { sameValue } from "../../model/value.ts";
import { type Change, ChangeLog } from "./change.ts";

/** A limit, and the rule that sets it. */
interface Bound {
  rule: keyof Rules;
  value: Numeric;
  exclusive: boolean;
}

/** The rules that limit one quantity from one side. */
interface Limit {
  side: "lower" | "upper";
  rules: Exclude<keyof Rules, "enum" | "pattern" | "uniqueItems">[];
  /** The bound that every value meets, so that it limits nothing: no count is below zero. */
  trivial?: number;
}

const LIMITS: Limit[] = [
  { side: "lower", rules: ["minimum", "exclusiveMinimum"] },
  { side: "upper", rules: ["maximum", "exclusiveMaximum"] },
  { side: "lower", rules: ["minLength"], trivial: 0 },
  { side: "upper", rules: ["maxLength"] },
  { side: "lower", rules: ["minItems"], trivial: 0 },
  { side: "upper", rules: ["maxItems"] },
  { side: "lower", rules: ["minProperties"], trivial: 0 },
  { side: "upper", rules: ["maxProperties"] },
];

/** The formats that values are held to. */
const CHECKED: ScalarType["format"][] = ["date", "date-time", "duration", "integer", "int32"];

/** Whether `a` allows fewer values than `b`. An absent bound allows all. */
function isTighter(side: Limit["side"], a: Bound | undefined, b: Bound | undefined): boolean {
  if (!a) return false;
  if (!b) return true;
  const order = compareNumbers(a.value, b.value);
  if (order === 0) return a.exclusive && !b.exclusive;
  return side === "lower" ? order > 0 : order < 0;
}

function tightestBound(rules: Rules, limit: Limit): Bound | undefined {
  let tightest: Bound | undefined;
  for (const rule of limit.rules) {
    const value = rules[rule];
    if (value === undefined || value === limit.trivial) continue;
    const bound = { rule, value, exclusive: rule.startsWith("exclusive") };
    if (isTighter(limit.side, bound, tightest)) tightest = bound;
  }
  return tightest;
}

function boundText(bound?: Bound): string {
  return bound ? `${bound.rule} ${numberText(bound.value)}` : "no limit";
}

function compareBounds(before: Rules, after: Rules, log: ChangeLog): void {
  for (const limit of LIMITS) {
    const [from, to] = [tightestBound(before, limit), tightestBound(after, limit)];
    const message = `went from ${boundText(from)} to ${boundText(to)}`;
    if (isTighter(limit.side, to, from)) log.breaks("validator", message);
    if (isTighter(limit.side, from, to)) log.allows("relaxed", message);
  }
}

function without(values: Json[], excluded: Json[]): Json[] {
  return values.filter((value) => !excluded.some((other) => sameValue(value, other)));
}

function valuesText(values: Json[]): string {
  return values.map((value) => JSON.stringify(value)).join(", ");
}

function compareEnums({ enum: before }: Rules, { enum: after }: Rules, log: ChangeLog): void {
  if (!after) {
    if (before) log.allows("relaxed", "is no longer limited to a list of values");
    return;
  }
  if (!before) return log.breaks("validator", `now allows only ${valuesText(after)}`);
  const [lost, gained] = [without(before, after), without(after, before)];
  if (lost.length > 0) log.breaks("validator", `no longer allows ${valuesText(lost)}`);
  if (gained.length > 0) log.allows("relaxed", `now also allows ${valuesText(gained)}`);
}

function comparePatterns({ pattern: before }: Rules, { pattern: after }: Rules, log: ChangeLog): void {
  if (before === after) return;
  if (after === undefined) log.allows("relaxed", "no longer has a pattern");
  else log.breaks("validator", `must now match ${after}`);
}

function compareMultiples({ multipleOf: before }: Rules, { multipleOf: after }: Rules, log: ChangeLog): void {
  if (!after) return;
  // Every multiple of 10 is still a multiple of 5.
  if (before && isMultiple(before, after)) return;
  log.breaks("validator", `must now be a multiple of ${numberText(after)}`);
}

function compareUniqueness(before: Type, after: Type, log: ChangeLog): void {
  const wasUnique = before.kind === "set" || before.rules?.uniqueItems;
  if (after.rules?.uniqueItems && !wasUnique) log.breaks("validator", "must now have unique items");
}

function checkedFormat(type: Type): ScalarType["format"] {
  return isScalar(type) && CHECKED.includes(type.format) ? type.format : undefined;
}

function compareFormats(before: Type, after: Type, log: ChangeLog): void {
  if (before.kind !== after.kind) return;
  const [old, next] = [checkedFormat(before), checkedFormat(after)];
  if (old === next) return;
  // The only other format of a number is `integer`, which every int32 meets.
  if (!next || old === "int32") log.allows("relaxed", `no longer needs the format ${old}`);
  else log.breaks("validator", `must now have the format ${next}`);
}

function compareAlternative(before: Rules, after: Rules, log: ChangeLog): void {
  compareEnums(before, after, log);
  compareBounds(before, after, log);
  comparePatterns(before, after, log);
  compareMultiples(before, after, log);
}

/** The sets of rules of which a value must pass one. */
function alternativesOf(type: Type): Rules[] {
  const others = isScalar(type) ? type.otherRules ?? [] : [];
  return [type.rules ?? {}, ...others];
}

/** Whether each value that passes one of `narrow` is sure to pass one of `wide`. */
function covers(wide: Rules[], narrow: Rules[]): boolean {
  const allows = (after: Rules, before: Rules): boolean => {
    const changes: Change[] = [];
    compareAlternative(before, after, new ChangeLog(changes, { kind: "resource", name: "" }));
    return !changes.some(({ breaking }) => breaking);
  };
  return narrow.every((before) => wide.some((after) => allows(after, before)));
}

/** No one rule is a must where a value may pass others in its place, so none is named. */
function compareAlternatives(before: Rules[], after: Rules[], log: ChangeLog): void {
  if (before.length === 1 && after.length === 1) return compareAlternative(before[0], after[0], log);
  if (!covers(after, before)) log.breaks("validator", "may no longer allow some values");
  else if (!covers(before, after)) log.allows("relaxed", "now allows more values");
}

/** Logs the checks of `after` that are tighter or looser than those of `before`, without those of their parts. */
export function compareRules(before: Type, after: Type, log: ChangeLog): void {
  compareAlternatives(alternativesOf(before), alternativesOf(after), log);
  compareUniqueness(before, after, log);
  compareFormats(before, after, log);
}
