/** Tells whether the committed WebAssembly was built from the present sources. Needs no Rust. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the Rust crate. */
export const CRATE: string = fileURLToPath(new URL("../wasm", import.meta.url));

/** The files of `pkg` that the build writes, beside {@link STAMP}. */
export const OUTPUTS: readonly string[] = ["core.js", "core.d.ts", "bytes.js"];

/** Where, within the crate, the hashes of the last build are kept. */
export const STAMP = "pkg/hashes.txt";

function hash(crate: string, files: readonly string[]): string {
  const digest = createHash("sha256");
  for (const file of files) {
    // Git may check text out with either line ending.
    digest.update(`${file}\0${readFileSync(join(crate, file), "utf8").replaceAll("\r\n", "\n")}\0`);
  }
  return digest.digest("hex");
}

/** The hash of everything that the crate is compiled from. */
export function sourceHash(crate: string): string {
  const sources = readdirSync(join(crate, "src"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".rs")).map((file) => `src/${file.replaceAll("\\", "/")}`).sort();
  return hash(crate, ["Cargo.toml", "Cargo.lock", ...sources]);
}

/** The text of {@link STAMP} for the present output, built from sources with the given hash. */
export function stampText(crate: string, sources: string): string {
  return `sources ${sources}\noutput ${hash(crate, OUTPUTS.map((file) => `pkg/${file}`))}\n`;
}

/** Whether the output is complete, unedited and built from the present sources. */
export function isFresh(crate: string): boolean {
  return [STAMP, ...OUTPUTS.map((file) => `pkg/${file}`)].every((file) => existsSync(join(crate, file))) &&
    readFileSync(join(crate, STAMP), "utf8").replaceAll("\r\n", "\n") === stampText(crate, sourceHash(crate));
}

if (import.meta.main && !isFresh(CRATE)) {
  console.error("wasm/pkg does not match the sources in wasm/. Run `deno task wasm` and commit the result.");
  Deno.exit(1);
}
