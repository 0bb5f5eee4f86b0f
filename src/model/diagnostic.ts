/** What goes wrong, as data: problems in the inputs, and diagnostics for Terraform's output. */
import type { Path } from "./value.ts";

/** An error or warning that Terraform shows. */
export interface Diagnostic {
  severity: "error" | "warning";
  summary: string;
  detail: string;
  /** The values that `detail` quotes, whole. The provider cuts long ones once it has masked them. */
  quoted?: string[];
  /** The attribute it is about. */
  path?: Path;
}

/** A place in an input file. Lines and columns count from 1. */
export interface Place {
  /** A path or a URL. */
  file: string;
  line?: number;
  column?: number;
  /** A JSON pointer into the file. */
  pointer?: string;
}

/** A fault in a document or project file. A warning means that something was left out or degraded; a notice is advice. */
export interface Problem {
  severity: "error" | "warning" | "notice";
  /** The cause, as a sentence. */
  message: string;
  /** What to do about it, as a sentence. */
  fix?: string;
  place?: Place;
}

/** Bad input that stops the work. It is shown as its message, without a stack trace. */
export class InputError extends Error {
  override name = "InputError";
  readonly problem: Problem;

  constructor(message: string, options: { place?: Place; fix?: string; cause?: unknown } = {}) {
    const problem: Problem = { severity: "error", message, place: options.place, fix: options.fix };
    super(problemText(problem), { cause: options.cause });
    this.problem = problem;
  }
}

/** `file:line:column`, or as much of it as is known. */
export function placeText({ file, line, column, pointer }: Place): string {
  if (line === undefined) return pointer ? `${file}#${pointer}` : file;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

/** `file:line:column: cause fix`, on one line. */
export function problemText({ message, fix, place }: Problem): string {
  const text = fix ? `${message} ${fix}` : message;
  return place ? `${placeText(place)}: ${text}` : text;
}

/** Whether any of `list` is an error. */
export function hasErrors(list: readonly { severity: string }[]): boolean {
  return list.some(({ severity }) => severity === "error");
}
