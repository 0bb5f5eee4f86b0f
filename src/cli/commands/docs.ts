/** `specform docs`. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../model/diagnostic.ts";
import { providerAddress } from "../../package/address.ts";
import { planDocs } from "../../tools/docs/docs.ts";
import { pagesOf } from "../../tools/docs/pages.ts";
import { defineCommand } from "../command.ts";
import { counted, report, reportProblems } from "../output.ts";
import { ADDRESS_FLAGS, readSource, servedModel, SOURCE_FLAGS } from "../source.ts";

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    out: { value: "DIR", required: true, help: "The folder that gets docs/ and examples/" },
    templates: { value: "DIR", help: "Templates and static pages. Default: templates/ in the project, or in --out" },
    force: { help: "Replace pages that were written or edited by hand. Examples are always kept" },
    ...SOURCE_FLAGS,
    ...ADDRESS_FLAGS,
  },
  example: "openapi.yaml --name library --out .",
  async run([source], flags): Promise<void> {
    const read = await readSource(source, flags);
    const { model, extension, folders = [] } = read;
    const { out, force } = flags;
    const templates = flags.templates ??
      [...folders, out].map((folder) => join(folder, "templates")).find((folder) => existsSync(folder));
    const address = providerAddress(model, flags.address).replace(/^registry\.terraform\.io\//, "");
    const pages = pagesOf(servedModel(read), extension?.signatures, address);
    const { output, problems } = planDocs(pages, { out, templates, force });
    reportProblems(problems, flags.strict ? Infinity : undefined);
    if (flags.strict && problems.length) throw new InputError("Nothing was written, as --strict allows no warning.");
    for (const path of output.commit()) report("note", `Removed ${join(out, path)}.`);
    const count = (folder: string): number => [...output.files.keys()].filter((path) => path.startsWith(folder)).length;
    console.error(`Wrote ${counted(count("docs/"), "page")} and ${counted(count("examples/"), "example")}: ${out}`);
  },
});
