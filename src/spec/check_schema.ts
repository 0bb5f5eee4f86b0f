/** Holding a project file to its JSON Schema. */
import { type JsonSchema, violation } from "../base/json_schema.ts";
import { pointerKeys } from "../base/pointer.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Document } from "./parse.ts";

/** The value of `document`, which messages call `noun`. Throws an `InputError` where it does not fit `schema`. */
export function checked<T>(document: Document, schema: JsonSchema, noun: string): T {
  const wrong = violation(schema, document.value);
  if (!wrong) return document.value as T;
  const subject = wrong.pointer ? `In the ${noun}, ${pointerKeys(wrong.pointer).join(".")}` : `The ${noun}`;
  throw new InputError(`${subject} ${wrong.message}.`, { place: document.locate(wrong.pointer) });
}
