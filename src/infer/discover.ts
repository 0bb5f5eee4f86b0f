/** Groups operations into resources and data sources, by trying rules in order. */
import type { Context } from "../compile/context.ts";
import type { UnnamedCandidate } from "./candidate.ts";
import { dataSource } from "./data_sources.ts";
import { Discovery, type Verdict } from "./discovery.ts";
import { nestedResource } from "./nested.ts";
import type { OperationWithRole } from "./operation.ts";
import { resourceInCollection, resourceInPlace } from "./resources.ts";
import type { Role } from "./route.ts";
import type { SkipReasons } from "./skipped.ts";

interface Rule {
  /** The roles of the operations that it is asked about. */
  roles: Role[];
  judge(discovery: Discovery, operation: OperationWithRole): Verdict;
}

/**
 * Each rule sees the whole document before the next starts. Collections come first, so that `PUT /things/{id}` is the
 * update of `POST /things` and no upsert of its own. Data sources take the reads that are left.
 */
const RULES: Rule[] = [
  { roles: ["create", "put"], judge: resourceInCollection },
  { roles: ["create", "put", "patch"], judge: resourceInPlace },
  { roles: ["create"], judge: nestedResource },
  { roles: ["read", "list"], judge: dataSource },
];

/** The entities among `operations`, resources first. Why a rule turned an operation down is added to `reasons`. */
export function discover(context: Context, operations: OperationWithRole[], reasons: SkipReasons): UnnamedCandidate[] {
  const discovery = new Discovery(context, operations);
  for (const { roles, judge } of RULES) {
    for (const operation of operations.filter(({ role }) => roles.includes(role))) {
      const verdict = judge(discovery, operation);
      if (!verdict) continue;
      if ("candidate" in verdict) discovery.add(verdict.candidate);
      else reasons.add(operation, verdict.reason);
    }
  }
  return discovery.candidates;
}
