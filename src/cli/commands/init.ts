/** `specform init`. */
import { shellQuote } from "../../base/shell.ts";
import { planProject } from "../../tools/init/init.ts";
import { writeTree } from "../../tools/init/write.ts";
import { defineCommand } from "../command.ts";
import { counted, report, reportProblems } from "../output.ts";
import { describeProvider, editionOfFlag, NEW_EDITION_FLAG, SOURCE_FLAGS } from "../source.ts";

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    out: { value: "DIR", required: true, help: "The folder to write the project into. No file in it is overwritten" },
    name: SOURCE_FLAGS.name,
    overlay: SOURCE_FLAGS.overlay,
    edition: NEW_EDITION_FLAG,
  },
  example: "openapi.yaml --name library --out terraform-provider-library",
  async run([source], { out, name, overlay, edition }): Promise<void> {
    const request = { source, name, out, overlays: overlay, edition: editionOfFlag(edition) };
    const { files, model, problems, notes } = await planProject(request);
    await writeTree(out, files);
    reportProblems(problems);
    for (const note of notes) report("note", note);
    const provider = describeProvider({ model, problems, missing: [] });
    console.log("%s", `Wrote ${counted(Object.keys(files).length, "file")} for ${provider}.`);
    console.log("%s", `Next: specform test ${shellQuote(out)}`);
  },
});
