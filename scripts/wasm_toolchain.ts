/** Finds, and where needed installs, the tools that build the Rust core. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";
import { CRATE } from "./wasm_hash.ts";

const TARGET = "wasm32-unknown-unknown";

/** Where Cargo keeps downloaded crates and installed programs. */
export const CARGO_HOME: string = process.env.CARGO_HOME ?? join(homedir(), ".cargo");

/** The environment of every command that {@link run} and {@link ask} start. */
export const env: Record<string, string | undefined> = {
  ...process.env,
  PATH: `${process.env.PATH}${delimiter}${join(CARGO_HOME, "bin")}`,
};

/** Runs a command in the crate's folder, showing its output. Throws when it fails. */
export function run(command: string, ...args: string[]): void {
  const { status, error } = spawnSync(command, args, { cwd: CRATE, env, stdio: "inherit" });
  if (status !== 0) throw new Error(`\`${command} ${args.join(" ")}\` failed: ${error?.message ?? `status ${status}`}`);
}

/** What a command prints, or `undefined` when it is missing or fails. */
export function ask(command: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync(command, args, { cwd: CRATE, env, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

function installPackages(...packages: string[]): void {
  if (ask("apt-get", "--version") === undefined) {
    throw new Error(`Install Rust with rustup, add its ${TARGET} target, then try again.`);
  }
  const [command, ...prefix] = Deno.uid() === 0 ? ["apt-get"] : ["sudo", "apt-get"];
  run(command, ...prefix, "update");
  run(command, ...prefix, "install", "--yes", "--no-install-recommends", ...packages);
}

function hasTarget(): boolean {
  const folder = ask("rustc", "--print", "target-libdir", "--target", TARGET);
  return folder !== undefined && existsSync(folder);
}

/** Debian's Rust has no WebAssembly target, but has the standard library's sources to build one from. */
function useDebianRust(): string[] {
  const needed = ["/usr/bin/rustc", "/usr/bin/cargo", "/usr/bin/wasm-ld-22", "/usr/lib/rustlib/src/rust/library"];
  if (!needed.every((path) => existsSync(path))) installPackages("rustc-web", "cargo-web", "rust-web-src", "lld-22");
  env.PATH = `/usr/bin${delimiter}${env.PATH}`;
  env.RUSTC_BOOTSTRAP = "1";
  env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER = "wasm-ld-22";
  return ["-Zbuild-std=std,panic_abort"];
}

/** Makes every tool available through {@link run}, and gives the arguments that Cargo needs with them. */
export function prepareToolchain(bindgenVersion: string): string[] {
  if (!hasTarget()) ask("rustup", "target", "add", TARGET);
  const cargoArguments = hasTarget() ? [] : useDebianRust();
  if (ask("wasm-pack", "--version") === undefined) run("cargo", "install", "wasm-pack", "--locked");
  if (ask("wasm-bindgen", "--version")?.split(" ")[1] !== bindgenVersion) {
    run("cargo", "install", "wasm-bindgen-cli", "--version", bindgenVersion);
  }
  return cargoArguments;
}
