/**
 * What the provider says while one of its settings is unknown, as when it comes from a resource that is being replaced.
 * No call is made then, since a default in its place could send credentials or writes to another server.
 */
import type { Diagnostic } from "../model/diagnostic.ts";

/** What cannot do without a call, and what else than applying in two runs gets it past that. */
const BLOCKED = {
  dataSource: {
    summary: "Could not read the data source",
    advice: "Give the data source a `depends_on` with that resource, so that Terraform reads it during apply.",
  },
  ephemeralResource: { summary: "Could not open the ephemeral resource", advice: "" },
  import: { summary: "Could not import the resource", advice: "" },
} as const;

/** A kind of request that cannot do without a call. */
export type Blocked = keyof typeof BLOCKED;

/** The cause, as part of a sentence. It names the settings, and never a value. */
export function unknownReason(names: string[]): string {
  return `the provider's ${names.join(" and ")} will only be known after apply`;
}

/** The error for something that needs a call. */
export function blockedError(what: Blocked, names: string[]): Diagnostic {
  const { summary, advice } = BLOCKED[what];
  const cause = `Nothing was sent: ${unknownReason(names)}. That is so while a setting comes from a resource that is ` +
    "yet to be created or changed.";
  const cures = advice ? `${advice} Or apply` : "Apply";
  return { severity: "error", summary, detail: `${cause}\n\n${cures} that resource first, with \`-target\`.` };
}

/** The warning of a refresh that keeps state as it is. */
export function unrefreshedWarning(names: string[]): Diagnostic {
  return {
    severity: "warning",
    summary: "The resource was not refreshed",
    detail: `Nothing was sent: ${unknownReason(names)}. The plan goes by the last known state. Plan again after the ` +
      "apply: if the provider then reaches another server, that plan creates the objects which it lacks.",
  };
}
