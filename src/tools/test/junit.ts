/** The results of a run as JUnit XML: a suite for each resource, and a case for each stage. */
import type { StageResult, Verdict } from "./verdict.ts";

/** What XML 1.0 cannot hold, even as a character reference. */
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function escaped(text: string): string {
  return text
    .replace(FORBIDDEN, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)
    // A parser turns a plain line break in an attribute into a space.
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A resource that was skipped has one case, so that it still shows. */
function casesOf({ stages, skipped }: Verdict): StageResult[] {
  return stages.length > 0 ? stages : [{ name: "lifecycle", status: "not proved", message: skipped }];
}

function counts(cases: StageResult[]): string {
  const count = (status: StageResult["status"]): number => cases.filter((stage) => stage.status === status).length;
  return `tests="${cases.length}" failures="${count("failed")}" errors="0" skipped="${count("not proved")}"`;
}

function caseElement({ typeName, config }: Verdict, { name, status, message = "" }: StageResult): string {
  const start = `<testcase classname="${escaped(typeName)}" name="${escaped(name)}"`;
  if (status === "passed") return `${start}/>`;
  if (status === "not proved") return `${start}><skipped message="${escaped(`Not proved. ${message}`)}"/></testcase>`;
  const [headline] = message.split("\n");
  return `${start}><failure message="${escaped(headline)}">${escaped(`${message}\n\n${config}`)}</failure></testcase>`;
}

function suiteLines(verdict: Verdict): string[] {
  const cases = casesOf(verdict);
  const left = verdict.leftovers.map(({ type, object, reason }) =>
    `Left on the server: ${type} (${object}). ${reason}`
  );
  return [
    `  <testsuite name="${escaped(verdict.typeName)}" ${counts(cases)}>`,
    ...cases.map((stage) => `    ${caseElement(verdict, stage)}`),
    ...left.length > 0 ? [`    <system-err>${escaped(left.join("\n"))}</system-err>`] : [],
    "  </testsuite>",
  ];
}

/** What `--junit` writes. It is well-formed whatever the text of a message. */
export function junitReport(verdicts: Verdict[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="specform test" ${counts(verdicts.flatMap(casesOf))}>`,
    ...verdicts.flatMap(suiteLines),
    "</testsuites>\n",
  ].join("\n");
}
