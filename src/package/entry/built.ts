/** The entry point of a built provider. It must reach neither the document loader, the compiler nor the CLI. */
import { messageOf } from "../../base/error.ts";
import { CODE_GLOBAL, MODEL_FILE, packagedFile } from "../../host/layout.ts";
import { decodeModel, fileRanges } from "../../load/store.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import { launchedByTerraform } from "../../plugin/handshake.ts";
import { servePlugin } from "../../plugin/serve.ts";
import type { Custom } from "../../provider/provider.ts";
import { VERSION } from "../../version.ts";

function packagedModel(): Model {
  return decodeModel(fileRanges(packagedFile(MODEL_FILE)));
}

async function packagedCode(): Promise<Custom | undefined> {
  if (!Reflect.has(globalThis, CODE_GLOBAL)) return undefined;
  const { prepare } = await import("../../custom/prepare.ts");
  try {
    return prepare((await Reflect.get(globalThis, CODE_GLOBAL)()).default);
  } catch (cause) {
    throw new InputError(`The custom code failed as it loaded: ${messageOf(cause)}`, { cause });
  }
}

if (launchedByTerraform()) {
  const modules = () => import("../../provider/provider.ts");
  await servePlugin(async (log) => {
    const { createProvider } = await modules();
    return createProvider(packagedModel(), { log, extension: await packagedCode() });
  }, modules);
} else {
  const { name, version } = packagedModel();
  const title = `terraform-provider-${name} ${version}, built with Specform ${VERSION}`;
  if (Deno.args[0] === "--version") {
    console.log(title);
  } else {
    console.error(`${title}

This is a Terraform plugin: Terraform starts it, and it does nothing by itself. Put it in a plugin directory as
HOST/NAMESPACE/${name}/${version}/OS_ARCH/terraform-provider-${name}, name that address in required_providers,
and run terraform init.`);
    Deno.exitCode = 1;
  }
}
