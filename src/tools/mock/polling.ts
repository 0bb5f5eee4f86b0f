/** The mock's objects are ready at once, so that polling ends with its first call. */
import type { Json } from "../../base/json.ts";
import { compilePattern } from "../../base/pattern.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Step } from "../../model/model.ts";
import { pathTemplateOf } from "../../model/step.ts";
import type { Criterion } from "../../model/waiting.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { textsMatching } from "../sample/pattern.ts";
import { successOf } from "./document.ts";
import type { MockResponse } from "./http.ts";
import type { Route } from "./routes.ts";
import { declaredAt, hasPlace, type Schema } from "./schema.ts";

/**
 * `response`, meeting the success criteria of each step that polls the operation of `route`, as far as the document
 * lets it. For an object that `isDeleted`, those are the steps of the delete.
 */
export function markReady(response: MockResponse, route: Route, { isDeleted = false } = {}): MockResponse {
  const { schema } = successOf(route.endpoint, response.status);
  if (!schema || response.body === undefined) return response;
  const criteria = stepsOfSameOperation(route, isDeleted).flatMap(({ polling }) => polling?.success ?? []);
  const writes = [...route.resource?.create ?? [], ...route.resource?.update ?? []];
  const provisioning = writes.find((step) => step.provisioning)?.provisioning;
  if (provisioning && !isDeleted && valueAt(response.body, provisioning.pointer) !== undefined) {
    criteria.push({ pointer: provisioning.pointer, value: provisioning.succeeded[0] });
  }
  // Where two criteria test one place, the first should win, so it is written last.
  return { ...response, body: criteria.reduceRight((body, one) => meeting(one, schema, body), response.body) };
}

function stepsOfSameOperation({ step, resource }: Route, isDeleted: boolean): Step[] {
  const others = resource ? [...resource.create, ...resource.read, ...resource.update] : [];
  const steps = isDeleted ? resource?.delete ?? [] : [step, ...others];
  return steps.filter((other) =>
    other.operation.method === step.operation.method && pathTemplateOf(other) === pathTemplateOf(step)
  );
}

function meeting(criterion: Criterion, schema: Schema, body: Json): Json {
  const { pointer } = criterion;
  // Without a pointer it tests the status, which is a success already. A server sends nothing that it does not declare.
  if (!pointer || !hasPlace(schema, pointer)) return body;
  const isInArray = pointer.some((_, index) => Array.isArray(valueAt(body, pointer.slice(0, index))));
  const value = valueMeeting(criterion, declaredAt([schema], pointer));
  return value === undefined || isInArray ? body : withValueAt(body, pointer, value);
}

/** A value of one of `schemas` that meets `criterion`. */
function valueMeeting({ pattern, value = null, negated = false }: Criterion, schemas: Schema[]): Json | undefined {
  if (schemas.length > 0 && schemas.every(({ choices }) => choices)) {
    const meets = (choice: Json): boolean =>
      pattern === undefined ? String(choice).toLowerCase() === String(value).toLowerCase() : matches(pattern, choice);
    return schemas.flatMap(({ choices = [] }) => choices).find((choice) => meets(choice) !== negated);
  }
  // A negated criterion names a value to avoid, and a sample is unlikely to be that one.
  if (negated) return undefined;
  return pattern === undefined ? value : textsMatching(pattern).next().value;
}

function matches(pattern: string, value: Json): boolean {
  return compilePattern(pattern)?.test(String(value)) ?? false;
}
