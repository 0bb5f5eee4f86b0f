/** What the rules that group operations into entities can look at. */
import pluralize from "pluralize";
import type { Context } from "../compile/context.ts";
import { operationsIn, type UnnamedCandidate } from "./candidate.ts";
import type { Failures } from "./failures.ts";
import type { OperationWithRole } from "./operation.ts";
import { PARAMETER } from "./route.ts";

/**
 * What a rule makes of one operation: an entity that starts with it, the reason why it cannot start one (a clause
 * without a full stop), or `undefined` when the rule is not about such operations.
 */
export type Verdict = { candidate: UnnamedCandidate } | { reason: string } | undefined;

/** One text for routes that differ only in case or number, since some APIs pair `POST /user` with `GET /users/{id}`. */
function routeKey(segments: string[]): string {
  return segments.map((segment) => pluralize.singular(segment.toLowerCase())).join("/");
}

/** The operations of a document by their routes, and the candidates that have been found among them so far. */
export class Discovery {
  readonly candidates: UnnamedCandidate[] = [];
  readonly #byRoute: Map<string, OperationWithRole[]>;
  readonly #used = new Set<OperationWithRole>();

  /** `revises` is false for the choices of the first release, which the schemas of edition 1 depend on. */
  constructor(
    readonly context: Context,
    readonly operations: OperationWithRole[],
    readonly failures: Failures,
    readonly revises: boolean,
  ) {
    this.#byRoute = Map.groupBy(operations, ({ segments }) => routeKey(segments));
  }

  /** The operations at `segments` that go with `origin`: those with its fragment first, then those without one. */
  at(segments: string[], origin: OperationWithRole): OperationWithRole[] {
    const all = this.#byRoute.get(routeKey(segments)) ?? [];
    const withoutFragment = all.filter(({ fragment }) => fragment === "");
    if (origin.fragment === "") return withoutFragment;
    return [...all.filter(({ fragment }) => fragment === origin.fragment), ...withoutFragment];
  }

  /** The operations at the route of `origin`, itself among them. */
  beside(origin: OperationWithRole): OperationWithRole[] {
    return this.at(origin.segments, origin);
  }

  /** The operations on one item of the collection that `origin` is at. */
  onItemOf(origin: OperationWithRole): OperationWithRole[] {
    return this.at([...origin.segments, PARAMETER], origin);
  }

  /** Whether `operation` is a step of a candidate. */
  isUsed(operation: OperationWithRole | undefined): boolean {
    return operation !== undefined && this.#used.has(operation);
  }

  /** Accepts `candidate`, in place of an earlier one with its create. Later rules then find its operations used. */
  add(candidate: UnnamedCandidate): void {
    const earlier = this.candidates.findIndex(({ create }) => create !== undefined && create === candidate.create);
    if (earlier < 0) this.candidates.push(candidate);
    else this.candidates[earlier] = candidate;
    for (const operation of operationsIn(candidate)) this.#used.add(operation);
  }
}
