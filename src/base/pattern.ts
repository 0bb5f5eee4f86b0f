/** Regular expressions as documents write them: ECMAScript, often with a touch of Go or PCRE. */
import process from "node:process";
import { own } from "./json.ts";

const POSIX_CLASSES: Record<string, string> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  digit: "0-9",
  lower: "a-z",
  upper: "A-Z",
  space: "\\s",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
  print: " -~",
  graph: "!-~",
  ascii: "\\x00-\\x7f",
};

const ANCHORS: Record<string, string> = { "\\A": "^", "\\z": "$", "\\Z": "$" };

const compiled = new Map<string, RegExp | undefined>();

/** How long one match may take, and how long once its pattern has run out of time. */
const PATIENCE_MS = { first: 1000, later: 20 };

/** A match of at most this many steps is over long before the time limit, so it runs without one. */
const MAX_UNTIMED_STEPS = 1e7;

/** The patterns that have run out of time. */
const slow = new Set<string>();

let timedTest: ((expression: RegExp, text: string, timeout: number) => boolean) | undefined;

function tryRegExp(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** `pattern` with what Go and PCRE write differently in ECMAScript's spelling, and the flags of a leading `(?i)`. */
function toEcmaScript(pattern: string): { source: string; flags: string } {
  const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern.slice(prefix.length)
    .replace(/\[:([a-z]+):\]/g, (whole, name: string) => own(POSIX_CLASSES, name) ?? whole)
    .replace(/\\./gs, (escape) => ANCHORS[escape] ?? escape)
    .replaceAll("(?P<", "(?<");
  return { source, flags };
}

/** Unicode mode refuses a needless escape such as `\_`, which other dialects allow. It takes `\x5f`. */
function withoutNeedlessEscapes(source: string): string {
  return source.replace(/\\(.)/gs, (escape, character: string) => {
    const isNeedless = /[ !"#%&',:;<=>@_`~-]/.test(character);
    return isNeedless ? `\\x${character.charCodeAt(0).toString(16)}` : escape;
  });
}

function compileAnew(pattern: string): RegExp | undefined {
  const { source, flags } = toEcmaScript(pattern);
  const unicode = tryRegExp(withoutNeedlessEscapes(source), `${flags}u`);
  if (unicode) return unicode;
  // Outside Unicode mode, `\p{L}` would compile and match the text "p{L}".
  if (/\\p\{/i.test(source)) return undefined;
  return tryRegExp(source, flags);
}

/** The expression for `pattern`, or `undefined` when it cannot be read. */
export function compilePattern(pattern: string): RegExp | undefined {
  if (!compiled.has(pattern)) compiled.set(pattern, compileAnew(pattern));
  return compiled.get(pattern);
}

/** A script is the only synchronous work that can be given a time limit. */
function makeTimedTest(): NonNullable<typeof timedTest> {
  const vm = process.getBuiltinModule("node:vm");
  const [script, context] = [new vm.Script("expression.test(text)"), vm.createContext({})];
  return (expression, text, timeout) => script.runInContext(Object.assign(context, { expression, text }), { timeout });
}

/** Without a repeated group or a back-reference, each repeat multiplies the work by at most the text's length. */
function isSurelyQuick(source: string, text: string): boolean {
  if (/\)[*+{]|\\[1-9k]/.test(source)) return false;
  const count = (pattern: RegExp): number => source.match(pattern)?.length ?? 0;
  const repeats = count(/[*+{]/g);
  const choices = count(/[?|]/g);
  // The search for where the match starts is one more repeat.
  const worstCase = (text.length + 1) ** (repeats + 1) * 2 ** choices;
  return worstCase < MAX_UNTIMED_STEPS;
}

/** Whether `pattern` is found in `text`; `undefined` when it cannot be read, or backtracks past the time limit. */
export function matchesPattern(pattern: string, text: string): boolean | undefined {
  const expression = compilePattern(pattern);
  if (!expression) return undefined;
  if (isSurelyQuick(expression.source, text)) return expression.test(text);
  timedTest ??= makeTimedTest();
  try {
    return timedTest(expression, text, slow.has(pattern) ? PATIENCE_MS.later : PATIENCE_MS.first);
  } catch {
    slow.add(pattern);
    return undefined;
  }
}
