/** jq programs, run by jq itself in WebAssembly. The engine is large, so it is loaded only where there is a program. */
import type { Jq } from "jq-wasm/inline";
import { messageOf } from "./error.ts";
import { type Json, parseJson } from "./json.ts";

/** A program that failed on its input. */
export class JqError extends Error {
  override name = "JqError";

  constructor(program: string, cause: string) {
    super(`The jq program \`${program.trim().replace(/\s+/g, " ")}\` failed: ${cause}.`);
  }
}

let loading: Promise<Jq> | undefined;
let engine: Jq | undefined;
const faults = new Map<string, string | undefined>();

function holdsProgram(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  if ("jq" in value && typeof value.jq === "string") return true;
  return Object.values(value).some(holdsProgram);
}

/** Loads the engine if `data`, such as a document or a step, has text under a `jq` key at any depth. */
export async function loadJqFor(data: unknown): Promise<void> {
  if (engine || !holdsProgram(data)) return;
  loading ??= import("jq-wasm/inline").then(({ loadJq }) => loadJq());
  engine = await loading;
}

function execute(program: string, input: string): ReturnType<Jq["raw"]> {
  if (!engine) throw new Error("jq is not loaded: await loadJqFor first.");
  try {
    return engine.raw(input, program, ["-c", "--"]);
  } catch (trap) {
    return { stdout: "", stderr: messageOf(trap), exitCode: 1 };
  }
}

/** The first error in `stderr`, without its prefix. */
function complaint(stderr: string): string {
  const [, text = stderr] = /^jq: error(?: \(at [^)]*\))?:? *(.*)/m.exec(stderr) ?? [];
  return text.replace(" at <top-level>,", " at").replace(/[:.\s]+$/, "");
}

/** Why `program` does not compile, if it does not. Needs {@link loadJqFor}. */
export function jqFault(program: string): string | undefined {
  if (!faults.has(program)) {
    // Without input, a program is compiled and never run.
    const { exitCode, stderr } = execute(program, "");
    faults.set(program, exitCode ? complaint(stderr) : undefined);
  }
  return faults.get(program);
}

/** From the first quoted value to the last, as in `string ("abc") and number (1)`. */
const QUOTED_VALUES = /\b(string|number|object|array) \(.*\)/;
const SECOND_KIND = /\)( and (?:string|number|object|array|boolean|null)) \(/;

/** jq quotes the start of each value that it cannot use, and that may be a secret. Only their kinds are kept. */
function withoutValues(text: string): string {
  const withoutInput = text.replace(/ \(while parsing .*/, "");
  return withoutInput.replace(QUOTED_VALUES, (quoted, firstKind: string) => {
    const secondKind = SECOND_KIND.exec(quoted)?.[1] ?? "";
    return firstKind + secondKind;
  });
}

/**
 * What `program` makes of `json`, or `undefined` when it gives nothing. Without a program, and for null or no value,
 * that is `json` itself. Needs {@link loadJqFor}. Throws a `JqError` for a failure or for several results.
 */
export function transform(program: string | undefined, json: Json | undefined): Json | undefined {
  if (program === undefined || json === undefined || json === null) return json;
  const { exitCode, stdout, stderr } = execute(program, JSON.stringify(json));
  if (exitCode) throw new JqError(program, withoutValues(complaint(stderr)) || `it stopped with status ${exitCode}`);
  const results = stdout.split("\n").filter(Boolean);
  if (results.length > 1) throw new JqError(program, `it gave ${results.length} results, where one is needed`);
  return results.length ? parseJson(results[0]) : undefined;
}

/** {@link transform} for each of `items`. jq compiles a program anew on each call, so this makes just one. */
export function transformEach(program: string | undefined, items: Json[]): (Json | undefined)[] {
  if (program === undefined || !items.length) return items;
  const { exitCode, stdout } = execute(`map(if . == null then [.] else [(${program}\n)] end)`, JSON.stringify(items));
  if (exitCode === 0 && stdout) {
    const results = parseJson(stdout) as Json[][];
    if (results.every(({ length }) => length <= 1)) return results.map(([result]) => result);
  }
  // One by one, the failure is told in the program's own terms.
  return items.map((item) => transform(program, item));
}

/** {@link transform}, giving `json` unchanged when the program fails. */
export function tryTransform(program: string | undefined, json: Json | undefined): Json | undefined {
  try {
    return transform(program, json);
  } catch (error) {
    if (error instanceof JqError) return json;
    throw error;
  }
}
