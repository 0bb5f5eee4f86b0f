/** Messages for the user. They go to standard error, which leaves standard output to a command's result. */
import { type Problem, problemText } from "../model/diagnostic.ts";

/** The ANSI codes of red, yellow and cyan. */
const COLOURS = { error: 31, warning: 33, note: 36 };

/** How many warnings are shown before the rest are only counted. */
export const MAX_WARNINGS = 20;

/** `text` with its control characters, which a document could aim at the terminal, spelled out. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** `text` in the colour of `label`, if `stream` is a terminal and NO_COLOR is not set. */
export function paint(label: keyof typeof COLOURS, text: string, stream: { isTerminal(): boolean }): string {
  const coloured = !Deno.noColor && stream.isTerminal() && Deno.env.get("TERM") !== "dumb";
  return coloured ? `\x1b[1;${COLOURS[label]}m${text}\x1b[0m` : text;
}

/** Prints `label: message`, with the message made {@link printable}. */
export function report(label: keyof typeof COLOURS, message: string): void {
  console.error("%s: %s", paint(label, label, Deno.stderr), printable(message));
}

/** `1 warning`, `2 warnings`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Prints every error and the first `limit` warnings, then a count of those left out. Notices are passed over. */
export function reportProblems(problems: readonly Problem[], limit: number = MAX_WARNINGS): void {
  let warnings = 0;
  for (const problem of problems) {
    if (problem.severity === "notice") continue;
    if (problem.severity === "warning") warnings++;
    if (problem.severity === "error" || warnings <= limit) report(problem.severity, problemText(problem));
  }
  if (warnings > limit) report("note", `Showing ${limit} of ${warnings} warnings. --strict shows them all.`);
}
