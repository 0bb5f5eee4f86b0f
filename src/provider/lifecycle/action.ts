/** Invokes an action. */
import type { Outcome } from "../../model/contract.ts";
import type { Action, Step } from "../../model/model.ts";
import { inputFields, itemFields } from "../../model/step.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { failure } from "../steps/diagnostics.ts";
import type { ConfigInputs } from "../steps/phase.ts";
import { StepRunner } from "../steps/runner.ts";
import { pickStateless } from "./pick_stateless.ts";

/** Whether one of the `later` steps takes a value from an item of the list that `step` returns. */
function feedsAny(step: Step, later: Step[], config: Value): boolean {
  const returned = itemFields(step).map(({ path }) => path[0]);
  return later.flatMap(inputFields).some(({ path }) => returned.includes(path[0]) && memberAt(config, path) === null);
}

/** Runs the steps, announcing each by its path template, which holds no value. The outcome comes last. */
export async function* invoke(action: Action, inputs: ConfigInputs): AsyncGenerator<string | Outcome> {
  const runner = StepRunner.fromConfig(action, inputs);
  for (const [index, step] of action.invoke.entries()) {
    const { method, path } = step.operation;
    const position = `${index + 1} of ${action.invoke.length}`;
    yield `Step ${position}: ${step.polling ? "waiting for " : ""}${method} ${path}`;
    try {
      const response = await runner.call(step, { prior: null });
      const isNeeded = feedsAny(step, action.invoke.slice(index + 1), inputs.config);
      runner.receive(step, response, {
        partial: true,
        pick: (items) => isNeeded ? pickStateless(step, runner.working, items) : undefined,
      });
    } catch (error) {
      const advice = index > 0 ? `This was step ${position}. The steps before it are not undone.` : undefined;
      yield { diagnostics: [failure("Could not invoke the action", error, advice)] };
      return;
    }
  }
  yield { diagnostics: [] };
}
