/** Takes a successful response into the working state. */
import { type ApiResponse, CallError } from "../../api/call.ts";
import { JqError } from "../../base/jq.ts";
import { type Json, own } from "../../base/json.ts";
import { attributeAt } from "../../model/attribute.ts";
import type { Binding } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { memberAt, sameValue, type Value, withMember } from "../../model/value.ts";
import { callsSameObject, hasKey } from "../keys.ts";
import { type DecodeOptions, decodeResponse, ResponseMismatchError } from "../mapping/response.ts";
import type { ObservedObject } from "../observed.ts";
import type { WorkingState } from "./working_state.ts";

/** The first response of `step` that has a body. */
function firstBinding(step: Step): Binding | undefined {
  return Object.values(step.responses).find((binding) => binding !== null);
}

/** How to read a success of `step`. One that the document gives no body most likely looks like one that it does. */
function bindingFor(step: Step, status: number): Binding | undefined {
  return own(step.responses, String(status)) ?? step.responses["2XX"] ?? firstBinding(step);
}

/** Whether `observed` describes a child or a job: `step` is not the object's own, and returns another identifier. */
function describesAnother(step: Step, observed: ObservedObject, { entity, state }: WorkingState): boolean {
  const { type, keys = [], read = [] } = entity;
  if (read.length > 0 && callsSameObject(step, read[0])) return false;
  return keys.some(({ path }) => {
    if (!attributeAt(type, path)?.computed) return false;
    const known = memberAt(state, path);
    const returned = memberAt(observed as Value, path);
    return known !== null && returned !== null && !sameValue(known, returned);
  });
}

/** Takes the keys that are still missing from a response that cannot be used, so that a new object is not lost. */
function rescueKeys(binding: Binding, body: Json, working: WorkingState, options: DecodeOptions): void {
  let observed: Value;
  try {
    observed = decodeResponse(binding, body, { ...options, lenient: true }).observed as Value;
  } catch (error) {
    if (error instanceof ResponseMismatchError) return;
    throw error;
  }
  let found: Value = {};
  for (const key of working.entity.keys ?? []) {
    if (hasKey(working.state, key) || !hasKey(observed, key)) continue;
    found = withMember(found, key.path, memberAt(observed, key.path));
  }
  working.observe(found as ObservedObject);
}

/** `cause` as a `CallError` that describes `response`, when it is a fault of the response. */
function unusable(cause: unknown, response: ApiResponse): unknown {
  if (cause instanceof JqError) return new CallError(`${cause.message} ${response.describe()}`, { sent: true, cause });
  if (!(cause instanceof ResponseMismatchError)) return cause;
  const message = `The response is not as documented: ${cause.message}. ${response.describe()}`;
  return new CallError(message, { sent: true, cause });
}

/**
 * Takes `response`, a success of `step`, into `working`. Gives the wire paths of unions that hold no known variant.
 * Throws a `CallError` for a body that cannot be used.
 */
export function receive(step: Step, response: ApiResponse, working: WorkingState, options: DecodeOptions): string[] {
  const binding = bindingFor(step, response.status);
  if (!binding) {
    working.needsRead = true;
    return [];
  }
  if (options.partial && response.fragment !== undefined) rescueKeys(binding, response.fragment, working, options);

  // Where the document promises no body, a server may send "OK" or a page of HTML.
  const promisesBody = own(step.responses, String(response.status)) !== null;
  const isJson = /json/.test(response.headers.get("content-type") ?? "");
  const body = promisesBody || isJson ? response.body() : undefined;
  working.needsRead = true;
  if (body === undefined) {
    // After a write, a read can make up for the body. A read itself cannot do without.
    if (options.partial || !promisesBody) return [];
    throw new CallError(`The response has no body. ${response.describe()}`, { sent: true });
  }

  try {
    const { observed, unrecognised } = decodeResponse(binding, body, options);
    if (describesAnother(step, observed, working)) working.observeGaps(observed);
    else working.observe(observed);
    return unrecognised;
  } catch (cause) {
    if (cause instanceof JqError && options.partial) rescueKeys(binding, body, working, options);
    throw unusable(cause, response);
  }
}

/** What `json` says of the object if it has the form of a response to `read`; null if it has not. */
export function observedAsRead(read: Step, json: Json | undefined): Value {
  const binding = firstBinding(read);
  if (!binding || json === undefined) return null;
  try {
    return decodeResponse(binding, json, { partial: true, lenient: true, pick: () => undefined }).observed as Value;
  } catch (error) {
    if (error instanceof ResponseMismatchError) return null;
    throw error;
  }
}

/** Records that the part of the object which `step` reads is not there. */
export function receiveNothing(step: Step, working: WorkingState): void {
  const binding = firstBinding(step);
  if (!binding) return;
  const { kind } = binding.mapping;
  const emptyBody = kind === "single" || kind === "array" ? [] : {};
  const { observed } = decodeResponse(binding, emptyBody, { partial: false, lenient: true, pick: () => undefined });
  working.observeGaps(observed);
}
