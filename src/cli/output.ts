/** Messages for the user. They go to standard error, which leaves standard output to a command's result. */
import { type Problem, problemText } from "../model/diagnostic.ts";

const COLOURS = { error: 31, warning: 33, note: 36 };

/** How many warnings are shown before the rest are only counted. */
export const MAX_WARNINGS = 20;

/** Prints `label: message`. Control characters, which a document could aim at the terminal, are spelled out. */
export function report(label: keyof typeof COLOURS, message: string): void {
  const coloured = !Deno.noColor && Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb";
  const text = message.replace(/(?![\n\t])\p{Cc}/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`);
  console.error("%s: %s", coloured ? `\x1b[1;${COLOURS[label]}m${label}\x1b[0m` : label, text);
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
    if (problem.severity === "error" || ++warnings <= limit) report(problem.severity, problemText(problem));
  }
  if (warnings > limit) report("note", `Showing ${limit} of ${warnings} warnings. --strict shows them all.`);
}

/** `text` as one word of a POSIX shell. */
export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
