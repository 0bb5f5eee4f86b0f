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

  /** Records `reason`, in place of any that `operation` has. */
  replace(operation: OperationWithRole, reason: string): void {
    this.#reasons.set(operation, reason);
  }

  /** Records the reasons of `other` too. */
  addAll(other: SkipReasons): void {
    for (const [operation, reason] of other.#reasons) this.add(operation, reason);
  }

  of(operation: OperationWithRole): string | undefined {
    return this.#reasons.get(operation);
  }
}
