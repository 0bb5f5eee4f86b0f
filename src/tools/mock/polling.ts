/** The mock's objects are ready at once, so that polling ends with its first call. */
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { valueAt } from "../../base/pointer.ts";
import type { Step } from "../../model/model.ts";
import type { Criterion } from "../../model/waiting.ts";
import { pathTemplateOf } from "../../provider/keys.ts";
import { textsMatching } from "../sample/pattern.ts";
import type { Route } from "./routes.ts";

/**
 * Changes `body` to meet the success criteria of each step that polls the operation of `route`. For an object that
 * `isDeleted`, those are the steps of the delete.
 */
export function markReady(body: Json, route: Route, { isDeleted = false } = {}): void {
  const criteria = stepsOfSameOperation(route, isDeleted).flatMap(({ polling }) => polling?.success ?? []);
  const writes = [...route.resource?.create ?? [], ...route.resource?.update ?? []];
  const provisioning = writes.find((step) => step.provisioning)?.provisioning;
  if (provisioning && !isDeleted && valueAt(body, provisioning.pointer) !== undefined) {
    meet({ pointer: provisioning.pointer, value: provisioning.succeeded[0] }, body);
  }
  // Where two criteria test one place, the first should win, so it is written last.
  for (const criterion of criteria.reverse()) meet(criterion, body);
}

function stepsOfSameOperation({ step, resource }: Route, isDeleted: boolean): Step[] {
  const others = resource ? [...resource.create, ...resource.read, ...resource.update] : [];
  const steps = isDeleted ? resource?.delete ?? [] : [step, ...others];
  return steps.filter((other) =>
    other.operation.method === step.operation.method && pathTemplateOf(other) === pathTemplateOf(step)
  );
}

function meet(criterion: Criterion, body: Json): void {
  const { pointer, negated } = criterion;
  // It tests the status, which is a success already.
  if (!pointer) return;
  const holder = ensureObjectAt(body, pointer.slice(0, -1));
  // A negated criterion names a value to avoid, and a sample is unlikely to be that one.
  if (!holder || negated) return;
  holder[pointer[pointer.length - 1]] = valueMeeting(criterion);
}

function valueMeeting({ pattern, value }: Criterion): Json {
  if (pattern === undefined) return value ?? null;
  const [text] = textsMatching(pattern);
  return text ?? null;
}

/** The object that `keys` lead to, made if it is missing. `undefined` when something else is in the way. */
function ensureObjectAt(root: Json, keys: string[]): JsonObject | undefined {
  let current = root;
  for (const key of keys) {
    if (!isJsonObject(current)) return undefined;
    current[key] ??= {};
    current = current[key];
  }
  return isJsonObject(current) ? current : undefined;
}
