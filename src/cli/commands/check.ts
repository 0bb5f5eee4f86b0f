/** `specform check`. */
import { placeText } from "../../model/diagnostic.ts";
import type { ProblemWithExcerpt } from "../../tools/check/check.ts";
import type { ResourceSummary } from "../../tools/check/summary.ts";
import { defineCommand } from "../command.ts";
import { counted, paint, printable } from "../output.ts";
import { modelOptions, SOURCE_FLAGS } from "../source.ts";

const SEVERITIES = ["error", "warning", "notice"] as const;

function render({ severity, message, fix, place, excerpt }: ProblemWithExcerpt): string {
  const coloured = (text: string): string => paint(severity === "notice" ? "note" : severity, text, Deno.stdout);
  const gutter = " ".repeat(String(place?.line ?? "").length);
  const lines = [`${coloured(severity)}: ${printable(message)}`];
  if (place) lines.push(`${gutter}--> ${printable(placeText(place))}`);
  if (excerpt) {
    const { text, start, end } = excerpt;
    const indent = printable(text.slice(0, start)).replace(/[^\t]/gu, " ");
    const carets = coloured("^".repeat(end - start));
    lines.push(`${gutter} |`, `${place?.line} | ${printable(text)}`, `${gutter} | ${indent}${carets}`);
  }
  if (fix) lines.push(`${gutter} = fix: ${printable(fix)}`);
  return `${lines.join("\n")}\n`;
}

/** What each resource can do, in columns. Nothing when there is no resource. */
function table(resources: ResourceSummary[]): string[] {
  if (resources.length === 0) return [];
  const rows = [
    ["Resource", "Updates in place", "Sees drift", "Imports"],
    ...resources.map(({ name, updates, drift, imports }) => [name, updates, drift, imports]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd());
  return [`${lines.join("\n")}\n`];
}

function summary(findings: ProblemWithExcerpt[]): string {
  if (findings.length === 0) return "Found no problems.";
  const counts = SEVERITIES.map((kind) => counted(findings.filter(({ severity }) => severity === kind).length, kind));
  return `Found ${counts.join(", ")}.`;
}

const { strict: _, ...READING_FLAGS } = SOURCE_FLAGS;

export default defineCommand({
  operands: ["SOURCE"],
  flags: { ...READING_FLAGS, json: { help: "Print the problems as JSON" } },
  example: "openapi.yaml --overlay terraform.yaml",
  async run([source], { json, code, ...reading }): Promise<number> {
    const { check } = await import("../../tools/check/check.ts");
    const { problems, resources } = await check(source, { ...modelOptions(reading), code });
    const ok = problems.every(({ severity }) => severity === "notice");
    if (json) console.log("%s", JSON.stringify({ ok, problems, resources }, null, 2));
    else console.log("%s", [...problems.map(render), ...table(resources), summary(problems)].join("\n"));
    return ok ? 0 : 1;
  },
});
