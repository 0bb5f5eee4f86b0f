/** The expressions between `{{` and `}}` in a Go template, such as `.Description | trimspace`. */
import { own } from "../../base/json.ts";
import { fenced, plain } from "./markdown.ts";

/** What a field, a function or a whole pipeline gives. */
export type Result = string | boolean;

/** What `.Name` and the like stand for. */
export type Fields = Record<string, Result>;

type TemplateFunction = (...args: string[]) => Result;

/** What the words of a pipeline can name. */
export interface Scope {
  fields: Fields;
  functions: Record<string, TemplateFunction>;
  /** In a branch that is not taken, a pipeline is checked and no function is called. */
  isLive: boolean;
}

/** The words that start an action other than a plain pipeline. */
export const KEYWORDS = ["if", "else", "end"];

/** A quoted string, a raw string, a punctuation mark, or a name. */
const WORD = /"(?:\\.|[^"\\])*"|`[^`]*`|[()|]|[^\s()|]+/g;

/** The words of an action's text. */
export function wordsOf(action: string): string[] {
  return action.match(WORD) ?? [];
}

function printf(format: string, ...args: string[]): string {
  return format.replace(/%.?/g, (verb) => {
    if (verb === "%%") return "%";
    const text = args.shift();
    if (verb !== "%s" || text === undefined) throw new Error("printf understands only %s, with one argument for each.");
    return text;
  });
}

/** The functions of tfplugindocs that are supported. `read` gives the text of an included file. */
export function templateFunctions(read: (path: string) => string): Scope["functions"] {
  return {
    codefile: (language, path) => fenced(language, read(path)),
    tffile: (path) => fenced("terraform", read(path)),
    plainmarkdown: plain,
    trimspace: (text) => text.trim(),
    prefixlines: (prefix, text) => text.split("\n").map((line) => prefix + line).join("\n"),
    lower: (text) => text.toLowerCase(),
    upper: (text) => text.toUpperCase(),
    title: (text) => text.toLowerCase().replace(/(?<![\p{L}\p{N}_'])\p{L}/gu, (letter) => letter.toUpperCase()),
    printf,
  };
}

function unknownWord(word: string, offered: string[]): Error {
  return new Error(`${word} is not understood here. Use one of ${offered.join(", ")}.`);
}

/** Takes a string, a field or a pipeline in parentheses off `words`. */
function takeOperand(words: string[], scope: Scope): Result {
  const word = words.shift() ?? "";
  if (word === "(") {
    const inner = takePipeline(words, scope);
    if (words.shift() !== ")") throw new Error("A ( is not closed.");
    return inner;
  }
  if (word.startsWith("`")) return word.slice(1, -1);
  if (word.startsWith('"')) return JSON.parse(word);
  if (!word.startsWith(".")) throw unknownWord(word, [...KEYWORDS, ...Object.keys(scope.functions)]);
  const value = own(scope.fields, word.slice(1));
  if (value === undefined) throw unknownWord(word, Object.keys(scope.fields).map((name) => `.${name}`));
  return value;
}

/** Takes operands off `words` up to the end of the command. */
function takeOperands(words: string[], scope: Scope): Result[] {
  const operands: Result[] = [];
  while (words.length > 0 && words[0] !== "|" && words[0] !== ")") operands.push(takeOperand(words, scope));
  return operands;
}

function wrongCount(subject: string, wanted: number, given: number): Error {
  return new Error(`${subject} takes ${wanted} value${wanted > 1 ? "s" : ""}, not ${given}.`);
}

/** Takes a function with its arguments, or a lone operand, off `words`. `piped` follows the written arguments. */
function takeCommand(words: string[], piped: Result[], scope: Scope): Result {
  const name = words[0] ?? "";
  const apply = own(scope.functions, name);
  if (apply) words.shift();
  const args = [...takeOperands(words, scope), ...piped];
  if (!apply) {
    if (args.length !== 1) throw wrongCount("This place", 1, args.length);
    return args[0];
  }
  const hasRightCount = apply === printf ? args.length >= apply.length : args.length === apply.length;
  if (!hasRightCount) throw wrongCount(name, apply.length, args.length);
  return scope.isLive ? apply(...args.map(String)) : false;
}

/** Takes commands joined by `|` off the front of `words`, and gives the result of the last. Throws an `Error`. */
export function takePipeline(words: string[], scope: Scope): Result {
  let result = takeCommand(words, [], scope);
  while (words[0] === "|") {
    words.shift();
    result = takeCommand(words, [result], scope);
  }
  return result;
}
