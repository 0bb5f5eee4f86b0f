/** Words what went wrong in a phase as Terraform's errors and warnings. */
import { Masker } from "../../api/log/redact.ts";
import { messageOf } from "../../base/error.ts";
import type { Json } from "../../base/json.ts";
import { CURES } from "../../model/cures.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { soundsSecret } from "../../model/secret.ts";
import { type Path, pathText } from "../../model/value.ts";
import type { Finding } from "../plan/reconcile.ts";
import { refusalText, refusedAttributes } from "./refused_attributes.ts";

/** For a value that the API changes, when nothing more is known of why. */
const ENDING_THE_DIFFERENCE = "The next plan will show the difference. To end it, configure what the API keeps. " +
  "If the API never returns the value as it was sent, " +
  `put \`${CURES.ignore}: true\` on the property in the responses, or \`writeOnly: true\` where requests share ` +
  "their schema.";

/** The summaries of the warnings that the server differs from the configuration. */
export const NOT_KEPT = "The API did not keep a value";
export const NOT_CLEARED = "The API did not clear a value";

const HIDDEN = "a sensitive value";

/** The error for `thrown`, with `advice` as its last paragraph. It points at the first attribute that the API refused. */
export function failure(summary: string, thrown: unknown, advice?: string): Diagnostic {
  const refused = refusedAttributes(thrown);
  const detail = [messageOf(thrown), refusalText(refused), advice].filter(Boolean).join("\n\n");
  if (refused.length === 0) return { severity: "error", summary, detail };
  // For a nested path Terraform shows only the resource's first line, and the detail has the whole path.
  return { severity: "error", summary, detail, path: refused[0].slice(0, 1) };
}

/** Whether the log would mask what is at `path` for its name, as it does `config["clientSecret"]`. */
function isUnderSecretName(path: Path): boolean {
  return path.some((step) => typeof step !== "number" && soundsSecret(typeof step === "string" ? step : step.key));
}

/** `value` as the warning about `finding` shows it. It is whole, since a secret that is cut cannot be recognised. */
function quote(value: unknown, { secret, path }: Finding): string {
  if (secret) return HIDDEN;
  const saysLittle = value === null || typeof value === "boolean";
  if (!saysLittle && isUnderSecretName(path)) return HIDDEN;
  return JSON.stringify(new Masker([]).json(value as Json)) ?? "nothing";
}

function wordFinding(
  finding: Finding,
  { sent, returned }: { sent: string; returned: string },
): Pick<Diagnostic, "summary" | "detail"> {
  const { kind, path, observed } = finding;
  const name = pathText(path);
  switch (kind) {
    case "changed":
      return {
        summary: NOT_KEPT,
        detail: `${name} was sent as ${sent}, but the API returned ${returned === HIDDEN ? "another" : returned}.`,
      };
    case "kept":
      return {
        summary: NOT_CLEARED,
        detail: `${name} was removed from the configuration, but the API still returns ${returned}.`,
      };
    case "failed":
      return { summary: "Custom code failed", detail: `${String(observed)}\n\n${name} is left as it was.` };
    case "mistyped":
      return {
        summary: "The API returned a value of another type",
        detail: `${name} came back as ${returned}, which is not the type that the API documents. It is ignored.`,
      };
  }
}

function findingWarning(finding: Finding): Diagnostic {
  const sent = quote(finding.planned, finding);
  const returned = quote(finding.observed, finding);
  const { summary, detail } = wordFinding(finding, { sent, returned });
  const advice = finding.advice ?? (finding.kind === "changed" ? ENDING_THE_DIFFERENCE : undefined);
  return {
    severity: "warning",
    summary,
    detail: advice ? `${detail} ${advice}` : detail,
    quoted: [sent, returned],
    // Terraform cannot point into a set, and the detail has the whole path.
    path: finding.path.slice(0, 1),
  };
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
  readonly ofCalls: Diagnostic[] = [];
  /** A set, since a write and the read after it both meet the same variant. */
  readonly #unknownVariants = new Set<string>();

  /** Records a warning about a call. */
  add(warning: Diagnostic): void {
    this.ofCalls.push(warning);
  }

  /** Records the wire paths of unions that held no known variant. */
  addUnknownVariants(wirePaths: string[]): void {
    for (const path of wirePaths) this.#unknownVariants.add(path);
  }

  /** All that was recorded, with a warning for each of `findings`. */
  list(findings: Finding[]): Diagnostic[] {
    const variants = [...this.#unknownVariants].map(unknownVariantWarning);
    return [...this.ofCalls, ...findings.map(findingWarning), ...variants];
  }
}
