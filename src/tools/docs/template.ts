/** The part of Go's templates that tfplugindocs projects commonly use. What is inserted is never read as a template. */
import { messageOf } from "../../base/error.ts";
import { own } from "../../base/json.ts";
import { InputError } from "../../model/diagnostic.ts";
import { fenced, plain } from "./markdown.ts";

/** What `.Name` and the like stand for. */
export type Fields = Record<string, string | boolean>;

type Result = string | boolean;
type Functions = Record<string, (...args: string[]) => Result>;

const ACTION = /\{\{(-\s)?\s*(?:\/\*[^]*?\*\/\s*?|((?:"(?:\\.|[^"\\\n])*"|`[^`]*`|[^"`])*?))(\s-)?\}\}|\{\{/g;
const WORD = /"(?:\\.|[^"\\])*"|`[^`]*`|[()|]|[^\s()|]+/g;

function functions(read: (path: string) => string): Functions {
  return {
    codefile: (language, path) => fenced(language, read(path)),
    tffile: (path) => fenced("terraform", read(path)),
    plainmarkdown: plain,
    trimspace: (text) => text.trim(),
    prefixlines: (prefix, text) => text.split("\n").map((line) => prefix + line).join("\n"),
    lower: (text) => text.toLowerCase(),
    upper: (text) => text.toUpperCase(),
    title: (text) => text.toLowerCase().replace(/(?<![\p{L}\p{N}_'])\p{L}/gu, (letter) => letter.toUpperCase()),
    printf: (format, ...args) =>
      format.replace(/%.?/g, (verb) => {
        const text = verb === "%%" ? "%" : verb === "%s" ? args.shift() : undefined;
        if (text === undefined) throw new Error("printf understands only %s, with one argument for each.");
        return text;
      }),
  };
}

/** Takes one pipeline off `words`. In a branch that is not `live`, it is checked and nothing is called. */
function pipeline(words: string[], fields: Fields, known: Functions, live: boolean): Result {
  const operand = (word: string): Result => {
    if (word === "(") {
      const inner = pipeline(words, fields, known, live);
      if (words.shift() !== ")") throw new Error("A ( is not closed.");
      return inner;
    }
    if (word[0] === "`") return word.slice(1, -1);
    if (word[0] === '"') return JSON.parse(word);
    const value = word[0] === "." ? own(fields, word.slice(1)) : undefined;
    if (value !== undefined) return value;
    const offered = word[0] === "."
      ? Object.keys(fields).map((name) => `.${name}`)
      : ["if", "else", "end", ...Object.keys(known)];
    throw new Error(`${word} is not understood here. Use one of ${offered.join(", ")}.`);
  };
  let piped: Result[] = [];
  do {
    const name = words[0] ?? "";
    const call = own(known, name);
    if (call) words.shift();
    const args: Result[] = [];
    while (words.length && words[0] !== "|" && words[0] !== ")") args.push(operand(words.shift() ?? ""));
    args.push(...piped);
    const wanted = call?.length ?? 1;
    if (name === "printf" ? args.length < wanted : args.length !== wanted) {
      throw new Error(
        `${call ? name : "This place"} takes ${wanted} value${wanted > 1 ? "s" : ""}, not ${args.length}.`,
      );
    }
    piped = [call ? live && call(...args.map(String)) : args[0]];
  } while (words[0] === "|" && words.shift());
  return piped[0];
}

/** Fills in a template. `read` gives an included file, or throws. Any fault is an `InputError` with its place. */
export function render(
  { file, text }: { file: string; text: string },
  fields: Fields,
  read: (path: string) => string,
): string {
  const fault = (offset: number, message: string): InputError => {
    const before = text.slice(0, offset).split("\n");
    return new InputError(message, {
      place: { file, line: before.length, column: before[before.length - 1].length + 1 },
    });
  };
  const known = functions(read);
  const branches: { offset: number; taken: boolean; turned?: boolean }[] = [];
  let [output, end, trims] = ["", 0, false];
  for (const { 0: whole, 1: left, 2: action, 3: right, index: offset } of text.matchAll(ACTION)) {
    const live = branches.every(({ taken }) => taken);
    const literal = trims ? text.slice(end, offset).trimStart() : text.slice(end, offset);
    if (live) output += left ? literal.trimEnd() : literal;
    [end, trims] = [offset + whole.length, Boolean(right)];
    if (whole === "{{") throw fault(offset, "This {{ is not closed.");
    if (action === undefined) continue;
    const words: string[] = action.match(WORD) ?? [];
    const keyword = ["if", "else", "end"].includes(words[0]) ? words.shift() : undefined;
    try {
      if (keyword === "else" || keyword === "end") {
        const branch = branches.pop();
        if (!branch || keyword === "else" && branch.turned) throw new Error(`This ${keyword} has no if.`);
        if (keyword === "else") branches.push({ ...branch, taken: !branch.taken, turned: true });
      } else {
        const value = pipeline(words, fields, known, live);
        if (keyword) branches.push({ offset, taken: Boolean(value) });
        else if (live) output += value;
      }
      if (words.length) throw new Error(`${words[0]} is not understood here.`);
    } catch (error) {
      throw fault(offset, messageOf(error));
    }
  }
  if (branches.length) throw fault(branches[0].offset, "This if has no end.");
  return output + (trims ? text.slice(end).trimStart() : text.slice(end));
}
