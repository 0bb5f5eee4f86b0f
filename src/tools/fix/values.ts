/** Finding values in the JSON of an exchange. */
import { isSuccess as isSuccessStatus } from "../../api/call.ts";
import { isJsonObject, type Json } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import type { Binding, Mapping } from "../../model/mapping.ts";
import type { Resource, Step } from "../../model/model.ts";
import type { Exchange, Symptom } from "../test/symptom.ts";

/** The strings, numbers and booleans in `value`, at any depth. */
export function scalarsIn(value: Json | undefined): Json[] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value) || isJsonObject(value)) return Object.values(value).flatMap(scalarsIn);
  return [value];
}

/** A string or a number as a URL has it. */
export function textOf(value: Json | undefined): string | undefined {
  if (typeof value === "string") return value === "" ? undefined : value;
  return isNumeric(value) ? numberText(value) : undefined;
}

/** Whether `exchange` is a call of `step`. */
export function isCallOf({ operation }: Step, { method, path }: Exchange): boolean {
  return operation.method === method && operation.path === path;
}

/** Whether the server accepted the request. */
export function isSuccess({ status }: Exchange): boolean {
  return isSuccessStatus(status);
}

function valuesUnder(mapping: Mapping, json: Json): [string, Json][] {
  if (mapping.kind === "single") return Array.isArray(json) ? valuesUnder(mapping.items, json[0] ?? null) : [];
  if (mapping.kind !== "object" || !isJsonObject(json)) return [];
  return mapping.fields.flatMap((field) => rootValues(field, json[field.wire]));
}

/** The values that a body has for root attributes, by their names, through any envelope. */
export function rootValues(binding: Binding | null | undefined, json: Json | undefined): [string, Json][] {
  if (!binding || binding.path || json === undefined) return [];
  return binding.attribute === undefined ? valuesUnder(binding.mapping, json) : [[binding.attribute, json]];
}

/** The values of root attributes in the response of `exchange`, which is a call of `step`. */
export function returnedValues({ responses }: Step, { status, response }: Exchange): [string, Json][] {
  return rootValues(responses[status] ?? Object.values(responses).find(Boolean), response);
}

/** `symptom`, with the values that its exchanges have for a root attribute if it names none itself. */
export function withValues(symptom: Symptom, { create, update, read }: Resource): Symptom {
  const { path, sent, shown, exchanges } = symptom;
  if (path.length !== 1 || sent !== undefined || shown !== undefined) return symptom;
  const lastIn = (steps: Step[], valuesOf: (step: Step, call: Exchange) => [string, Json][]): Json | undefined => {
    const calls = exchanges.flatMap((call) =>
      steps.filter((step) => isCallOf(step, call)).map((step) => ({ step, call }))
    );
    return new Map(calls.flatMap(({ step, call }) => valuesOf(step, call))).get(path[0]);
  };
  return {
    ...symptom,
    sent: lastIn([...create, ...update], (step, { request }) => rootValues(step.body, request)),
    // The first item of a list may be another object.
    shown: lastIn(read.filter(({ item }) => !item || item.isEnvelope), returnedValues),
  };
}
