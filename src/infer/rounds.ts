/** Discovers, annotates and compiles, until every entity works. */
import { entities } from "../compile/annotations/entities.ts";
import type { Context, EntityError } from "../compile/context.ts";
import type { Project } from "../spec/project.ts";
import { amend } from "./amend.ts";
import { annotate } from "./annotate.ts";
import type { Candidate } from "./candidate.ts";
import { discover } from "./discover.ts";
import { Discovery } from "./discovery.ts";
import { type Edit, withEdits } from "./edits.ts";
import { Failures, updateOf } from "./failures.ts";
import { withNames } from "./naming.ts";
import type { OperationWithRole } from "./operation.ts";
import { SkipReasons } from "./skipped.ts";
import { faultsOf } from "./verify.ts";

/** What inference works on. Why an operation is turned down goes into `reasons`. */
export interface Task {
  project: Project;
  context: Context;
  operations: OperationWithRole[];
  reasons: SkipReasons;
}

/** Candidates, and what their annotations make of the project. */
interface Trial {
  candidates: Candidate[];
  edits: Edit[];
  annotated: Project;
  faults: Map<Candidate, EntityError>;
}

/** A trial without faults, and the discovery that it came from. */
export interface Result extends Omit<Trial, "faults"> {
  discovery: Discovery;
  /** See `Inferred.hampered`. */
  hampered?: string[];
}

function tryOut({ project, context }: Task, candidates: Candidate[]): Trial {
  const { amended, edits } = amend({ project, context, candidates });
  const annotations = annotate(amended.project, amended.context, amended.candidates, "discovery");
  const annotated = withEdits(amended.project, annotations);
  const byName = faultsOf(annotated);
  const faulty = candidates.filter(({ name }) => byName.has(name));
  const faults = new Map(faulty.map((candidate) => [candidate, byName.get(candidate.name)!]));
  return { candidates, edits: [...edits, ...annotations], annotated, faults };
}

function namedCandidates({ context }: Task, discovery: Discovery, reasons: SkipReasons): Candidate[] {
  return withNames(context, discover(discovery, reasons), entities(context).map(({ name }) => name));
}

/** Discovers anew after each fault, so that the operations of a candidate that failed go to the next rule. */
function discoverUntilAllWork(task: Task, failures: Failures): Result {
  const discovery = new Discovery(task.context, task.operations, failures, true);
  // What a rule said in an earlier round may no longer be true.
  const verdicts = new SkipReasons();
  const trial = tryOut(task, namedCandidates(task, discovery, verdicts));
  for (const [candidate, fault] of trial.faults) failures.blame(candidate, fault);
  if (trial.faults.size > 0) return discoverUntilAllWork(task, failures);
  task.reasons.addAll(verdicts);
  return { ...trial, discovery };
}

/** What is left of `candidate` after `fault`: a resource without a step, a data source, or nothing. */
function cutDown(candidate: Candidate, fault: EntityError, failures: Failures): Candidate[] {
  const { name, create, read } = candidate;
  const failedAs = failures.blame(candidate, fault);
  if (create && failedAs === updateOf(create)) return [{ ...candidate, update: undefined }];
  if (failedAs === "borrowed read") return [{ ...candidate, borrowedRead: undefined }];
  return create && read ? [{ name, read }] : [];
}

/** Discovers once and cuts down what fails, as the first release did. That keeps the names which it gave. */
function cutDownUntilAllWork(task: Task, failures: Failures): Result {
  const discovery = new Discovery(task.context, task.operations, failures, false);
  let trial = tryOut(task, namedCandidates(task, discovery, task.reasons));
  while (trial.faults.size > 0) {
    const { candidates, faults } = trial;
    const remaining = candidates.flatMap((one) => faults.has(one) ? cutDown(one, faults.get(one)!, failures) : one);
    trial = tryOut(task, remaining);
  }
  return { ...trial, discovery };
}

/** The entities of `task` that compile. */
export function findWhatWorks(task: Task): Result {
  const failures = new Failures(task.reasons);
  const { revisesInferredEntities } = task.context.compatibility;
  return revisesInferredEntities ? discoverUntilAllWork(task, failures) : cutDownUntilAllWork(task, failures);
}
