/** Logging in the form that Terraform reads from a plugin's stderr: hclog JSON lines. */
import type { Log } from "../model/contract.ts";

const LEVELS = ["trace", "debug", "info", "warn", "error", "off"];

/** Writes all of `line` and a line feed before it returns. A closed pipe is ignored: its reader is gone. */
export function writeLine(stream: { writeSync(bytes: Uint8Array): number }, line: string): void {
  let rest = new TextEncoder().encode(`${line}\n`);
  try {
    while (rest.length) rest = rest.subarray(stream.writeSync(rest));
  } catch {
    // There is nowhere left to report it.
  }
}

/** A log at the level of `TF_LOG_PROVIDER`, else `TF_LOG`, else off. As in Terraform, any other word means `trace`. */
export function createLog(
  env: { get(name: string): string | undefined } = Deno.env,
  write: (line: string) => void = (line) => writeLine(Deno.stderr, line),
): Log {
  const configured = env.get("TF_LOG_PROVIDER") || env.get("TF_LOG") || "off";
  // An unknown word gives -1, which is below every level.
  const threshold = LEVELS.indexOf(configured.toLowerCase());
  const log: Log = (level, message) => {
    if (LEVELS.indexOf(level) < threshold) return;
    // hclog takes exactly six decimals.
    const timestamp = new Date().toISOString().replace("Z", "000Z");
    write(JSON.stringify({ "@level": level, "@message": message, "@timestamp": timestamp }));
  };
  log.verbose = threshold <= LEVELS.indexOf("debug");
  return log;
}
