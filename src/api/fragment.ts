/** Reads JSON that was cut off. */
import { type Json, tryParseJson } from "../base/json.ts";

/** The values that `text` holds in full, in their places. One that may have gone on, such as `12`, is left out. */
export function parseFragment(text: string): Json | undefined {
  const closers: string[] = [];
  let [end, tail, inString] = [0, "", false];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (inString && character === "\\") index++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === "{" || character === "[") closers.push(character === "{" ? "}" : "]");
    else if (",]}".includes(character)) {
      if (character !== ",") closers.pop();
      end = character === "," ? index : index + 1;
      tail = closers.toReversed().join("");
    }
  }
  return tryParseJson(text.slice(0, end) + tail);
}
