/** A cure: what to say in the document of one resource, so that one symptom ends. */
import { canonicalJson, type Json, type JsonObject } from "../../base/json.ts";
import { annotationKey, type AnnotationName } from "../../compile/annotation_schemas.ts";
import type { Symptom } from "../test/symptom.ts";

/** Keywords for a schema, a parameter or an operation of the resource. Paths are attribute names from the root. */
export type Change =
  /** For the attribute, wherever the requests of the create or the update, or any request or response, have it. */
  | { on: "attribute"; path: string[]; in: "create" | "update" | "requests" | "responses"; keywords: JsonObject }
  /** The body of the update requires the attribute, so that every update sends it. */
  | { on: "required list"; path: string[] }
  | { on: "operation"; phase: "read" | "update"; keywords: JsonObject }
  /** The path parameters that `from` fills are filled from `to`, which an update may be able to rename. */
  | { on: "key"; from: string[]; to: string[]; isRenamable: boolean; isOfUpdate: boolean };

/** One way to end a symptom. */
export interface Remedy {
  name:
    | "key"
    | "replacement"
    | "required"
    | "always sent"
    | "merges"
    | "replaces"
    | "nullable"
    | "set"
    | "missing code"
    | "never read back"
    | "read-only";
  /** A clause that says what holds once it is applied, such as "a change to colour replaces the object". */
  effect: string;
  changes: Change[];
}

/** A remedy with its evidence. */
export interface Cure extends Remedy {
  symptom: Symptom;
}

/** The remedies for a symptom, likeliest first, or a sentence that says why none fits. */
export type Remedies = Remedy[] | string;

/** The keywords that give the annotation `name`. */
export function annotation(name: AnnotationName, value: Json): JsonObject {
  return { [annotationKey(name)]: value };
}

/** The same for a symptom in any run, whatever values the run made up. */
export function symptomId({ typeName, kind, path }: Symptom): string {
  return canonicalJson([typeName, kind, path]);
}

/** The same for a cure in any run. */
export function cureId({ symptom, changes }: Cure): string {
  return symptomId(symptom) + canonicalJson(changes);
}
