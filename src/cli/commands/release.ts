/** `specform release`. */
import { join } from "node:path";
import { InputError } from "../../model/diagnostic.ts";
import { providerAddress } from "../../package/address.ts";
import { TARGET_NAMES } from "../../package/target.ts";
import { loadSigner, PASSPHRASE_VARIABLE, type Signer } from "../../tools/release/sign.ts";
import { defineCommand, UsageError } from "../command.ts";
import { notice, PACKAGING_FLAGS } from "../packaging.ts";
import { ADDRESS_FLAGS, describeProvider, readSource, SOURCE_FLAGS } from "../source.ts";
import { stopRequested } from "../stop.ts";

const KEY_VARIABLE = "SPECFORM_SIGNING_KEY";

/** Reads a secret and unsets it, so that neither custom code nor a child process inherits it. */
function takeSecret(variable: string): string | undefined {
  const value = Deno.env.get(variable);
  Deno.env.delete(variable);
  return value;
}

async function signerFor({ key: file, unsigned }: { key?: string; unsigned: boolean }): Promise<Signer | undefined> {
  const [inherited, passphrase] = [KEY_VARIABLE, PASSPHRASE_VARIABLE].map(takeSecret);
  if (unsigned && file) throw new UsageError("--key and --unsigned exclude each other.");
  if (unsigned) return undefined;
  if (file?.includes("PRIVATE KEY")) throw new UsageError(`--key takes a file. Put the key itself in ${KEY_VARIABLE}.`);
  const unlocking = { passphrase, epoch: Deno.env.get("SOURCE_DATE_EPOCH") };
  if (file) return await loadSigner({ armored: await Deno.readTextFile(file), origin: file, ...unlocking });
  if (inherited) return await loadSigner({ armored: inherited, origin: KEY_VARIABLE, ...unlocking });
  throw new InputError("There is no key to sign the release with.", {
    fix: `Give --key FILE or set ${KEY_VARIABLE}. For private use, give --unsigned.`,
  });
}

export default defineCommand({
  operands: ["SOURCE"],
  flags: {
    version: { value: "VERSION", required: true, help: "The version, such as 1.2.3 or v1.3.0-beta.1" },
    out: { value: "DIR", required: true, help: "The folder to write the release and its mirror into" },
    target: { value: "OS_ARCH", repeats: true, choices: TARGET_NAMES, help: "A platform to build for. Default: all" },
    key: {
      value: "FILE",
      help: `The armored private key. Default: the text of ${KEY_VARIABLE}. ${PASSPHRASE_VARIABLE} unlocks it`,
    },
    unsigned: { help: "Write no signature. A mirror needs none, and a registry does" },
    ...SOURCE_FLAGS,
    ...ADDRESS_FLAGS,
    ...PACKAGING_FLAGS,
  },
  example: ". --version 1.2.3 --key private.asc --out dist",
  async run([source], flags): Promise<void> {
    const { releaseVersion, writeRelease } = await import("../../tools/release/release.ts");
    const version = releaseVersion(flags.version);
    if (!version) {
      throw new UsageError(`--version must be like 1.2.3 or 1.3.0-beta.1, not ${JSON.stringify(flags.version)}.`);
    }
    const signer = await signerFor(flags);
    const read = await readSource(source, flags);
    const model = { ...read.model, version };
    const address = providerAddress(model, flags.address);
    if (!address.endsWith(`/${model.name}`)) {
      throw new InputError(`Terraform would find no ${model.name} provider at ${address}.`, {
        fix: "Make --name and the last part of --address the same.",
      });
    }
    const stop = new AbortController();
    stopRequested().then(() => stop.abort());
    const { out, packaging } = flags;
    const targets = flags.target.length ? flags.target : TARGET_NAMES;
    const options = { out, address, targets, packaging, notice, signer, code: read.code?.bundle, signal: stop.signal };
    const paths = await writeRelease(model, options).catch((error) => {
      throw stop.signal.aborted ? new InputError("Interrupted, so nothing was released.") : error;
    });
    const signed = signer ? `signed by key ${signer.keyId}` : "unsigned";
    console.error("%s", `Released ${describeProvider({ ...read, model })}, ${signed}.`);
    console.error("%s", `The mirror in ${join(out, "mirror")} has it as ${address}.`);
    console.log("%s", paths.join("\n"));
  },
});
