/** Every problem of a source, in one run. */
import { auditAnnotations } from "../../compile/annotations/audit.ts";
import { auditSteps } from "../../compile/annotations/audit_steps.ts";
import { type compile, compileIn } from "../../compile/compile.ts";
import { Context } from "../../compile/context.ts";
import { Trace } from "../../compile/trace.ts";
import { withCode } from "../../load/code.ts";
import { type Loaded, loadModel, type ModelOptions } from "../../load/model.ts";
import { InputError, type Problem, problemText } from "../../model/diagnostic.ts";
import { Inputs } from "../../spec/inputs.ts";
import type { Project } from "../../spec/project.ts";
import { type Excerpt, excerpter } from "./excerpt.ts";
import { type ResourceSummary, summariesOf } from "./summary.ts";
import { weaknessesOf } from "./weaknesses.ts";

/** A problem, with the text at its place when that can be read. */
export interface ProblemWithExcerpt extends Problem {
  excerpt?: Excerpt;
}

/** What a check finds. */
export interface Findings {
  problems: ProblemWithExcerpt[];
  /** None when the source does not load. */
  resources: ResourceSummary[];
}

type Options = ModelOptions & { code?: string };

/** The problems of loading and compiling, then of the custom code. An `InputError` ends them, and is the last. */
async function findingsOf(inputs: Inputs, options: Options): Promise<Findings> {
  // How far the work got says which problems an `InputError` leaves us with.
  let project: Project | undefined;
  let context: Context | undefined;
  let loaded: Loaded | undefined;

  const compiler: typeof compile = (given, compileOptions) => {
    project = given;
    context = new Context(project, new Trace());
    auditAnnotations(context, project);
    auditSteps(context);
    return compileIn(context, project, compileOptions);
  };
  try {
    loaded = await loadModel(inputs, { ...options, compiler });
    const problems = problemsIn(await withCode(loaded, options.code), loaded.notes);
    return { problems: [...problems, ...weaknessesOf(context!, loaded.model)], resources: summariesOf(loaded.model) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (loaded) return { problems: [...problemsIn(loaded, loaded.notes), error.problem], resources: [] };
    return { problems: [...project?.problems ?? [], ...context?.problems ?? [], error.problem], resources: [] };
  }
}

/** `problems`, after the `notes` that every command shows. */
function problemsIn({ problems }: { problems: Problem[] }, notes: Problem[] = []): Problem[] {
  return [...notes, ...problems];
}

function byPlace({ place: a }: Problem, { place: b }: Problem): number {
  const byFile = (a?.file ?? "").localeCompare(b?.file ?? "");
  const byLine = (a?.line ?? 0) - (b?.line ?? 0);
  const byColumn = (a?.column ?? 0) - (b?.column ?? 0);
  return byFile || byLine || byColumn;
}

/** Checks `source`. Each problem comes once, in the order of their places. Input that stops the work is one of them. */
export async function check(source: string, options: Options = {}): Promise<Findings> {
  let inputs: Inputs;
  try {
    inputs = new Inputs(source);
  } catch (error) {
    if (error instanceof InputError) return { problems: [error.problem], resources: [] };
    throw error;
  }
  const { problems, resources } = await findingsOf(inputs, options);
  // Two that would print alike are shown once.
  const distinct = new Map(problems.map((problem) => [problemText(problem), problem]));
  const excerptAt = excerpter(inputs);
  const findings: ProblemWithExcerpt[] = [];
  for (const problem of [...distinct.values()].sort(byPlace)) {
    findings.push({ ...problem, excerpt: problem.place && await excerptAt(problem.place) });
  }
  return { problems: findings, resources };
}
