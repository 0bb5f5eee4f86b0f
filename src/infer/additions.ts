/**
 * Gives a project of the first edition the resources that only later rules find. A new type breaks nobody's files, as
 * long as every other type stays just as it is.
 */
import { annotationKey } from "../compile/annotation_schemas.ts";
import { entities } from "../compile/annotations/entities.ts";
import { Context } from "../compile/context.ts";
import { takesJsonPatch } from "../compile/habits/json_patch.ts";
import { snakeCase } from "../compile/wasm.ts";
import type { Project } from "../spec/project.ts";
import { amend } from "./amend.ts";
import { annotate } from "./annotate.ts";
import { type Candidate, operationsIn } from "./candidate.ts";
import { takesArray } from "./coverage.ts";
import { discover } from "./discover.ts";
import { Discovery } from "./discovery.ts";
import { type Edit, withEdits } from "./edits.ts";
import { Failures } from "./failures.ts";
import { withNames } from "./naming.ts";
import { operationsWithRoles, type OperationWithRole } from "./operation.ts";
import type { Result, Task } from "./rounds.ts";
import { SkipReasons } from "./skipped.ts";
import { withCorrections } from "./corrections.ts";
import { faultsOf, keepsEntities } from "./verify.ts";

/** The edition whose rules find the additions. It never changes, since their names are released too. */
const EDITION_OF_RULES = 2;

/** `task` as the later rules see it. Only inference gets this view: what it finds is compiled in the first edition. */
function underLaterRules(task: Task): Task {
  const update = { [annotationKey("edition")]: EDITION_OF_RULES };
  const project = withEdits(task.project, [{ keys: [], description: "", update }]);
  const context = new Context(project);
  const labels = new Set(task.operations.map(({ label }) => label));
  const free = operationsWithRoles(context).filter(({ label }) => labels.has(label));
  return { project, context, operations: withCorrections(context, free), reasons: new SkipReasons() };
}

/** The resources of `discovery` that write by operations which `released` leaves unused. */
function newResources(discovery: Discovery, released: Result): Candidate[] {
  const { context } = discovery;
  const used = new Set(released.candidates.flatMap(operationsIn).map(({ label }) => label));
  const stated = entities(context).map(({ name }) => name);
  // All are named together, so that each keeps its name when the project moves to the later edition.
  const all = withNames(context, discover(discovery, new SkipReasons()), stated);
  // What the API can create is not to be taken over, just because the first edition cannot compile that create.
  const hasCreate = (item: OperationWithRole): boolean =>
    discovery.at(item.segments.slice(0, -1), item).some(({ role }) => role === "create");
  const found = all.filter(({ create, update, delete: remove, adopts }) => {
    if (!create) return false;
    if (adopts && hasCreate(create)) return false;
    return ![create, update, remove].some((write) => write && used.has(write.label));
  });

  const releasedNames = released.candidates.filter(({ create }) => create).map(({ name }) => name);
  const taken = new Set(releasedNames.map(snakeCase));
  const clashing = found.filter(({ name }) => taken.has(snakeCase(name)));
  const others = found.filter((candidate) => !clashing.includes(candidate));
  const renamed = withNames(context, clashing, [...stated, ...releasedNames, ...all.map(({ name }) => name)]);
  return [...others, ...renamed].map((candidate) => ({
    ...candidate,
    // The data source `Thing` may exist already. Spelled `thing`, this is another entity that gives the same type name.
    name: snakeCase(candidate.name),
    isOnlyResource: true,
    copiesRead: candidate.read !== undefined && used.has(candidate.read.label),
  }));
}

/** The edits that make resources of `candidates`, and `released` with them. */
function adding({ project, context }: Task, released: Result, candidates: Candidate[]): [Edit[], Project] {
  const { amended, edits: amendments } = amend({ project, context, candidates });
  const edits = [...amendments, ...annotate(amended.project, amended.context, amended.candidates, "discovery")];
  return [edits, withEdits(released.annotated, edits)];
}

/** The new resources that compile. The operations of one that does not go to the next rule. */
function workingResources(later: Task, released: Result): Candidate[] {
  const failures = new Failures(later.reasons);
  while (true) {
    const candidates = newResources(new Discovery(later.context, later.operations, failures, true), released);
    if (candidates.length === 0) return [];
    const names = new Set(candidates.map(({ name }) => name));
    const [, annotated] = adding(later, released, candidates);
    const faults = faultsOf(annotated, ({ kind, name }) => kind === "terraform-resource" && names.has(name));
    if (faults.size === 0) return candidates;
    for (const candidate of candidates.filter(({ name }) => faults.has(name))) {
      failures.blame(candidate, faults.get(candidate.name)!);
    }
  }
}

/** `kept`, and those of `candidates` with which `isHarmless` still holds. Most are harmless, so it tries by halves. */
function harmlessOf(
  kept: Candidate[],
  candidates: Candidate[],
  isHarmless: (all: Candidate[]) => boolean,
): Candidate[] {
  if (candidates.length === 0) return kept;
  if (isHarmless([...kept, ...candidates])) return [...kept, ...candidates];
  if (candidates.length === 1) return kept;
  const middle = Math.floor(candidates.length / 2);
  const withFirstHalf = harmlessOf(kept, candidates.slice(0, middle), isHarmless);
  return harmlessOf(withFirstHalf, candidates.slice(middle), isHarmless);
}

/** The steps of `released` that take a list, such as a bulk create, and that `later` does better. */
function hamperedSteps({ context, operations }: Task, released: Result): string[] {
  const discovery = new Discovery(context, operations, new Failures(new SkipReasons()), true);
  const revised = discover(discovery, new SkipReasons()).filter(({ create }) => create);
  return released.candidates.flatMap((candidate) => {
    const address = (candidate.read ?? candidate.delete)?.label;
    const successor = revised.find((one) => address !== undefined && (one.read ?? one.delete)?.label === address);
    const phases = (["create", "update"] as const).filter((phase) => {
      const [step, better] = [candidate[phase], successor?.[phase]];
      return step && better && takesArray(step) && !takesJsonPatch(released.discovery.context, step.declared) &&
        !takesArray(better);
    });
    return phases.map((phase) => `${snakeCase(candidate.name)} is ${phase}d by ${candidate[phase]!.label}`);
  });
}

/** `released`, which the first rules found for `task`, with the resources that later rules add to it. */
export function withAdditions(task: Task, released: Result): Result {
  const later = underLaterRules(task);
  const working = workingResources(later, released);
  // An annotation on a schema reaches every entity that uses the schema.
  const added = harmlessOf([], working, (some) => keepsEntities(released.annotated, adding(later, released, some)[1]));
  for (const { name, create } of working.filter((candidate) => !added.includes(candidate))) {
    const reason = `${snakeCase(name)} would change another type of edition 1, so only edition 2 has it`;
    const original = task.operations.find(({ label }) => label === create!.label);
    if (original) task.reasons.replace(original, reason);
  }
  const hampered = hamperedSteps(later, released);
  if (added.length === 0) return { ...released, hampered };

  const [edits, annotated] = adding(later, released, added);
  return {
    discovery: released.discovery,
    candidates: [...released.candidates, ...added],
    edits: [...released.edits, ...edits],
    annotated,
    hampered,
  };
}
