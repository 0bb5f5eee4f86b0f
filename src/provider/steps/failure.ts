/** Words a failed phase as a diagnostic. */
import { messageOf } from "../../base/error.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";

/** The error for `thrown`, with `advice` as its last paragraph. */
export function failure(summary: string, thrown: unknown, advice?: string): Diagnostic {
  return { severity: "error", summary, detail: [messageOf(thrown), advice].filter(Boolean).join("\n\n") };
}
