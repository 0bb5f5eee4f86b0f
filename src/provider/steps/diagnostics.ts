/** Words the reconciler's findings as warnings. */
import type { Diagnostic } from "../../model/diagnostic.ts";
import { pathText } from "../../model/value.ts";
import type { Finding } from "../plan/reconcile.ts";

const MAX_SHOWN = 200;

function show(value: unknown, secret: boolean): string {
  if (secret) return "a sensitive value";
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

/** The warning for `finding`. */
export function findingWarning({ kind, path, planned, observed, secret }: Finding): Diagnostic {
  const name = pathText(path);
  const [summary, detail] = {
    changed: [
      "The API did not keep a value",
      `${name} was sent as ${show(planned, secret)}, but the API returned ${
        secret ? "another" : show(observed, false)
      }. The next plan will show the difference.`,
    ],
    kept: [
      "The API did not clear a value",
      `${name} was removed from the configuration, but the API still returns ${show(observed, secret)}.`,
    ],
    failed: ["Custom code failed", `${String(observed)}\n\n${name} is left as it was.`],
    mistyped: [
      "The API returned a value of another type",
      `${name} came back as ${show(observed, secret)}, which is not the type that the API documents. It is ignored.`,
    ],
  }[kind];
  // Terraform cannot point into a set, and the detail has the whole path.
  return { severity: "warning", summary, detail, path: path.slice(0, 1) };
}
