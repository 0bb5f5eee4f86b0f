/** `specform serve`. */
import { messageOf } from "../../base/error.ts";
import { shellQuote } from "../../base/shell.ts";
import { providerAddress } from "../../package/address.ts";
import { defineCommand } from "../command.ts";
import { report } from "../output.ts";
import { ADDRESS_FLAGS, describeProvider, readSource, SOURCE_FLAGS } from "../source.ts";
import { stopRequested } from "../stop.ts";

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    debug: { required: true, help: "Print TF_REATTACH_PROVIDERS and keep serving across Terraform runs" },
    watch: { help: "Pick up changes to SOURCE and its custom code each time Terraform connects" },
    ...SOURCE_FLAGS,
    ...ADDRESS_FLAGS,
  },
  example: "openapi.yaml --name library --debug --watch",
  async run([source], flags): Promise<void> {
    const first = await readSource(source, flags);
    const address = providerAddress(first.model, flags.address);
    const { serveDebug } = await import("../../plugin/serve.ts");
    const { createProvider } = await import("../../provider/provider.ts");
    const reread = (): Promise<typeof first> =>
      readSource(source, flags, { quiet: true }).catch((error) => {
        report("error", messageOf(error));
        throw error;
      });
    const server = await serveDebug({
      address,
      async load(log) {
        const { model, problems, extension } = flags.watch ? await reread() : first;
        return createProvider(model, { log, problems, extension });
      },
    });
    const stopped = stopRequested();
    console.error(`Serving ${describeProvider(first)} as ${address}. Press Ctrl-C to stop.`);
    console.error("Export this variable where you run Terraform:\n");
    console.log(`TF_REATTACH_PROVIDERS=${shellQuote(server.reattach)}`);
    await stopped;
    await server.close();
  },
});
