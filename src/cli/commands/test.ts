/** `specform test`. */
import { existsSync } from "node:fs";
import process from "node:process";
import { messageOf } from "../../base/error.ts";
import { suggestion } from "../../base/spelling.ts";
import type { Coded } from "../../load/code.ts";
import { InputError, type Problem } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import { exchangesText } from "../../tools/fix/evidence.ts";
import { junitReport } from "../../tools/test/junit.ts";
import { Progress } from "../../tools/test/progress.ts";
import { jsonReport, resultText, summaryOf } from "../../tools/test/report.ts";
import { type Given, NOTHING_GIVEN, withSetFlags } from "../../tools/test/scenario/given.ts";
import { findValuesFile, readValuesFile, VALUES_NAME } from "../../tools/test/scenario/values_file.ts";
import { testAll } from "../../tools/test/schedule.ts";
import { type Setup, WAIT_SECONDS } from "../../tools/test/setup.ts";
import { findTerraform } from "../../tools/test/terraform.ts";
import { skippedVerdict, stagesWith, type Verdict } from "../../tools/test/verdict.ts";
import { defineCommand, UsageError } from "../command.ts";
import { Fixing } from "../fix.ts";
import { counted, printable, report, reportProblems } from "../output.ts";
import { readSource, SOURCE_FLAGS } from "../source.ts";
import { stopRequested } from "../stop.ts";

function explainFailures(verdict: Verdict): void {
  const indented = (text: string): string => text.trimEnd().replace(/^/gm, "  ");
  const failures = stagesWith(verdict, "failed");
  for (const { name, message = "", exchanges = [] } of failures) {
    const calls = exchanges.length > 0 ? `\nThe last calls: ${exchangesText(exchanges)}` : "";
    report("error", `${verdict.typeName} failed at ${name}:\n${indented(message + calls)}`);
  }
  if (failures.length > 0) report("note", `Its configuration was:\n${indented(verdict.config)}`);
}

function nameLeftovers({ leftovers, leftIn }: Verdict): void {
  for (const { type, object, reason } of leftovers) {
    report("warning", `Left on the server: ${type} (${object}). ${reason}`);
  }
  if (leftIn) report("note", `The state, and any earlier values, are in ${leftIn}.`);
}

function summaryText(verdicts: Verdict[], untried: number): string {
  const { passed, notProved, failed, skipped } = summaryOf(verdicts);
  const total = counted(verdicts.length + untried, "resource");
  const counts = [`${passed + notProved} of ${total} passed`, `${failed} failed`];
  if (skipped > 0) counts.push(`${skipped} skipped`);
  if (untried > 0) counts.push(`${untried} not tried`);
  const caveat = notProved > 0 ? ` In ${notProved} that passed, some stages are not proved.` : "";
  return `${counts.join(", ")}.${caveat}`;
}

/** Whether `file` holds something other than XML, such as the document itself. */
function holdsOtherText(file: string): boolean {
  return existsSync(file) && Deno.statSync(file).isFile && /^\s*[^\s<]/.test(Deno.readTextFileSync(file));
}

function writeJunit(file: string, xml: string): void {
  if (holdsOtherText(file)) {
    throw new InputError(`${file} is no JUnit report, so it is not overwritten.`, {
      fix: "Give --junit another file.",
    });
  }
  try {
    Deno.writeTextFileSync(file, xml);
  } catch (cause) {
    throw new InputError(`Cannot write ${file}: ${messageOf(cause)}`, { cause, fix: "Give --junit another file." });
  }
}

/** The resource types that `--only` names, or else all. Throws an `InputError` for an unknown one, or none. */
function chosenTypes(model: Model, only: string[], source: string): string[] {
  const all = Object.keys(model.resources);
  const unknown = only.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new InputError(`There is no resource "${unknown}".${suggestion(unknown, all)}`);
  if (all.length === 0) throw new InputError(`${source} has no resource to test.`);
  return only.length > 0 ? [...new Set(only)] : all;
}

