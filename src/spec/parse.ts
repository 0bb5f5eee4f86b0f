/** Bytes of YAML or JSON to a value that remembers where it was written. */
import { isJsonObject, type Json } from "../base/json.ts";
import { isNumeric } from "../base/number.ts";
import { pointerKeys, valueAt } from "../base/pointer.ts";
import { InputError, type Place, type Problem } from "../model/diagnostic.ts";
import { decode } from "./decode.ts";
import { outlineJson, readJson, valueOffset, wordAt } from "./json.ts";
import { MAX_ENTRIES } from "./limits.ts";
import type { Outline, SourceText } from "./text.ts";
import { outlineYaml, readYaml } from "./yaml.ts";

/**
 * A value that knows its origin. Whatever rewrites a document returns a new one, whose `locate` maps each pointer
 * back to the document that it came from. Objects may be shared within `value`, so a rewrite copies what it changes.
 */
export interface Document {
  value: Json;
  /** Where the value at `pointer` was written; failing that, its nearest ancestor. */
  locate(pointer: string): Place;
}

/** Versions, where `1.10` is not `1.1`. */
const TEXTUAL = ["/openapi", "/swagger", "/overlay", "/info/version", "/terraform/version"];

/**
 * Parses a file that messages call `file`. The content decides between JSON and YAML. Warnings are added to `problems`.
 * Throws an `InputError` with line and column.
 */
export function parseDocument(file: string, bytes: Uint8Array, problems: Problem[]): Document {
  const source = decode(file, bytes);
  const bracketed = /^\s*[{[]/.test(source.text);
  checkEntries(source, bracketed ? /[,[{]/g : /[,[{\n]/g);
  const json = bracketed ? readJson(source, problems) : undefined;
  // YAML would accept much broken JSON, and give it another meaning.
  if (json === undefined && bracketed && /\.json$/i.test(file)) outlineJson(source);
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(source.text)) {
    throw new InputError("This is a web page or XML, not YAML or JSON.", {
      place: source.place(0),
      fix: "Use the address of the raw document.",
    });
  }
  let outline: Outline | undefined;
  function offsetOf(pointer: string): number {
    outline ??= json === undefined ? outlineYaml(source) : outlineJson(source);
    return nearest(outline, pointer).offset;
  }
  if (json !== undefined) keepVersionText(json, source, offsetOf);
  return {
    value: json ?? readYaml(source, problems, TEXTUAL),
    locate: (pointer) => ({ ...source.place(offsetOf(pointer)), pointer }),
  };
}

function checkEntries({ file, text }: SourceText, marks: RegExp): void {
  if (text.length <= MAX_ENTRIES) return;
  for (let count = 1; marks.test(text); count++) {
    if (count <= MAX_ENTRIES) continue;
    throw new InputError(`The file has more than the limit of ${MAX_ENTRIES.toLocaleString("en")} entries.`, {
      place: { file },
      fix: "Split it into files joined by $ref.",
    });
  }
}

function nearest(outline: Outline, pointer: string): Outline {
  for (const key of pointerKeys(pointer)) {
    const member = outline.members?.get(key);
    if (!member) break;
    outline = member;
  }
  return outline;
}

function keepVersionText(json: Json, { text }: SourceText, offsetOf: (pointer: string) => number): void {
  for (const pointer of TEXTUAL) {
    const keys = pointerKeys(pointer);
    const key = keys.pop()!;
    const parent = valueAt(json, keys);
    if (isJsonObject(parent) && isNumeric(parent[key])) {
      parent[key] = wordAt(text, valueOffset(text, offsetOf(pointer))) ?? parent[key];
    }
  }
}
