/** What the commands that write an executable share. */
import { PACKAGINGS } from "../package/executable.ts";
import type { Flags } from "./command.ts";
import { report } from "./output.ts";

/** The flag that forces a packaging. */
export const PACKAGING_FLAGS = {
  packaging: {
    value: "KIND",
    choices: PACKAGINGS,
    variable: "SPECFORM_PACKAGING",
    help: "Default: compile where it works, else offline",
  },
} as const satisfies Flags;

/** Prints a notice from packaging. */
export function notice(message: string): void {
  report("note", message);
}