/** What the file of values and `--set` give. Throws an `InputError`. */
function readGiven({ model, folders }: Coded, file: string | undefined, pairs: string[]): Given {
  const found = file ?? findValuesFile(folders);
  const problems: Problem[] = [];
  const given = found === undefined ? NOTHING_GIVEN : readValuesFile(found, model, problems);
  reportProblems(problems);
  return withSetFlags(model, given, pairs);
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
    values: { value: "FILE", help: `A file of test values. Default: ${VALUES_NAME} in the project's folder` },
    jobs: {
      value: "N",
      help: "The most resources to test at once. Default: one for each core, and at most 4 on a real server",
    },
    wait: { value: "SECONDS", help: `How long a real server may take to show a write. Default: ${WAIT_SECONDS}` },
    "include-shared": { help: "On a real server, also test singletons and what has no delete, as --only does" },
    fix: { value: "FILE", help: "Try cures for what fails on --server-url, and add those that help to this overlay" },
    json: { help: "Print the results as JSON" },
    junit: { value: "FILE", help: "Also write the results as JUnit XML" },
    ...SOURCE_FLAGS,
  },
  example: "openapi.yaml --only library_book",
  async run([source], flags): Promise<number> {
    const serverUrl = flags["server-url"];
    if (serverUrl !== undefined && !/^https?:$/.test(URL.parse(serverUrl)?.protocol ?? "")) {
      throw new UsageError("--server-url must start with https:// or http://.");
    }
    if (flags.jobs !== undefined && !/^[1-9]\d*$/.test(flags.jobs)) throw new UsageError("--jobs must be 1 or more.");
    if (flags.fix !== undefined && serverUrl === undefined) throw new UsageError("--fix needs --server-url.");
    if (flags.wait !== undefined && !/^\d{1,5}$/.test(flags.wait)) {
      throw new UsageError("--wait must be a whole number of seconds.");
    }
    const cli = findTerraform();
    const fixing = flags.fix === undefined ? undefined : await Fixing.open(source, flags.fix, flags);
    const read = await readSource(source, { ...flags, overlay: fixing?.overlays ?? flags.overlay });
    const { model, project, extension } = read;
    const typeNames = chosenTypes(model, flags.only, source);

    const given = readGiven(read, flags.values, flags.set);
    // A file that cannot be written is found before the run, and that of an earlier run does not outlive a crash.
    if (flags.junit !== undefined) writeJunit(flags.junit, "");

    const progress = new Progress(process.stderr);
    const interrupt = new AbortController();
    stopRequested().then(() => {
      progress.above(() => report("note", "Stopping, and destroying what was created."));
      interrupt.abort();
    });
    const setup: Setup = {
      model,
      project,
      extension,
      cli,
      serverUrl,
      includesShared: flags["include-shared"] || flags.only.length > 0,
      named: flags.only,
      given,
      jobs: flags.jobs === undefined ? undefined : Number(flags.jobs),
      waitSeconds: flags.wait === undefined ? undefined : Number(flags.wait),
      signal: interrupt.signal,
      onStage: (typeName, stage) => progress.start(typeName, stage),
    };
    const verdicts = new Map<string, Verdict>();
    try {
      await testAll(setup, typeNames, (verdict) => {
        verdicts.set(verdict.typeName, verdict);
        progress.end(verdict.typeName);
        const line = `[${verdicts.size}/${typeNames.length}] ${verdict.typeName}: ${resultText(verdict)}`;
        if (!flags.json) progress.above(() => console.log("%s", printable(line)));
      });
      await fixing?.mend({ setup, verdicts, progress, isQuiet: flags.json });
    } finally {
      verdicts.forEach(explainFailures);
      fixing?.report();
      verdicts.forEach(nameLeftovers);
    }

    const untried = typeNames.length - verdicts.size;
    const all = typeNames.map((name) => verdicts.get(name) ?? skippedVerdict(name, "The run was interrupted."));
    console.log(
      "%s",
      flags.json ? jsonReport(all, fixing?.outcome) : `\n${summaryText([...verdicts.values()], untried)}`,
    );
    if (flags.junit !== undefined) writeJunit(flags.junit, junitReport(all));
    return summaryOf(all).failed === 0 && untried === 0 && !fixing?.wasInterrupted ? 0 : 1;
  },
});
