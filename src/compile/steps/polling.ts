/** Compiles the polling rule that a step selects. */
import { type Json, tryParseJson } from "../../base/json.ts";
import { isNumeric } from "../../base/number.ts";
import { compilePattern } from "../../base/pattern.ts";
import { pointerKeys } from "../../base/pointer.ts";
import type { Criterion, Polling } from "../../model/waiting.ts";
import type { Annotation } from "../annotation_schemas.ts";
import { type DeclaredStep, isFirstOfPhase } from "../annotations/entities.ts";
import type { Context } from "../context.ts";
import type { Member, Tree } from "../schema/tree.ts";
import type { ExpandedStep } from "./expand.ts";

type Rule = Annotation<"polling">[number];
type DeclaredCriterion = Rule["successCriteria"][number];

/** What applies when neither the step nor the rule says. */
const DEFAULTS = { delaySeconds: 1, intervalSeconds: 1, limitCount: 60 };

/** What is wrong with a criterion. */
class CriterionFault extends Error {}

/** What `expression` looks at: a place in the body, or with no pointer the status. */
function subjectOf(expression: string): Pick<Criterion, "pointer"> {
  if (expression === "$statusCode") return {};
  const body = /^\$response\.body(?:#(\/.*)?)?$/.exec(expression);
  if (!body) throw new CriterionFault(`"${expression}" is neither $statusCode nor $response.body#/…`);
  return { pointer: pointerKeys(body[1] ?? "") };
}

/** The value of a JSON scalar, or of a string in single quotes in which `''` is one quote. */
function literalOf(text: string): Json | undefined {
  const quoted = /^'((?:[^']|'')*)'$/.exec(text.trim());
  if (quoted) return quoted[1].replaceAll("''", "'");
  const value = tryParseJson(text);
  const isScalar = typeof value !== "object" || value === null || isNumeric(value);
  return isScalar ? value : undefined;
}

function regexCriterion({ context, condition }: DeclaredCriterion): Criterion {
  if (context === undefined) throw new CriterionFault("A regex criterion needs a context");
  const subject = subjectOf(context.trim());
  if (!compilePattern(condition)) throw new CriterionFault(`"${condition}" is not a pattern`);
  return { ...subject, pattern: condition };
}

/** A condition such as `$response.body#/state == 'ready'`. */
function comparisonCriterion({ condition }: DeclaredCriterion): Criterion {
  const parts = /^(.*?)(==|!=)(.*)$/s.exec(condition);
  if (!parts) throw new CriterionFault(`"${condition}" has neither == nor !=`);
  const [, left, operator, right] = parts;
  const subject = subjectOf(left.trim());
  const value = literalOf(right);
  if (value === undefined) {
    throw new CriterionFault(`In "${condition}", the right side is not a number, a boolean, null or a quoted string`);
  }
  return { ...subject, value, negated: operator === "!=" };
}

/** One list of criteria of the rule at `index`; `undefined` once a faulty one is reported. */
function criteriaOf(
  context: Context,
  { operation }: DeclaredStep,
  { rule, index }: { rule: Rule; index: number },
  list: "successCriteria" | "failureCriteria",
): Criterion[] | undefined {
  const criteria: Criterion[] = [];
  for (const [position, declared] of (rule[list] ?? []).entries()) {
    try {
      criteria.push(declared.type === "regex" ? regexCriterion(declared) : comparisonCriterion(declared));
    } catch (fault) {
      if (!(fault instanceof CriterionFault)) throw fault;
      const at = context.origin(operation, "polling", `/${index}/${list}/${position}`);
      context.warn(at, `${fault.message}, so the polling rule "${rule.name}" is ignored.`);
      return undefined;
    }
  }
  return criteria;
}

/** The operation's rule called `name`. Reports a step that has no such rule, or that must not be repeated. */
function selectRule(context: Context, step: DeclaredStep, name: string): { rule: Rule; index: number } | undefined {
  const { operation } = step;
  const rules = context.get(operation, "polling") ?? [];
  const index = rules.findIndex((rule) => rule.name === name);
  const at = context.origin(operation, "entity-operation");
  if (index < 0) {
    const fix = rules.length ? `Use one of: ${rules.map((rule) => rule.name).join(", ")}.` : undefined;
    context.warn(at, `The operation has no polling rule "${name}", so nothing waits.`, fix);
    return undefined;
  }
  if (step.phase === "create" && isFirstOfPhase(step) && operation.method === "POST") {
    const fix = "Poll the read operation instead, as a second create step.";
    context.warn(at, "Polling this POST would create an object each time, so nothing waits.", fix);
    return undefined;
  }
  return { rule: rules[index], index };
}

/** The properties of `tree`, with those of its variants. */
function propertiesOf({ members }: Tree): Member[] {
  return members.flatMap((member) => member.role === "variant" ? propertiesOf(member.tree) : [member]);
}

/** `pointer` into a body of one of `trees`, with the wire name wherever it has the `name-override` of a property. */
function onTheWire(context: Context, [key, ...rest]: string[], trees: Tree[]): string[] {
  if (key === undefined) return [];
  const properties = trees.flatMap(propertiesOf);
  const named = properties.filter(({ wire }) => wire === key);
  const renamed = properties.filter(({ holder }) => context.get(holder, "name-override") === key);
  const found = named.length > 0 ? named : renamed;
  const inner = [...found.map(({ tree }) => tree), ...trees.flatMap(({ items }) => items ?? [])];
  return [found.at(0)?.wire ?? key, ...onTheWire(context, rest, inner)];
}

/** The rule that `step` selects, with its overrides. A faulty one is reported and counts as absent. */
export function pollingOf(context: Context, step: ExpandedStep): Polling | undefined {
  const options = step.options.polling;
  if (!options) return undefined;
  const selected = selectRule(context, step, options.name);
  if (!selected) return undefined;
  const success = criteriaOf(context, step, selected, "successCriteria");
  if (!success) return undefined;
  const failure = criteriaOf(context, step, selected, "failureCriteria");
  if (!failure) return undefined;
  const { rule } = selected;
  const bodies = Object.values(step.discardedResponses ?? step.responses).flatMap((body) => body?.member.tree ?? []);
  const resolved = (criterion: Criterion): Criterion =>
    criterion.pointer ? { ...criterion, pointer: onTheWire(context, criterion.pointer, bodies) } : criterion;
  return {
    name: rule.name,
    delaySeconds: options.delaySeconds ?? rule.delaySeconds ?? DEFAULTS.delaySeconds,
    intervalSeconds: options.intervalSeconds ?? rule.intervalSeconds ?? DEFAULTS.intervalSeconds,
    limitCount: options.limitCount ?? rule.limitCount ?? DEFAULTS.limitCount,
    success: success.map(resolved),
    failure: failure.map(resolved),
  };
}
