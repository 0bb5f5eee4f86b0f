/** Every problem of a source, in one run. */
import { auditAnnotations } from "../../compile/annotations/audit.ts";
import { auditSteps } from "../../compile/annotations/audit_steps.ts";
import { compileIn } from "../../compile/compile.ts";
import { Context } from "../../compile/context.ts";
import { Trace } from "../../compile/trace.ts";
import { withCode } from "../../load/code.ts";
import { type Loaded, loadModel } from "../../load/model.ts";
import { InputError, type Problem, problemText } from "../../model/diagnostic.ts";
import { Inputs } from "../../spec/inputs.ts";
import type { Project } from "../../spec/project.ts";
import { type Excerpt, excerpter } from "./excerpt.ts";

/** A problem, with the text at its place when that can be read. */
export interface Finding extends Problem {
  excerpt?: Excerpt;
}

type Options = NonNullable<Parameters<typeof loadModel>[1]> & { code?: string };

async function problemsOf(inputs: Inputs, options: Options): Promise<Problem[]> {
  let soFar = (): Problem[] => [];
  const compiler = (project: Project, given: { name?: string } = {}): ReturnType<typeof compileIn> => {
    soFar = () => project.problems;
    const context = new Context(project, new Trace());
    soFar = () => [...project.problems, ...context.problems];
    auditAnnotations(context, project);
    auditSteps(context);
    return compileIn(context, project, given);
  };
  try {
    const loaded: Loaded = await loadModel(inputs, { ...options, compiler });
    const notices = loaded.inferred ? [loaded.inferred] : [];
    soFar = () => [...notices, ...loaded.problems];
    return [...notices, ...(await withCode(loaded, options.code)).problems];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...soFar(), error.problem];
  }
}

function byPlace({ place: a }: Problem, { place: b }: Problem): number {
  return (a?.file ?? "").localeCompare(b?.file ?? "") || (a?.line ?? 0) - (b?.line ?? 0) ||
    (a?.column ?? 0) - (b?.column ?? 0);
}

/** The problems of `source`, each once, in the order of their places. Input that stops the work is one of them. */
export async function check(source: string, options: Options = {}): Promise<Finding[]> {
  let inputs: Inputs;
  try {
    inputs = new Inputs(source);
  } catch (error) {
    if (error instanceof InputError) return [error.problem];
    throw error;
  }
  const problems = new Map((await problemsOf(inputs, options)).map((problem) => [problemText(problem), problem]));
  const excerptAt = excerpter(inputs);
  const findings: Finding[] = [];
  for (const problem of [...problems.values()].sort(byPlace)) {
    findings.push({ ...problem, excerpt: problem.place && await excerptAt(problem.place) });
  }
  return findings;
}
