/** Reads a data source. */
import type { Diagnostic } from "../model/diagnostic.ts";
import type { DataSource } from "../model/model.ts";
import type { Value } from "../model/value.ts";
import { failure } from "./failure.ts";
import { planNew } from "./plan.ts";
import { Run, type Start } from "./run.ts";
import type { SeenObject } from "./seen.ts";

function pickOnly(items: SeenObject[]): SeenObject {
  if (items.length === 1) return items[0];
  throw new Error(
    items.length ? `${items.length} objects match, where one is needed. Narrow the search.` : "No object matches.",
  );
}

/** Runs the read steps. `settings` is the provider's configuration. A missing object is an error. */
export async function readDataSource(
  source: DataSource,
  start: Start & { config: Value },
  settings: Value,
): Promise<{ state: Value; diagnostics: Diagnostic[] }> {
  const run = new Run(source, { ...start, planned: planNew(source.type, start.config, settings) });
  try {
    for (const step of source.read) {
      run.absorb(step, await run.call(step, { prior: null }), { partial: false, pick: pickOnly });
    }
    // An input is a question, not a value that the API was asked to keep.
    return { state: run.state, diagnostics: run.warnings({ except: "changed" }) };
  } catch (error) {
    return { state: null, diagnostics: [failure("Could not read the data source", error)] };
  }
}
