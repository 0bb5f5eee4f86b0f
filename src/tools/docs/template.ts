/** The part of Go's templates that tfplugindocs projects commonly use. What is inserted is never read as a template. */
import { messageOf } from "../../base/error.ts";
import { InputError } from "../../model/diagnostic.ts";
import { type Fields, KEYWORDS, type Scope, takePipeline, templateFunctions, wordsOf } from "./pipeline.ts";

/** A template's text, and its file for errors. */
export interface Template {
  file: string;
  text: string;
}

const COMMENT = /\/\*[^]*?\*\/\s*?/.source;

/** The text of an action. A `}}` inside a quoted or raw string does not end it. */
const BODY = /(?:"(?:\\.|[^"\\\n])*"|`[^`]*`|[^"`])*?/.source;

/** `{{- BODY -}}` with optional dashes, or a comment in its place, or else a `{{` that nothing closes. */
const ACTION = new RegExp(String.raw`\{\{(-\s)?\s*(?:${COMMENT}|(${BODY}))(\s-)?\}\}|\{\{`, "g");

/** An `if` whose `end` is still to come. */
interface Branch {
  offset: number;
  isTaken: boolean;
  isElse: boolean;
}

function faultAt({ file, text }: Template, offset: number, message: string): InputError {
  const lines = text.slice(0, offset).split("\n");
  const column = lines[lines.length - 1].length + 1;
  return new InputError(message, { place: { file, line: lines.length, column } });
}

/** Runs the action at `offset`, which may open or close one of `branches`, and gives the text that it inserts. */
function runAction(action: string, offset: number, branches: Branch[], scope: Scope): string {
  const words = wordsOf(action);
  const keyword = KEYWORDS.includes(words[0]) ? words.shift() : undefined;
  let inserted = "";
  if (keyword === "if") {
    branches.push({ offset, isTaken: Boolean(takePipeline(words, scope)), isElse: false });
  } else if (keyword === "else") {
    const branch = branches.pop();
    if (!branch || branch.isElse) throw new Error("This else has no if.");
    branches.push({ ...branch, isTaken: !branch.isTaken, isElse: true });
  } else if (keyword === "end") {
    const branch = branches.pop();
    if (!branch) throw new Error("This end has no if.");
  } else {
    inserted = String(takePipeline(words, scope));
  }
  if (words.length > 0) throw new Error(`${words[0]} is not understood here.`);
  return inserted;
}

/** Fills in a template. `read` gives an included file, or throws. Any fault is an `InputError` with its place. */
export function render(template: Template, fields: Fields, read: (path: string) => string): string {
  const { text } = template;
  const functions = templateFunctions(read);
  const branches: Branch[] = [];
  let output = "";
  let position = 0;
  let trimsNext = false;
  const textUpTo = (end: number): string => {
    const literal = text.slice(position, end);
    return trimsNext ? literal.trimStart() : literal;
  };

  for (const match of text.matchAll(ACTION)) {
    const [whole, leftDash, action, rightDash] = match;
    const offset = match.index;
    if (whole === "{{") throw faultAt(template, offset, "This {{ is not closed.");
    const isLive = branches.every(({ isTaken }) => isTaken);
    if (isLive) output += leftDash ? textUpTo(offset).trimEnd() : textUpTo(offset);
    position = offset + whole.length;
    trimsNext = Boolean(rightDash);
    const isComment = action === undefined;
    if (isComment) continue;
    try {
      const inserted = runAction(action, offset, branches, { fields, functions, isLive });
      if (isLive) output += inserted;
    } catch (error) {
      throw faultAt(template, offset, messageOf(error));
    }
  }
  if (branches.length > 0) throw faultAt(template, branches[0].offset, "This if has no end.");
  return output + textUpTo(text.length);
}
