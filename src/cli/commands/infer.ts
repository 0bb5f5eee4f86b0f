/** `specform infer`. */
import { inferNewOverlay } from "../../load/new_overlay.ts";
import { InputError, problemText } from "../../model/diagnostic.ts";
import { loadProject } from "../../spec/load.ts";
import { yamlText } from "../../spec/write.ts";
import { defineCommand } from "../command.ts";
import { counted, report, reportProblems } from "../output.ts";
import { editionOfFlag, NEW_EDITION_FLAG, SOURCE_FLAGS } from "../source.ts";

async function write(file: string, text: string, { force }: { force: boolean }): Promise<void> {
  try {
    await Deno.writeTextFile(file, text, { createNew: !force });
  } catch (error) {
    if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
    throw new InputError("The file exists.", { place: { file }, fix: "Give another --out, or --force to replace it." });
  }
}

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    out: { value: "FILE", help: "The overlay to write. Default: standard output" },
    force: { help: "Replace FILE if it exists" },
    overlay: SOURCE_FLAGS.overlay,
    edition: NEW_EDITION_FLAG,
  },
  example: "openapi.yaml --out terraform.overlay.yaml",
  async run([source], { out, force, overlay: overlays, ...flags }): Promise<void> {
    const edition = editionOfFlag(flags.edition);
    const project = await loadProject(source, { overlays });
    const { overlay, resources, dataSources, skipped } = inferNewOverlay(project, edition);
    reportProblems(project.problems);
    for (const { operation, reason, place } of skipped) {
      report("note", problemText({ severity: "notice", message: `Skipped ${operation}: ${reason}.`, place }));
    }
    if (!resources.length && !dataSources.length) {
      throw new InputError("No new resource or data source was found.", {
        place: { file: source },
        fix: "Name them with annotations or in a --mapping file.",
      });
    }
    const text = /\.json$/i.test(out ?? "") ? `${JSON.stringify(overlay, null, 2)}\n` : yamlText(overlay);
    if (out) await write(out, text, { force });
    else console.log("%s", text.slice(0, -1));
    const found = `${counted(resources.length, "resource")} and ${counted(dataSources.length, "data source")}`;
    report("note", `Found ${found}, and skipped ${counted(skipped.length, "operation")}.`);
    if (out) report("note", `Wrote ${out}. Review it, and give it to other commands with --overlay.`);
  },
});
