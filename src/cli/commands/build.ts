/** `specform build`. */
import { join } from "node:path";
import { packageProvider } from "../../package/executable.ts";
import { defineCommand } from "../command.ts";
import { notice, PACKAGING_FLAGS } from "../packaging.ts";
import { describeProvider, readSource, SOURCE_FLAGS } from "../source.ts";

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    out: { value: "DIR", required: true, help: "The folder to write terraform-provider-NAME into" },
    ...SOURCE_FLAGS,
    ...PACKAGING_FLAGS,
  },
  example: "openapi.yaml --name library --out dist",
  async run([source], flags): Promise<void> {
    const read = await readSource(source, flags);
    const { model, code } = read;
    const path = join(flags.out, `terraform-provider-${model.name}`);
    const written = await packageProvider(model, { path, packaging: flags.packaging, notice, code: code?.bundle });
    console.log(`Built ${describeProvider(read)}: ${written}`);
  },
});
