/** Reads a data source. */
import type { Outcome } from "../../model/contract.ts";
import type { DataSource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { failure } from "../steps/diagnostics.ts";
import type { ConfigInputs } from "../steps/phase.ts";
import { StepRunner } from "../steps/runner.ts";
import { filtering } from "./filter.ts";

/** Runs the read steps. A missing object is an error. */
export async function readDataSource(source: DataSource, inputs: ConfigInputs): Promise<Outcome & { state: Value }> {
  const runner = StepRunner.fromConfig(source, inputs);
  const options = { partial: false, ...filtering(source, inputs.config) };
  try {
    for (const step of source.read) {
      const response = await runner.query(step);
      runner.receive(step, response, options);
    }
    return { state: runner.working.state, diagnostics: runner.queryWarnings() };
  } catch (error) {
    // A list that lacks items may be why nothing matched.
    return { state: null, diagnostics: [failure("Could not read the data source", error), ...runner.callWarnings] };
  }
}
