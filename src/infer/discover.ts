/** Groups operations into resources and data sources, by trying rules in order. */
import { adoptedResource } from "./adopted.ts";
import { findBorrowedRead } from "./borrowed_read.ts";
import type { RuleName, UnnamedCandidate } from "./candidate.ts";
import { resourceInCollection } from "./collection.ts";
import { dataSource } from "./data_sources.ts";
import type { Discovery, Verdict } from "./discovery.ts";
import { resourceInPlace } from "./in_place.ts";
import { nestedResource } from "./nested.ts";
import type { OperationWithRole } from "./operation.ts";
import { namedResource } from "./resource_names.ts";
import type { Role } from "./route.ts";
import type { SkipReasons } from "./skipped.ts";

interface Rule {
  name: RuleName;
  /** The roles of the operations that it is asked about. */
  roles: Role[];
  judge(discovery: Discovery, operation: OperationWithRole): Verdict;
}

/**
 * Each rule sees the whole document before the next starts. Resource names come first, since their routes do not
 * say which object is meant. Collections follow, so that `PUT /things/{id}` is the
 * update of `POST /things` and no upsert of its own. Data sources take the reads that are left.
 */
const RULES: Rule[] = [
  { name: "resource name", roles: ["create", "put", "other", "delete"], judge: namedResource },
  { name: "collection", roles: ["create", "put"], judge: resourceInCollection },
  { name: "in place", roles: ["create", "put", "patch"], judge: resourceInPlace },
  { name: "nested", roles: ["create"], judge: nestedResource },
  { name: "adopted", roles: ["patch"], judge: adoptedResource },
  { name: "data source", roles: ["read", "list"], judge: dataSource },
];

function withRead(discovery: Discovery, candidate: UnnamedCandidate): UnnamedCandidate {
  const borrowedRead = findBorrowedRead(discovery, candidate);
  return borrowedRead ? { ...candidate, read: undefined, borrowedRead } : candidate;
}

/** The entities among the operations of `discovery`, resources first. Why a rule turned one down goes into `reasons`. */
export function discover(discovery: Discovery, reasons: SkipReasons): UnnamedCandidate[] {
  for (const { name, roles, judge } of RULES) {
    for (const operation of discovery.operations.filter(({ role }) => roles.includes(role))) {
      if (discovery.failures.has(operation, name)) continue;
      const verdict = judge(discovery, operation);
      if (!verdict) continue;
      if ("candidate" in verdict) discovery.add({ ...verdict.candidate, rule: name });
      else reasons.add(operation, verdict.reason);
    }
  }
  return discovery.candidates.map((candidate) => withRead(discovery, candidate));
}
