/** `specform install`. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { pluginPath, providerAddress, requiredProviders, userPluginDirectory } from "../../package/address.ts";
import { packageProvider } from "../../package/executable.ts";
import { defineCommand } from "../command.ts";
import { notice, PACKAGING_FLAGS } from "../packaging.ts";
import { ADDRESS_FLAGS, describeProvider, readSource, SOURCE_FLAGS } from "../source.ts";

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    ...SOURCE_FLAGS,
    ...ADDRESS_FLAGS,
    "plugin-dir": { value: "DIR", help: "The plugin directory. Default: ~/.terraform.d/plugins" },
    ...PACKAGING_FLAGS,
  },
  example: "openapi.yaml --name library > providers.tf",
  async run([source], flags): Promise<void> {
    const read = await readSource(source, flags);
    const { model, code } = read;
    const address = providerAddress(model, flags.address);
    const path = join(flags["plugin-dir"] ?? userPluginDirectory(), pluginPath(address, model.version));
    const replaces = existsSync(dirname(path));
    const written = await packageProvider(model, { path, packaging: flags.packaging, notice, code: code?.bundle });
    console.error(`Installed ${describeProvider(read)}: ${written}`);
    if (replaces) {
      notice(
        `This version was installed before. If it changed, remove ${address} from each .terraform.lock.hcl ` +
          "that holds its old checksum, and run terraform init again.",
      );
    }
    console.log(requiredProviders(model, address));
  },
});
