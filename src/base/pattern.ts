/** Regular expressions as documents write them: ECMAScript, often with a touch of Go or PCRE. */
import process from "node:process";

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

const slow = new Set<string>();

let timedTest: ((expression: RegExp, text: string, timeout: number) => boolean) | undefined;

function attempt(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** The expression for `pattern`, or `undefined` when it cannot be read. */
export function compilePattern(pattern: string): RegExp | undefined {
  if (!compiled.has(pattern)) {
    const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
    const source = pattern.slice(prefix.length)
      .replace(
        /\[:([a-z]+):\]/g,
        (whole, name: string) => Object.hasOwn(POSIX_CLASSES, name) ? POSIX_CLASSES[name] : whole,
      )
      .replace(/\\./gs, (escape) => ANCHORS[escape] ?? escape)
      .replaceAll("(?P<", "(?<");
    // Unicode mode refuses a needless escape such as `\_`, which other dialects allow.
    const tidy = source.replace(
      /\\(.)/gs,
      (escape, character: string) =>
        /[ !"#%&',:;<=>@_`~-]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
    );
    compiled.set(pattern, attempt(tidy, `${flags}u`) ?? (/\\p\{/i.test(source) ? undefined : attempt(source, flags)));
  }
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
  return (text.length + 1) ** (count(/[*+{]/g) + 1) * 2 ** count(/[?|]/g) < 1e7;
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
