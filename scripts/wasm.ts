/** Rebuilds wasm/pkg from the Rust crate. */
import { copyFileSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CRATE, sourceHash, STAMP, stampText } from "./wasm_hash.ts";
import { ask, CARGO_HOME, env, prepareToolchain, run } from "./wasm_toolchain.ts";

const STAGING = join(CRATE, "target", "pkg");

/** From npm, because the wasm-opt of older distributions corrupts a module that has two tables. */
const WASM_OPT = ["--yes", "--package", "binaryen@132.0.0", "wasm-opt"];

/** Panic messages name source files. Each folder here is replaced by its label; a later entry wins. */
function machineFolders(): [folder: string, label: string][] {
  const manifests: string[] = JSON.parse(ask("cargo", "metadata", "--format-version=1") ?? '{"packages":[]}')
    .packages.map((entry: { manifest_path: string }) => entry.manifest_path);
  const registries = new Set(manifests.filter((path) => path.startsWith(CARGO_HOME)).map((p) => join(p, "..", "..")));
  const library = join(ask("rustc", "--print", "sysroot") ?? "", "lib", "rustlib", "src", "rust");
  const folders: [string, string][] = [[CARGO_HOME, "cargo"], [CRATE, "core"], [library, "rust"]];
  try {
    folders.push([realpathSync(library), "rust"]);
  } catch {
    // A toolchain without sources has a prebuilt library, which names no folder of this machine.
  }
  return [...folders, ...[...registries].map((folder): [string, string] => [folder, "crates"])];
}

function build(): void {
  const bindgenVersion = /^wasm-bindgen = "=(.+)"/m.exec(readFileSync(join(CRATE, "Cargo.toml"), "utf8"))?.[1];
  if (!bindgenVersion) throw new Error("wasm/Cargo.toml must pin wasm-bindgen to an exact version.");
  const cargoArguments = prepareToolchain(bindgenVersion);
  const folders = machineFolders();
  const sources = sourceHash(CRATE);
  env.CARGO_ENCODED_RUSTFLAGS = folders.map(([folder, label]) => `--remap-path-prefix=${folder}=${label}`).join("\x1f");
  const options = ["--target", "web", "--mode", "force", "--no-pack", "--out-name", "core", "--out-dir", STAGING];
  run("wasm-pack", "build", ...options, ".", "--", ...cargoArguments);

  const optimised = join(STAGING, "optimised.wasm");
  const passes = ["-O2", "--strip-producers", "--strip-debug"];
  run("npx", ...WASM_OPT, ...passes, join(STAGING, "core_bg.wasm"), "-o", optimised);
  const bytes = readFileSync(optimised);
  const leak = folders.find(([folder]) => bytes.includes(folder));
  if (leak) throw new Error(`The module holds a path of this machine: ${leak[0]}`);

  // As text in a module, the bytes load wherever the code does: bundled, compiled or from a package.
  const pkg = join(CRATE, "pkg");
  mkdirSync(pkg, { recursive: true });
  for (const file of ["core.js", "core.d.ts"]) copyFileSync(join(STAGING, file), join(pkg, file));
  writeFileSync(
    join(pkg, "bytes.js"),
    `// Written by \`deno task wasm\`.\n/** @type {string} */\nexport const base64 = "${bytes.toString("base64")}";\n`,
  );
  writeFileSync(join(CRATE, STAMP), stampText(CRATE, sources));
}

try {
  build();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  Deno.exit(1);
}
