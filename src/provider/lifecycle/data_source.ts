/** Reads a data source. */
import type { Outcome } from "../../model/contract.ts";
import type { DataSource } from "../../model/model.ts";
import { type Value, withMember } from "../../model/value.ts";
import { failure } from "../steps/diagnostics.ts";
import type { ConfigInputs } from "../steps/phase.ts";
import { StepRunner } from "../steps/runner.ts";
import { filtering } from "./filter.ts";
import { chosenLookup, lookUpKey } from "./lookup.ts";

type Read = Outcome & { state: Value };

async function runReadSteps(source: DataSource, inputs: ConfigInputs): Promise<Read> {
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

/** Runs the read steps, after looking the key up if a name is set in its place. A missing object is an error. */
export async function readDataSource(source: DataSource, inputs: ConfigInputs): Promise<Read> {
  const lookup = chosenLookup(source, inputs.config);
  if (!lookup) return await runReadSteps(source, inputs);

  const runner = StepRunner.fromConfig(source, inputs);
  let key: Value;
  try {
    key = await lookUpKey(source, lookup, runner);
  } catch (error) {
    return { state: null, diagnostics: [failure("Could not look up the object", error), ...runner.callWarnings] };
  }
  // The items of a list often say less than a read.
  const read = await runReadSteps(source, { ...inputs, config: withMember(inputs.config, [lookup.key], key) });
  return { ...read, diagnostics: [...read.diagnostics, ...runner.callWarnings] };
}
