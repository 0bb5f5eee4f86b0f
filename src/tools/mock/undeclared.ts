/** A property that the document lacks, on objects whose updates have to send such properties back. */
import { isJsonObject } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { ReadMergeWrite } from "../../model/habits.ts";
import type { Mapping } from "../../model/mapping.ts";
import type { Resource, Step } from "../../model/model.ts";
import { withValueAt } from "../../provider/habits/request.ts";
import { type MockRequest, type MockResponse, Refusal, UNPROCESSABLE } from "./http.ts";
import { withoutValueAt } from "./json_edit.ts";
import { mappingAt } from "./mappings.ts";
import type { Route } from "./routes.ts";

const NAME = "mock_undeclared";
const VALUE = "send this back";

/** Whether an object of `mapping` can have a property that belongs to no attribute. */
function isClosed(mapping: Mapping | undefined): boolean {
  if (mapping?.jq !== undefined) return false;
  if (mapping?.kind === "union") return mapping.variants.every((variant) => isClosed(variant.mapping));
  return mapping?.kind === "object" && !mapping.rest;
}

/** The habit of `step`, where the objects of `resource` can hold the property. XML has no form for it. */
function habitOf({ read: [read] }: Resource, { readMergeWrite, operation }: Step): ReadMergeWrite | undefined {
  if (!readMergeWrite || operation.xml || read.operation.xml) return undefined;
  const shown = Object.values(read.responses).find(Boolean);
  return shown && isClosed(mappingAt(shown.mapping, readMergeWrite.read)) ? readMergeWrite : undefined;
}

/** `response`, with the property if `route` is the read that updates start from. */
export function withUndeclared(response: MockResponse, { resource, step }: Route): MockResponse {
  if (!resource || step !== resource.read[0]) return response;
  const habit = resource.update.map((update) => habitOf(resource, update)).find(Boolean);
  if (!habit || !isJsonObject(valueAt(response.body, habit.read))) return response;
  return { ...response, body: withValueAt(response.body, [...habit.read, NAME], VALUE) };
}

/**
 * `request` without the property, which the document would not allow. Throws a `Refusal` when it would wipe the
 * property: a real server would say nothing, and no test would see it.
 */
export function withoutUndeclared(resource: Resource, step: Step, request: MockRequest): MockRequest {
  const habit = habitOf(resource, step);
  if (!habit) return request;
  const pointer = [...habit.written, NAME];
  if (valueAt(request.body, pointer) === VALUE) return { ...request, body: withoutValueAt(request.body!, pointer) };
  throw new Refusal(UNPROCESSABLE, `The update would wipe ${NAME}, which a read returns and the document lacks.`);
}
