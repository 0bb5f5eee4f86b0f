/** References to other objects. The mock fills in what a client leaves out of one, and takes that for stale later. */
import { isJsonObject, type Json } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { BadRequest, type MockRequest } from "./http.ts";
import { type Hints, hintsIn, hintsOf, isReference } from "./mappings.ts";
import type { Schema } from "./schema.ts";

/** No user configures this, so a request that has it can only have it from a response. */
export const FILLED = "filled-in-by-mock";

/** Whether a server may choose any text for a property of `schema`. */
export function isFillable({ type, choices, keywords }: Schema): boolean {
  return type === "string" && !choices && keywords.format === undefined && keywords.pattern === undefined;
}

function hasStale(json: Json | undefined, hints: Hints): boolean {
  if (Array.isArray(json)) return json.some((item, index) => hasStale(item, hintsIn(hints, index)));
  if (!isJsonObject(json)) return false;
  if (isReference(hints) && Object.values(json).includes(FILLED)) return true;
  return Object.entries(json).some(([name, part]) => hasStale(part, hintsIn(hints, name)));
}

/** Throws a `BadRequest` when `request` looks another object up by a value that the mock filled in. */
export function checkReferences(step: Step, request: MockRequest): void {
  if (!hasStale(request.body, hintsOf([step.body]))) return;
  throw new BadRequest(`a reference has the stale value "${FILLED}", and finds no object`);
}
