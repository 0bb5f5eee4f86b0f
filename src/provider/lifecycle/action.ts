/** Invokes an action. */
import type { Outcome } from "../../model/contract.ts";
import type { Action } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { planNew } from "../plan/plan.ts";
import { failure } from "../steps/failure.ts";
import { Run, type Start } from "../steps/runner.ts";

/** Runs the steps, announcing each by its path template, which holds no value. The outcome comes last. */
export async function* invoke(
  action: Action,
  start: Start & { config: Value },
  settings: Value,
): AsyncGenerator<string | Outcome> {
  const run = new Run(action, { ...start, planned: planNew(action.type, start.config, { settings }).state });
  const { length } = action.invoke;
  for (const [index, step] of action.invoke.entries()) {
    const { method, path } = step.operation;
    yield `Step ${index + 1} of ${length}: ${step.polling ? "waiting for " : ""}${method} ${path}`;
    try {
      run.absorb(step, await run.call(step, { prior: null }), { partial: true, pick: (items) => items[0] });
    } catch (error) {
      const advice = index ? `This was step ${index + 1} of ${length}. The steps before it are not undone.` : undefined;
      return yield { diagnostics: [failure("Could not invoke the action", error, advice)] };
    }
  }
  yield { diagnostics: [] };
}
