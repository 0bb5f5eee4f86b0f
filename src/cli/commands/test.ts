/** `specform test`. */
import { suggestion } from "../../base/spelling.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import { testResource, type Verdict } from "../../tools/test/lifecycle.ts";
import { readOverrides } from "../../tools/test/scenario.ts";
import { findTerraform } from "../../tools/test/terraform.ts";
import { defineCommand, UsageError } from "../command.ts";
import { counted, report } from "../output.ts";
import { readSource, SOURCE_FLAGS } from "../source.ts";
import { stopRequested } from "../stop.ts";

type Setup = Parameters<typeof testResource>[0];

function explain({ typeName, failures, config, leftIn }: Verdict): void {
  const indented = (text: string): string => text.trimEnd().replace(/^/gm, "  ");
  for (const { stage, message } of failures) report("error", `${typeName} failed at ${stage}:\n${indented(message)}`);
  report("note", `Its configuration was:\n${indented(config)}`);
  if (leftIn) report("warning", `Objects remain on the server. Their state is in ${leftIn}.`);
}

/** The resource types that `--only` names, or else all. Throws an `InputError` for an unknown one, or none. */
function chosenTypes(model: Model, only: string[], source: string): string[] {
  const all = Object.keys(model.resources);
  const unknown = only.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new InputError(`There is no resource "${unknown}".${suggestion(unknown, all)}`);
  if (all.length === 0) throw new InputError(`${source} has no resource to test.`);
  return only.length > 0 ? [...new Set(only)] : all;
}

/** Tries each type and prints its result. After an interrupt no further type is started, so some have no verdict. */
async function tryAll(setup: Setup, typeNames: string[], signal: AbortSignal): Promise<Verdict[]> {
  const waiting = [...typeNames];
  const verdicts: Verdict[] = [];
  async function work(): Promise<void> {
    while (!signal.aborted) {
      const typeName = waiting.shift();
      if (typeName === undefined) return;
      const verdict = await testResource(setup, typeName);
      verdicts.push(verdict);
      const { failures, stages } = verdict;
      const result = failures.length ? `FAILED at ${failures[0].stage}` : `ok (${stages.join(", ")})`;
      console.log(`[${verdicts.length}/${typeNames.length}] ${typeName}: ${result}`);
    }
  }
  // On a real server, two parents with the same sample name would collide.
  const workers = setup.serverUrl ? 1 : navigator.hardwareConcurrency;
  await Promise.all(Array.from({ length: workers }, work));
  return verdicts;
}

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    "server-url": { value: "URL", help: "Create real objects on this API, in place of a mock" },
    only: { value: "TYPE", repeats: true, help: "A resource type to test. Default: all" },
    set: {
      value: "NAME=VALUE",
      repeats: true,
      help: "The value of ATTRIBUTE or TYPE.ATTRIBUTE, in place of a made-up one",
    },
    ...SOURCE_FLAGS,
  },
  example: "openapi.yaml --only library_book",
  async run([source], flags): Promise<number> {
    const serverUrl = flags["server-url"];
    if (serverUrl !== undefined && !/^https?:$/.test(URL.parse(serverUrl)?.protocol ?? "")) {
      throw new UsageError("--server-url must start with https:// or http://.");
    }
    const cli = findTerraform();
    const { model, extension } = await readSource(source, flags);
    const typeNames = chosenTypes(model, flags.only, source);

    const interrupt = new AbortController();
    stopRequested().then(() => {
      report("note", "Stopping, and destroying what was created.");
      interrupt.abort();
    });
    const setup = {
      model,
      extension,
      cli,
      serverUrl,
      overrides: readOverrides(model, flags.set),
      signal: interrupt.signal,
    };
    const verdicts = await tryAll(setup, typeNames, interrupt.signal);

    const failed = verdicts.filter(({ failures }) => failures.length > 0);
    failed.forEach(explain);
    const passed = verdicts.length - failed.length;
    const untried = typeNames.length - verdicts.length;
    const counts = [`${passed} of ${counted(typeNames.length, "resource")} passed`, `${failed.length} failed`];
    if (untried > 0) counts.push(`${untried} not tried`);
    console.log(`\n${counts.join(", ")}.`);
    return passed === typeNames.length ? 0 : 1;
  },
});
