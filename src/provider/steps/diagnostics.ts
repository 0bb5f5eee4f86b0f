/** Words what went wrong in a phase as Terraform's errors and warnings. */
import { messageOf } from "../../base/error.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { pathText } from "../../model/value.ts";
import type { Finding } from "../plan/reconcile.ts";

/** How many characters of a value a warning quotes. */
const MAX_QUOTED = 200;

/** The error for `thrown`, with `advice` as its last paragraph. */
export function failure(summary: string, thrown: unknown, advice?: string): Diagnostic {
  return { severity: "error", summary, detail: [messageOf(thrown), advice].filter(Boolean).join("\n\n") };
}

function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
}

function wordFinding({ kind, path, planned, observed, secret }: Finding): Pick<Diagnostic, "summary" | "detail"> {
  const name = pathText(path);
  const show = (value: unknown): string => secret ? "a sensitive value" : quote(value);
  switch (kind) {
    case "changed":
      return {
        summary: "The API did not keep a value",
        detail: `${name} was sent as ${show(planned)}, but the API returned ${secret ? "another" : quote(observed)}. ` +
          "The next plan will show the difference.",
      };
    case "kept":
      return {
        summary: "The API did not clear a value",
        detail: `${name} was removed from the configuration, but the API still returns ${show(observed)}.`,
      };
    case "failed":
      return { summary: "Custom code failed", detail: `${String(observed)}\n\n${name} is left as it was.` };
    case "mistyped":
      return {
        summary: "The API returned a value of another type",
        detail: `${name} came back as ${show(observed)}, which is not the type that the API documents. It is ignored.`,
      };
  }
}

function findingWarning(finding: Finding): Diagnostic {
  // Terraform cannot point into a set, and the detail has the whole path.
  return { severity: "warning", ...wordFinding(finding), path: finding.path.slice(0, 1) };
}

function unknownVariantWarning(wirePath: string): Diagnostic {
  return {
    severity: "warning",
    summary: "The API returned an unknown variant",
    detail: `In the response, ${wirePath} is none of the variants that the API documents, so none is set in state.`,
  };
}

/** Gathers the warnings of one phase. */
export class PhaseWarnings {
  readonly #notReady: Diagnostic[] = [];
  /** A set, since a write and the read after it both meet the same variant. */
  readonly #unknownVariants = new Set<string>();

  /** Records a polling rule that a refresh did not see met. */
  addNotReady(detail: string): void {
    this.#notReady.push({ severity: "warning", summary: "The object is not ready", detail });
  }

  /** Records the wire paths of unions that held no known variant. */
  addUnknownVariants(wirePaths: string[]): void {
    for (const path of wirePaths) this.#unknownVariants.add(path);
  }

  /** All that was recorded, with a warning for each of `findings`. */
  list(findings: Finding[]): Diagnostic[] {
    const variants = [...this.#unknownVariants].map(unknownVariantWarning);
    return [...this.#notReady, ...findings.map(findingWarning), ...variants];
  }
}
