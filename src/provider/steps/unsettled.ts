/** Words the warnings for what an update could not bring about, or could not confirm. Pure. */
import type { Diagnostic } from "../../model/diagnostic.ts";
import { type Path, pathText } from "../../model/value.ts";
import { normalKey } from "../mapping/map_keys.ts";
import type { Finding } from "../plan/reconcile.ts";
import { type Checked, isEmptiedList, isOfKey, isUnsafeToEmpty, mayBeKept } from "./clearing.ts";
import { NOT_KEPT } from "./diagnostics.ts";
import { isHashOfEmpty } from "./verdict.ts";

export const BY_HAND = "Configure another value, remove it by other means, or replace the resource.";
/** The cause that is given when the server did not do what it accepted. */
export const CLEARING_ACCEPTED = "The API accepted a request to clear it, so this may be its own default.";
const ALLOW_NULL = "If the API takes null for it, give its schema `nullable: true`.";
const SAY_DIALECT = "Give the schema of the object around it `x-specform-merges: true` if the API keeps what an " +
  "update leaves out, and `x-specform-merges: false` if it does not.";

/** A check that no remedy could settle. */
export interface Unsettled extends Checked {
  /** How the API refused the last remedy, with secrets masked. */
  refusal?: string;
  /** Some request had null or an empty value for it. */
  wasCleared: boolean;
}

/** Whether the user has to be told of `checked`, once no remedy is left. */
export function needsWarning(checked: Checked): boolean {
  const { outcome, assumption } = checked;
  if (outcome !== "unknown") return outcome !== "held";
  if (assumption.kind === "unsent") return !assumption.site.merges;
  return !isOfKey(assumption) && mayBeKept(checked) || isEmptiedList(assumption);
}

function pathOf({ assumption: { path, keys } }: Checked): Path {
  const steps = [...path, ...keys.map((key) => ({ key }))];
  return steps.map((step) => typeof step === "object" ? { key: normalKey(step.key) } : step);
}

function causeOf({ assumption, outcome, observed, refusal, wasCleared }: Unsettled): string {
  if (refusal !== undefined) return `The API refused the request that would clear it (${refusal}).`;
  if (isHashOfEmpty(assumption, observed)) {
    return `It was sent as "", which the API may have made the password. ${ALLOW_NULL}`;
  }
  if (outcome === "unknown" && isEmptiedList(assumption)) {
    return "It was sent as an empty list, which some APIs ignore.";
  }
  if (outcome === "null" && observed !== null) {
    return "The API made this of the null that was to remove the key, or else adds the key itself.";
  }
  if (outcome === "null") return "The API stores the null that was to remove the key, and merges a value without it.";
  if (wasCleared) return CLEARING_ACCEPTED;
  return `The document allows neither null nor an empty value for it, so the object keeps it. ${ALLOW_NULL}`;
}

function causeOfDoubt(unsettled: Unsettled): string {
  if (unsettled.refusal !== undefined || isEmptiedList(unsettled.assumption)) return causeOf(unsettled);
  if (isUnsafeToEmpty(unsettled)) return `It was left out, since an empty string could become its value. ${ALLOW_NULL}`;
  return `The document allows neither null nor an empty value for it. ${ALLOW_NULL}`;
}

/** The finding for a removed value that a response still shows. */
export function keptFinding(unsettled: Unsettled): Finding | undefined {
  const { outcome, observed, secret } = unsettled;
  if (outcome !== "kept" && outcome !== "null") return undefined;
  const advice = `${causeOf(unsettled)} ${BY_HAND}`;
  return { kind: "kept", path: pathOf(unsettled), planned: null, observed, secret, advice };
}

/** The warning for a value that was lost, or whose fate no response shows. It quotes no value. */
export function doubtWarning(unsettled: Unsettled): Diagnostic | undefined {
  const { outcome, assumption, refusal } = unsettled;
  const path = pathOf(unsettled);
  const name = pathText(path);
  const warning = (summary: string, detail: string): Diagnostic => {
    return { severity: "warning", summary, detail, path: path.slice(0, 1) };
  };
  if (outcome === "lost") {
    const cause = refusal === undefined ? "" : ` The API refused the request that would restore it (${refusal}).`;
    const detail = `${name} did not change and was not sent, but the API no longer has its value.${cause}`;
    return warning(NOT_KEPT, `${detail} Configure it to set it again.`);
  }
  if (outcome !== "unknown") return undefined;
  if (assumption.kind === "unsent") {
    const detail = `${name} did not change and was not sent, and no response shows whether the API still has it.`;
    return warning("The API may not have kept a value", `${detail} ${SAY_DIALECT}`);
  }
  const detail = `${name} was removed from the configuration, and no response shows whether the object keeps it.`;
  return warning("The API may not have cleared a value", `${detail} ${causeOfDoubt(unsettled)} ${BY_HAND}`);
}
