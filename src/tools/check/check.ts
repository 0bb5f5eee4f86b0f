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

/** A problem, with the text at its place when that can be read. */
export interface ProblemWithExcerpt extends Problem {
  excerpt?: Excerpt;
}

type Options = ModelOptions & { code?: string };

/** The problems of loading and compiling, then of the custom code. An `InputError` ends them, and is the last. */
async function problemsOf(inputs: Inputs, options: Options): Promise<Problem[]> {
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
    return problemsIn(await withCode(loaded, options.code), loaded.notes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (loaded) return [...problemsIn(loaded, loaded.notes), error.problem];
    return [...project?.problems ?? [], ...context?.problems ?? [], error.problem];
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

/** The problems of `source`, each once, in the order of their places. Input that stops the work is one of them. */
export async function check(source: string, options: Options = {}): Promise<ProblemWithExcerpt[]> {
  let inputs: Inputs;
  try {
    inputs = new Inputs(source);
  } catch (error) {
    if (error instanceof InputError) return [error.problem];
    throw error;
  }
  const problems = await problemsOf(inputs, options);
  // Two that would print alike are shown once.
  const distinct = new Map(problems.map((problem) => [problemText(problem), problem]));
  const excerptAt = excerpter(inputs);
  const findings: ProblemWithExcerpt[] = [];
  for (const problem of [...distinct.values()].sort(byPlace)) {
    findings.push({ ...problem, excerpt: problem.place && await excerptAt(problem.place) });
  }
  return findings;
}
