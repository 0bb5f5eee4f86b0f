/** Invokes an action. */
import type { Outcome } from "../../model/contract.ts";
import type { Action } from "../../model/model.ts";
import { failure } from "../steps/diagnostics.ts";
import type { ConfigInputs } from "../steps/phase.ts";
import { StepRunner } from "../steps/runner.ts";

/** Runs the steps, announcing each by its path template, which holds no value. The outcome comes last. */
export async function* invoke(action: Action, inputs: ConfigInputs): AsyncGenerator<string | Outcome> {
  const runner = StepRunner.fromConfig(action, inputs);
  for (const [index, step] of action.invoke.entries()) {
    const { method, path } = step.operation;
    const position = `${index + 1} of ${action.invoke.length}`;
    yield `Step ${position}: ${step.polling ? "waiting for " : ""}${method} ${path}`;
    try {
      const response = await runner.call(step, { prior: null });
      runner.receive(step, response, { partial: true, pick: (items) => items[0] });
    } catch (error) {
      const advice = index > 0 ? `This was step ${position}. The steps before it are not undone.` : undefined;
      yield { diagnostics: [failure("Could not invoke the action", error, advice)] };
      return;
    }
  }
  yield { diagnostics: [] };
}
