/** The operations that inference leaves out, and why. */
import type { Place } from "../model/diagnostic.ts";
import type { OperationWithRole } from "./operation.ts";

/** An operation that inference leaves out. */
export interface Skipped {
  /** As in `POST /things`. */
  operation: string;
  /** A clause without a full stop. */
  reason: string;
  place: Place;
}

/** Why operations were turned down. One that was may still become a step of another entity. */
export class SkipReasons {
  readonly #reasons = new Map<OperationWithRole, string>();

  /** Records `reason`, unless `operation` has one. Later ones tend to be consequences of the first. */
  add(operation: OperationWithRole, reason: string): void {
    if (!this.#reasons.has(operation)) this.#reasons.set(operation, reason);
  }

  /** Why `operation` is no step: the recorded reason, or else what its role suggests. */
  of(operation: OperationWithRole): string {
    const recorded = this.#reasons.get(operation);
    if (recorded !== undefined) return recorded;
    if (operation.role === "other") return "it neither creates, reads, updates nor deletes";
    if (operation.role === "delete") return "nothing creates what it deletes";
    return "another operation does its job";
  }
}
