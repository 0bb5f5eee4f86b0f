/** Reads a data source. */
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { DataSource } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { planNew } from "../plan/plan.ts";
import { failure } from "../steps/failure.ts";
import { Run, type Start } from "../steps/runner.ts";
import { filtering } from "./filter.ts";

/** Runs the read steps. `settings` is the provider's configuration. A missing object is an error. */
export async function readDataSource(
  source: DataSource,
  start: Start & { config: Value },
  settings: Value,
): Promise<{ state: Value; diagnostics: Diagnostic[] }> {
  const run = new Run(source, { ...start, planned: planNew(source.type, start.config, { settings }).state });
  const options = { partial: false, ...filtering(source, start.config) };
  try {
    for (const step of source.read) {
      run.absorb(step, await run.call(step, { prior: null }), options);
    }
    // An input is a question, not a value that the API was asked to keep.
    return { state: run.state, diagnostics: run.warnings({ except: "changed" }) };
  } catch (error) {
    return { state: null, diagnostics: [failure("Could not read the data source", error)] };
  }
}
