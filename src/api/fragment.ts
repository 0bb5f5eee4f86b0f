/** Reads as much as can be read of JSON that was cut off, or is nested too deep. */
import { DEEPEST_JSON, isTooDeepJson, type Json, tryParseJson } from "../base/json.ts";

/** The index of the quote that closes the string which opens at `start`, or one past the text. */
function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === "\\" ? 2 : 1;
  return index;
}

/**
 * The values that `text` holds in full, in their places. One that may have gone on, such as `12`, is left out.
 *
 * @example
 * parseFragment('{"id":"a","size":12') // { id: "a" }
 */
export function parseFragment(text: string): Json | undefined {
  /** The brackets that would close what is open, the innermost last. */
  const closers: string[] = [];
  /** Where the last whole value ends, and the brackets that were open there. */
  let whole = { end: 0, closing: "" };
  const endValueAt = (end: number): void => {
    whole = { end, closing: closers.toReversed().join("") };
  };
  for (let index = 0; index < text.length; index++) {
    switch (text[index]) {
      case '"':
        index = endOfString(text, index);
        break;
      case "{":
        closers.push("}");
        break;
      case "[":
        closers.push("]");
        break;
      case "}":
      case "]":
        closers.pop();
        endValueAt(index + 1);
        break;
      case ",":
        endValueAt(index);
        break;
    }
  }
  return tryParseJson(text.slice(0, whole.end) + whole.closing);
}

/** The JSON in `text` with null for each part that lies too deep; `undefined` unless it is JSON with such a part. */
export function parseShallowPart(text: string): Json | undefined {
  if (!isTooDeepJson(text)) return undefined;
  const kept: string[] = [];
  let start = 0;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      index = endOfString(text, index);
    } else if (character === "{" || character === "[") {
      if (depth === DEEPEST_JSON) kept.push(text.slice(start, index), "null");
      depth++;
    } else if (character === "}" || character === "]") {
      depth--;
      if (depth === DEEPEST_JSON) start = index + 1;
    }
  }
  return tryParseJson(kept.join("") + text.slice(start));
}
