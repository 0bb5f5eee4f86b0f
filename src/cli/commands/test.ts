/** `specform test`. */
import { suggestion } from "../../base/spelling.ts";
import { InputError } from "../../model/diagnostic.ts";
import { tryResource, type Verdict } from "../../tools/test/lifecycle.ts";
import { readOverrides } from "../../tools/test/scenario.ts";
import { findTerraform } from "../../tools/test/terraform.ts";
import { defineCommand, UsageError } from "../command.ts";
import { counted, report } from "../output.ts";
import { readSource, SOURCE_FLAGS } from "../source.ts";
import { stopRequested } from "../stop.ts";

function explain({ typeName, failures, config, leftIn }: Verdict): void {
  const indented = (text: string): string => text.trimEnd().replace(/^/gm, "  ");
  for (const { stage, message } of failures) report("error", `${typeName} failed at ${stage}:\n${indented(message)}`);
  report("note", `Its configuration was:\n${indented(config)}`);
  if (leftIn) report("warning", `Objects remain on the server. Their state is in ${leftIn}.`);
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
    const all = Object.keys(model.resources);
    const stranger = flags.only.find((name) => !all.includes(name));
    if (stranger !== undefined) throw new InputError(`There is no resource "${stranger}".${suggestion(stranger, all)}`);
    const waiting = flags.only.length ? [...new Set(flags.only)] : all;
    if (!waiting.length) throw new InputError(`${source} has no resource to test.`);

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
    const total = waiting.length;
    const verdicts: Verdict[] = [];
    const work = async (): Promise<void> => {
      for (let typeName; !interrupt.signal.aborted && (typeName = waiting.shift());) {
        const verdict = await tryResource(setup, typeName);
        const { failures, stages } = verdict;
        const result = failures.length ? `FAILED at ${failures[0].stage}` : `ok (${stages.join(", ")})`;
        console.log(`[${verdicts.push(verdict)}/${total}] ${typeName}: ${result}`);
      }
    };
    // On a real server, two parents with the same sample name would collide.
    await Promise.all(Array.from({ length: serverUrl ? 1 : navigator.hardwareConcurrency }, work));

    const failed = verdicts.filter(({ failures }) => failures.length);
    failed.forEach(explain);
    const untried = waiting.length ? `, ${waiting.length} not tried` : "";
    console.log(
      `\n${verdicts.length - failed.length} of ${
        counted(total, "resource")
      } passed, ${failed.length} failed${untried}.`,
    );
    return failed.length || waiting.length ? 1 : 0;
  },
});
