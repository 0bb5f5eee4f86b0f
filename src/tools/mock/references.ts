/** References to other objects. The mock fills in what a client leaves out of one, and takes that for stale later. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { type Attribute, isCollection, type Type } from "../../model/attribute.ts";
import type { Resource, Step } from "../../model/model.ts";
import { isValueObject, member, type Value, type ValueObject } from "../../model/value.ts";
import { referencesIn } from "../../provider/plan/plan_references.ts";
import { BadRequest, type MockRequest } from "./http.ts";
import { holdsReferences } from "./mappings.ts";

/** No user configures this, so a request that has it can only have it from a response. */
const FILLED = "filled-in-by-mock";

/** Whether a client may send `attribute`, and a server may choose any text for it. */
function isFillable({ type, optional, computed, readable, secret, default: fallback }: Attribute): boolean {
  if (!optional || !computed || !readable || secret || fallback !== undefined) return false;
  return type.kind === "string" && !type.format && !type.rules?.enum;
}

function filledValue(type: Type, value: Value, names: string[], places: ReadonlySet<string>): Value {
  if (isCollection(type)) {
    const fill = (item: Value): Value => filledValue(type.element, item, names, places);
    if (Array.isArray(value)) return value.map(fill);
    if (!isValueObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fill(item)]));
  }
  if (type.kind !== "object" || !isValueObject(value)) return value;
  const isReference = places.has(names.join("."));
  const object: ValueObject = { ...value };
  for (const attribute of type.attributes) {
    const { name } = attribute;
    const part = member(value, name);
    if (part !== null) object[name] = filledValue(attribute.type, part, [...names, name], places);
    else if (isReference && isFillable(attribute)) object[name] = FILLED;
  }
  return object;
}

/** `sent`, with a value for each text that its references leave out. */
export function withFilledReferences(resource: Resource, sent: ValueObject): ValueObject {
  const places = referencesIn(resource);
  return places.size === 0 ? sent : filledValue(resource.type, sent, [], places) as ValueObject;
}

function hasFilled(json: Json | undefined): boolean {
  if (Array.isArray(json) || isJsonObject(json)) return Object.values(json).some(hasFilled);
  return json === FILLED;
}

/** Throws a `BadRequest` when `request` looks another object up by a value that the mock filled in. */
export function checkReferences(step: Step, request: MockRequest): void {
  if (!holdsReferences(step) || !hasFilled(request.body)) return;
  throw new BadRequest(`a reference has the stale value "${FILLED}", and finds no object`);
}
