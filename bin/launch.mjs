#!/usr/bin/env node
/** The command that npm installs: runs specform.ts with the Deno that came along, and ends as that does. */
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";

const WINDOWS = process.platform === "win32";
const SIGNALS = WINDOWS ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP"];
const KEYBOARD_SIGNALS = ["SIGINT", "SIGQUIT"];

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function findDeno() {
  const name = `@deno/${process.platform}-${process.arch}${process.platform === "linux" ? "-glibc" : ""}`;
  try {
    return createRequire(import.meta.url).resolve(`${name}/${WINDOWS ? "deno.exe" : "deno"}`);
  } catch {
    fail(
      `Specform runs on Deno, and its package ${name} is not installed. Install Specform again with ` +
        "--include=optional. npm has Deno for macOS, Windows and Linux with glibc, on x64 and arm64.",
    );
  }
}

/** A terminal signals the child too, and a second signal would cut its cleanup short. */
function reachesChildAnyway(signal) {
  return WINDOWS || (KEYBOARD_SIGNALS.includes(signal) && [0, 1, 2].some(isatty));
}

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const deno = findDeno();

// With its own deno.json, whose nodeModulesDir is "none", Deno takes these files for a project rather than an npm
// package, and so strips their types under node_modules too. It also keeps the user's configuration out.
const flags = ["--quiet", "--allow-all", "--config", beside("../deno.json")];
const child = spawn(deno, ["run", ...flags, beside("specform.ts"), ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
});

for (const signal of SIGNALS) process.on(signal, () => reachesChildAnyway(signal) || child.kill(signal));
child.on("error", (error) => fail(`Cannot start ${deno}: ${error.code ?? error.message}.`));
child.on("exit", (code, signal) => {
  process.exitCode = code ?? 128 + constants.signals[signal];
  if (!SIGNALS.includes(signal)) return;
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
