/** `deno task compile`: writes the generic executable. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { defineCommand } from "../src/cli/command.ts";
import { notice, PACKAGING_FLAGS } from "../src/cli/packaging.ts";
import { runCommand } from "../src/cli/run.ts";
import { packageGeneric } from "../src/package/executable.ts";

const compile = defineCommand({
  operands: [],
  flags: { out: { value: "DIR", help: "The folder to write specform into. Default: dist" }, ...PACKAGING_FLAGS },
  example: "--packaging offline",
  async run(_operands, { out = fileURLToPath(new URL("../dist", import.meta.url)), packaging }): Promise<void> {
    console.log(`Built ${await packageGeneric({ path: join(out, "specform"), packaging, notice })}`);
  },
});

Deno.exitCode = await runCommand(compile, Deno.args, {
  invocation: "deno task compile",
  summary: "Write the generic executable, which is both the command line and the dropped-in provider",
});
