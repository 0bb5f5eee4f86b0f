/** What the reconciler gathers on its walk through an entity, besides values and notes. */
import { CURES } from "../../model/cures.ts";
import { holdsSecret } from "../../model/secret.ts";
import type { Path, Value } from "../../model/value.ts";
import type { CustomCode } from "../custom_code.ts";
import type { Observed } from "../observed.ts";
import { isConfigured, type Position, type Settled } from "./reconcile_position.ts";

/** A position where the response disagrees with what was asked for, or with the schema. */
export interface Finding {
  /**
   * - `changed`: the server has another value than the one that was sent.
   * - `kept`: the server still has a value that was removed from the configuration.
   * - `mistyped`: the server's value cannot be converted to the attribute's type.
   * - `failed`: custom code threw, and `observed` is its message.
   */
  kind: "changed" | "kept" | "mistyped" | "failed";
  path: Path;
  planned: Value;
  observed: Observed;
  /** Neither value may be shown. */
  secret: boolean;
  /** A sentence that ends the warning, with the cause or the cure. It holds no value. */
  advice?: string;
}

/** One run of the reconciler. */
export interface Walk {
  readonly findings: Finding[];
  /** The response left out something that a read would tell. */
  incomplete: boolean;
  readonly custom: CustomCode | undefined;
  /** Reconciles the value at `position`, whatever its type. Objects and collections call it for their parts. */
  visit(position: Position): Settled;
}

/** Records a finding about the value at `position`. */
export function report(walk: Walk, kind: Finding["kind"], { attribute, path, planned, observed }: Position): void {
  const finding: Finding = { kind, path, planned, observed, secret: holdsSecret(attribute) };
  if (kind === "changed" && attribute.readFrom !== undefined) {
    finding.advice = `The API returns an object here, and this is its "${attribute.readFrom}". ` +
      `If another property holds the value, name that with \`${CURES.readFrom}\` on the request's property.`;
  }
  walk.findings.push(finding);
}

/** Records that the server differs from the plan, unless the planned value was only the server's own earlier one. */
export function reportChange(walk: Walk, position: Position): void {
  const wasAskedFor = isConfigured(position) || position.attribute.default !== undefined;
  if (wasAskedFor) report(walk, "changed", position);
}
