/** How one step becomes several calls: by paging and by polling. */
import { isJsonObject, type Json, own } from "../base/json.ts";
import type { Parameter } from "./serialisation.ts";

/** A place in a body: a property name or an index at each step. A negative index counts from the end. */
export type JsonSteps = (string | number)[];

/** A parameter, or a top-level property of the request body. */
export interface PageInput {
  name: string;
  in: Parameter["in"] | "body";
  /** The API takes it as a string, even when it counts. */
  text?: boolean;
}

/** How to get from one page to the next. */
export interface Paging {
  kind: "page" | "offset" | "cursor" | "url";
  /** Carries the page number, the offset or the cursor. */
  position?: PageInput;
  limit?: PageInput;
  results?: JsonSteps;
  numPages?: JsonSteps;
  /** The next cursor or URL. */
  next?: JsonSteps;
}

/** A test of one response. */
export interface Criterion {
  /** The part of the body that is tested. The status is tested when it is absent. */
  pointer?: string[];
  /** Must be found in the text of that part. Without it, the part must equal `value`. */
  pattern?: string;
  value?: Json;
  negated?: boolean;
}

/** When to stop repeating a call. A list of criteria holds when it has entries and all of them hold. */
export interface Polling {
  name: string;
  delaySeconds: number;
  intervalSeconds: number;
  limitCount: number;
  success: Criterion[];
  failure: Criterion[];
}

/** What `json` has at `steps`. A string of digits also indexes an array, as in a JSON pointer. */
export function jsonAt(json: Json | undefined, steps: JsonSteps): Json | undefined {
  return steps.reduce<Json | undefined>((at, step) => {
    if (!Array.isArray(at)) return isJsonObject(at) && typeof step === "string" ? own(at, step) : undefined;
    return typeof step === "number" || /^\d+$/.test(step) ? at.at(Number(step)) : undefined;
  }, json);
}
