/** Writes a release: the files that the Terraform Registry reads, and a network mirror of them. */
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { join } from "node:path";
import type { Json } from "../../base/json.ts";
import type { Model } from "../../model/model.ts";
import { type PackageOptions, providerFiles } from "../../package/executable.ts";
import { isSemantic } from "../../package/semver.ts";
import { type Target, TARGET_NAMES } from "../../package/target.ts";
import { parseVersion } from "../../package/version.ts";
import { planTargets, writeExecutables } from "./executables.ts";
import { Layout } from "./layout.ts";
import { type Archive, indexWith, versionDocument } from "./mirror.ts";
import type { Signer } from "./sign.ts";
import { staged } from "./stage.ts";
import { zipExecutable } from "./zip.ts";

/** Executables are large, and are read faster in large pieces. */
const CHUNK_BYTES = 1 << 20;

/** What to release, and where. */
export interface ReleaseOptions extends Omit<PackageOptions, "path"> {
  out: string;
  /** `HOST/NAMESPACE/NAME`, which is the provider's folder in the mirror. */
  address: string;
  targets: readonly Target[];
  /** The bundled custom code. */
  code?: string;
  /** Without one, there is no signature. */
  signer?: Signer;
  signal?: AbortSignal;
}

/** The version to publish for `text`, without a tag's `v`. `undefined` if a registry could not serve it. */
export function releaseVersion(text: string): string | undefined {
  const version = parseVersion(text);
  if (!version || !isSemantic(text)) return undefined;
  // Terraform ignores `+build`, so it could not tell two such releases apart.
  if (version.build !== undefined) return undefined;
  return text.slice(version.prefix.length);
}

/** The SHA-256 of the file at `path`, in hex. */
async function fileDigest(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) hash.update(chunk);
  return hash.digest("hex");
}

function writeJson(path: string, value: Json): Promise<void> {
  return Deno.writeTextFile(path, `${JSON.stringify(value, null, 2)}\n`);
}

/** Zips the executable that lies in `stage` under the name of its target, and puts the zip in the mirror too. */
async function writeArchive(stage: string, layout: Layout, target: Target, signal?: AbortSignal): Promise<Archive> {
  const name = layout.zip(target);
  const entry = layout.executable(target);
  const executable = join(stage, target);
  const zip = join(stage, name);
  await zipExecutable(executable, entry, zip, signal);
  const [digest, entryDigest] = await Promise.all([fileDigest(zip), fileDigest(executable)]);
  const mirrored = join(stage, layout.mirrored(name));
  // Some file systems have no hard links.
  await Deno.link(zip, mirrored).catch(() => Deno.copyFile(zip, mirrored));
  return { target, name, digest, entry: { name: entry, digest: entryDigest } };
}

/** Writes what the Registry needs besides the zips: the manifest, the checksums and their signature. */
async function writeRegistryFiles(stage: string, layout: Layout, archives: Archive[], signer?: Signer): Promise<void> {
  const manifest = join(stage, layout.manifest);
  await writeJson(manifest, { version: 1, metadata: { protocol_versions: ["6.0"] } });
  const covered = [...archives, { name: layout.manifest, digest: await fileDigest(manifest) }];
  const checksums = new TextEncoder().encode(covered.map(({ name, digest }) => `${digest}  ${name}\n`).join(""));
  await Deno.writeFile(join(stage, layout.checksums), checksums);
  if (signer) await Deno.writeFile(join(stage, layout.signature), await signer.sign(checksums));
}

/**
 * Writes the release of `model` into `options.out`, in place of any earlier one of that version, and gives the paths of
 * the Registry's files. A failure changes nothing there.
 */
export async function writeRelease(model: Model, options: ReleaseOptions): Promise<string[]> {
  const { out, signer, signal } = options;
  const layout = new Layout(model, options.address);
  const targets = TARGET_NAMES.filter((target) => options.targets.includes(target));

  // A damaged index should stop the release before the slow work.
  await indexWith(join(out, layout.index), model.version);
  const recipes = await planTargets(targets, options);
  const files = await providerFiles(model, options.code);
  await staged(out, layout.all(), async (stage) => {
    // Compressing is the slow part, so every executable is made first.
    await writeExecutables(files, recipes, stage);
    const archives: Archive[] = [];
    for (const target of targets) archives.push(await writeArchive(stage, layout, target, signal));
    await writeRegistryFiles(stage, layout, archives, signer);
    await writeJson(join(stage, layout.listing), versionDocument(archives));
    // Read again, since another version may have been released meanwhile.
    await writeJson(join(stage, layout.index), await indexWith(join(out, layout.index), model.version));
    signal?.throwIfAborted();
  });

  const names = [...targets.map((target) => layout.zip(target)), layout.manifest, layout.checksums];
  if (signer) names.push(layout.signature);
  return names.map((name) => join(out, name));
}
