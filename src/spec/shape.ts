/** Holding a project file to its JSON Schema. */
import { InputError } from "../model/diagnostic.ts";
import { type JsonSchema, violation } from "../model/json_schema.ts";
import type { Document } from "./parse.ts";
import { pointerKeys } from "./pointer.ts";

/** The value of `document`, which messages call `noun`. Throws an `InputError` where it does not fit `schema`. */
export function checked<T>(document: Document, schema: JsonSchema, noun: string): T {
  const wrong = violation(schema, document.value);
  if (!wrong) return document.value as T;
  const subject = wrong.pointer ? `In the ${noun}, ${pointerKeys(wrong.pointer).join(".")}` : `The ${noun}`;
  throw new InputError(`${subject} ${wrong.message}.`, { place: document.locate(wrong.pointer) });
}
