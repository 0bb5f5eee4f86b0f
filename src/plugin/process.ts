/** The process-wide side of a launched plugin: signals, stray output, and ending with Terraform. */
import { messageOf } from "../base/error.ts";
import type { Log } from "../model/contract.ts";

const PARENT_POLL_MS = 250;

/**
 * Makes the process behave as a plugin, and leaves SIGTERM to `onTerminate`. It ends through `Deno.exit`, so `unload`
 * listeners can clean up.
 */
export function adoptProcess(log: Log, onTerminate: () => void): void {
  // Terminals and CI runners signal the whole process group. Terraform decides what follows, and calls StopProvider.
  Deno.addSignalListener("SIGINT", () => {});
  if (Deno.build.os !== "windows") {
    Deno.addSignalListener("SIGHUP", () => {});
    Deno.addSignalListener("SIGTERM", onTerminate);
  }

  // An orphan gets a new parent. This covers a Terraform that is killed before it connects.
  const parent = Deno.ppid;
  setInterval(() => {
    if (Deno.ppid !== parent) Deno.exit(0);
  }, PARENT_POLL_MS);

  // Stdout belongs to the handshake.
  for (const method of ["log", "info", "debug", "dir"] as const) console[method] = console.error;

  // A crash would lose the results of every other call in flight.
  const survive = (event: Event, thrown: unknown): void => {
    event.preventDefault();
    log("error", `Unexpected error outside a call: ${messageOf(thrown)}`);
  };
  addEventListener("error", (event) => survive(event, event.error));
  addEventListener("unhandledrejection", (event) => survive(event, event.reason));
}
