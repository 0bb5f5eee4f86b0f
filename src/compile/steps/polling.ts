/** Compiles the polling rule that a step selects. */
import { tryParseJson } from "../../base/json.ts";
import { isNumeric } from "../../base/number.ts";
import { compilePattern } from "../../base/pattern.ts";
import { pointerKeys } from "../../base/pointer.ts";
import type { Criterion, Polling } from "../../model/waiting.ts";
import type { Annotation } from "../annotation_schemas.ts";
import type { DeclaredStep } from "../annotations/entities.ts";
import type { Context } from "../context.ts";

type Written = Annotation<"polling">[number]["successCriteria"][number];

/** The criterion for `written`, or what is wrong with it. */
function criterionOf({ type, context, condition }: Written): Criterion | string {
  const [, left, operator, literal = ""] = /^(.*?)(==|!=)(.*)$/s.exec(condition) ?? [];
  const expression = (type === "regex" ? context : left)?.trim();
  if (expression === undefined) {
    return type === "regex" ? "A regex criterion needs a context" : `"${condition}" has neither == nor !=`;
  }
  const body = /^\$response\.body(?:#(\/.*)?)?$/.exec(expression);
  if (!body && expression !== "$statusCode") return `"${expression}" is neither $statusCode nor $response.body#/…`;
  const subject = body ? { pointer: pointerKeys(body[1] ?? "") } : {};
  if (type === "regex") {
    return compilePattern(condition) ? { ...subject, pattern: condition } : `"${condition}" is not a pattern`;
  }
  const value = /^'((?:[^']|'')*)'$/.exec(literal.trim())?.[1].replaceAll("''", "'") ?? tryParseJson(literal);
  if (value === undefined || typeof value === "object" && value !== null && !isNumeric(value)) {
    return `In "${condition}", the right side is not a number, a boolean, null or a quoted string`;
  }
  return { ...subject, value, negated: operator === "!=" };
}

/** The rule that `use` selects, with its overrides. A faulty one is reported and counts as absent. */
export function pollingOf(context: Context, { operation, options, phase, order }: DeclaredStep): Polling | undefined {
  const chosen = options.polling;
  if (!chosen) return undefined;
  const rules = context.get(operation, "polling") ?? [];
  const index = rules.findIndex(({ name }) => name === chosen.name);
  const step = context.origin(operation, "entity-operation");
  if (index < 0) {
    const fix = rules.length ? `Use one of: ${rules.map(({ name }) => name).join(", ")}.` : undefined;
    return void context.warn(step, `The operation has no polling rule "${chosen.name}", so nothing waits.`, fix);
  }
  if (phase === "create" && order <= 1 && operation.method === "POST") {
    const fix = "Poll the read operation instead, as a second create step.";
    return void context.warn(step, "Polling this POST would create an object each time, so nothing waits.", fix);
  }
  const rule = rules[index];
  const compiled = { successCriteria: [] as Criterion[], failureCriteria: [] as Criterion[] };
  for (const list of ["successCriteria", "failureCriteria"] as const) {
    for (const [position, written] of (rule[list] ?? []).entries()) {
      const criterion = criterionOf(written);
      if (typeof criterion === "string") {
        const at = context.origin(operation, "polling", `/${index}/${list}/${position}`);
        return void context.warn(at, `${criterion}, so the polling rule "${rule.name}" is ignored.`);
      }
      compiled[list].push(criterion);
    }
  }
  return {
    name: rule.name,
    delaySeconds: chosen.delaySeconds ?? rule.delaySeconds ?? 1,
    intervalSeconds: chosen.intervalSeconds ?? rule.intervalSeconds ?? 1,
    limitCount: chosen.limitCount ?? rule.limitCount ?? 60,
    success: compiled.successCriteria,
    failure: compiled.failureCriteria,
  };
}
