/** Writes a release: the files that the Terraform Registry reads, and a network mirror of them. */
import { join } from "node:path";
import type { Json } from "../../base/json.ts";
import type { Model } from "../../model/model.ts";
import { type PackageOptions, providerFiles } from "../../package/executable.ts";
import { type Target, TARGET_NAMES } from "../../package/target.ts";
import { planTargets, writeExecutables } from "./executables.ts";
import { type Archive, indexWith, versionDocument } from "./mirror.ts";
import type { Signer } from "./sign.ts";
import { staged } from "./stage.ts";
import { fileDigest, zipExecutable } from "./zip.ts";

const NUMBER = "(?:0|[1-9]\\d*)";
const PART = `(?:${NUMBER}|\\d*[A-Za-z-][0-9A-Za-z-]*)`;
const VERSION = new RegExp(`^v?(${NUMBER}\\.${NUMBER}\\.${NUMBER}(?:-${PART}(?:\\.${PART})*)?)$`);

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

/** The semantic version in `text`, which may start with a tag's `v`. Terraform ignores `+build`, so that is none. */
export function releaseVersion(text: string): string | undefined {
  return VERSION.exec(text)?.[1];
}

/**
 * Writes the release of `model` into `options.out`, in place of any earlier one of that version, and gives the paths of
 * the Registry's files. A failure changes nothing there.
 */
export async function writeRelease(model: Model, options: ReleaseOptions): Promise<string[]> {
  const { out, signer, signal } = options;
  const program = `terraform-provider-${model.name}`;
  const named = (suffix: string): string => `${program}_${model.version}_${suffix}`;
  const [manifest, sums, signature] = ["manifest.json", "SHA256SUMS", "SHA256SUMS.sig"].map(named);
  const mirrored = (name: string): string => join("mirror", options.address, name);
  const [listing, index] = [`${model.version}.json`, "index.json"].map(mirrored);
  const zips = TARGET_NAMES.map((target) => named(`${target}.zip`));
  const archives: Archive[] = [];

  await indexWith(join(out, index), model.version);
  const recipes = await planTargets(TARGET_NAMES.filter((target) => options.targets.includes(target)), options);
  const files = await providerFiles(model, options.code);
  await staged(out, [...zips, manifest, sums, signature, ...zips.map(mirrored), listing, index], async (stage) => {
    const at = (path: string): string => join(stage, path);
    const writeJson = (path: string, value: Json): Promise<void> =>
      Deno.writeTextFile(at(path), `${JSON.stringify(value, null, 2)}\n`);
    // Compressing is the slow part, so every executable is made first.
    await writeExecutables(files, recipes, stage);
    for (const { target } of recipes) {
      const name = named(`${target}.zip`);
      const entry = `${program}_v${model.version}${target.startsWith("windows") ? ".exe" : ""}`;
      await zipExecutable(at(target), entry, at(name), signal);
      const [digest, content] = await Promise.all([name, target].map(at).map(fileDigest));
      archives.push({ target, name, digest, entry: { name: entry, digest: content } });
      await Deno.link(at(name), at(mirrored(name))).catch(() => Deno.copyFile(at(name), at(mirrored(name))));
    }
    await writeJson(manifest, { version: 1, metadata: { protocol_versions: ["6.0"] } });
    const covered = [...archives, { name: manifest, digest: await fileDigest(at(manifest)) }];
    const lines = new TextEncoder().encode(covered.map(({ name, digest }) => `${digest}  ${name}\n`).join(""));
    await Deno.writeFile(at(sums), lines);
    if (signer) await Deno.writeFile(at(signature), await signer.sign(lines));
    await writeJson(listing, versionDocument(archives));
    // Read again, since another version may have been released meanwhile.
    await writeJson(index, await indexWith(join(out, index), model.version));
    signal?.throwIfAborted();
  });
  return [...archives.map(({ name }) => name), manifest, sums, ...signer ? [signature] : []].map((name) =>
    join(out, name)
  );
}
