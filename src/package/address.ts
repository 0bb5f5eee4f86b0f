/** Provider source addresses, and where Terraform looks for a local provider. */
import { join } from "node:path";
import { InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { HOST_PLATFORM } from "./target.ts";
import { parseVersion } from "./version.ts";

const PUBLIC_HOST = "registry.terraform.io";
const LABEL = "[a-z0-9]+(?:-[a-z0-9]+)*";
const HOST = "[a-z0-9]+(?:[.-]+[a-z0-9]+)*(?::\\d+)?";
const ADDRESS = new RegExp(`^(?:(${HOST})/)?(${LABEL}/${LABEL})$`);

/**
 * `HOST/NAMESPACE/NAME`: `override` if given, else from the model. A model without a namespace gets a host that is no
 * registry, so that a missing install can never fetch someone else's provider.
 */
export function providerAddress(model: Pick<Model, "name" | "namespace">, override?: string): string {
  const text = override ?? `${model.namespace ?? "terraform.local/local"}/${model.name}`;
  const match = ADDRESS.exec(text.toLowerCase());
  if (!match) {
    throw new InputError(`${JSON.stringify(text)} is not a provider address.`, {
      fix: "Give --address [HOST/]NAMESPACE/NAME, in letters, digits and single dashes.",
    });
  }
  const [, host = PUBLIC_HOST, namespaceAndName] = match;
  return `${host}/${namespaceAndName}`;
}

/** The user's plugin directory, which both Terraform and OpenTofu search without being told to. */
export function userPluginDirectory(): string {
  const [variable, folder] = Deno.build.os === "windows" ? ["APPDATA", "terraform.d"] : ["HOME", ".terraform.d"];
  const root = Deno.env.get(variable);
  if (!root) throw new InputError(`${variable} is not set.`, { fix: "Set it, or give --plugin-dir." });
  return join(root, folder, "plugins");
}

/** The version names a folder, and Terraform passes over one that starts with a tag's `v`. */
function isInstallable(text: string): boolean {
  const version = parseVersion(text);
  return version !== undefined && version.prefix === "";
}

/** The path of this machine's executable for `address`, within a plugin directory. */
export function pluginPath(address: string, version: string): string {
  if (!isInstallable(version)) {
    throw new InputError(`Terraform cannot install version ${JSON.stringify(version)}.`, {
      fix: "Give the provider a version such as 1.2.3.",
    });
  }
  return join(address, version, HOST_PLATFORM, `terraform-provider-${address.split("/")[2]}`);
}

/** The `terraform` block that selects the provider at `address`. */
export function requiredProviders(model: Pick<Model, "name" | "version">, address: string): string {
  return `terraform {
  required_providers {
    ${model.name} = {
      source  = "${address}"
      version = "${model.version}"
    }
  }
}`;
}
