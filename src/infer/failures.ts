/** What the compiler has turned down, so that the next round of discovery chooses something else. */
import type { EntityError } from "../compile/context.ts";
import { snakeCase } from "../compile/wasm.ts";
import { type Candidate, firstOperation, operationsIn, type RuleName } from "./candidate.ts";
import type { OperationWithRole } from "./operation.ts";
import type { SkipReasons } from "./skipped.ts";

/** What an operation failed as: the start of a rule's candidate, a create that borrowed a read, or one create's update. */
export type Use = RuleName | "borrowed read" | `update of ${string}`;

/** An operation that cannot update what one create makes may still serve another. */
export function updateOf(create: OperationWithRole): Use {
  return `update of ${create.label}`;
}

/** The uses of operations that did not compile. Each round adds one at least, so the rounds end. */
export class Failures {
  readonly #uses = new Map<OperationWithRole, Set<Use>>();

  /** Why operations failed goes into `reasons`. */
  constructor(readonly reasons: SkipReasons) {}

  has(operation: OperationWithRole, use: Use): boolean {
    return this.#uses.get(operation)?.has(use) ?? false;
  }

  /** Blames the least of `candidate` that can have caused `fault`, and gives what that failed as. */
  blame(candidate: Candidate, fault: EntityError): Use {
    const { create, update, borrowedRead, rule = "data source" } = candidate;
    if (create && update && update !== create && fault.unsuppliedPhase === "update") {
      this.reasons.add(update, `${fault.message}, so it cannot update ${snakeCase(candidate.name)}`);
      return this.#add(update, updateOf(create));
    }
    if (create && borrowedRead) return this.#add(create, "borrowed read");
    const reason = `${snakeCase(candidate.name)} would not work: ${fault.message}`;
    for (const operation of operationsIn(candidate)) this.reasons.add(operation, reason);
    return this.#add(firstOperation(candidate), rule);
  }

  #add(operation: OperationWithRole, use: Use): Use {
    this.#uses.set(operation, new Set([...this.#uses.get(operation) ?? [], use]));
    return use;
  }
}
