/** The record of one test: what Terraform asked of the provider, and what that sent to the API. Nothing is masked yet. */
import { type ApiResponse, type Input, isError } from "../../api/call.ts";
import { type Json, tryParseJson } from "../../base/json.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Operation } from "../../model/http.ts";
import type { Value } from "../../model/value.ts";
import type { Exchange } from "./symptom.ts";

/** One call of the API. */
export interface Call {
  operation: Operation;
  input: Input;
  response: ApiResponse;
}

/** One read or apply of one object. */
export interface Entry {
  typeName: string;
  kind: "read" | "create" | "update" | "delete";
  prior: Value;
  /** Null for a read or a delete. */
  config: Value;
  /** What the provider answered with. */
  state: Value;
  diagnostics: Diagnostic[];
  calls: Call[];
}

/** Whether `call` may have changed something. */
export function isWrite({ operation }: Pick<Call, "operation">): boolean {
  return operation.method !== "GET";
}

/** The writes of `entry` that the API refused, if its last one is among them. */
export function refusedWrites({ calls }: Entry): Call[] {
  const writes = calls.filter(isWrite);
  const refused = writes.filter(({ response }) => isError(response.status));
  return refused.at(-1) === writes.at(-1) ? refused : [];
}

/** The body of `response` as JSON, or else as text. */
export function bodyOf(response: ApiResponse): Json | undefined {
  const text = response.text?.();
  if (text !== undefined) return text === "" ? undefined : tryParseJson(text) ?? text;
  try {
    return response.body();
  } catch {
    return response.fragment;
  }
}

/** `call` as a report has it, once it is masked. */
function exchangeOf({ operation: { method, path }, input, response }: Call): Exchange {
  const location = response.headers.get("location") ?? undefined;
  return {
    method,
    path,
    parameters: Object.fromEntries(input.parameters.map(({ name, value }) => [name, value])),
    request: input.body,
    status: response.status,
    // A user or a query in it may be credentials.
    location: location?.replace(/[?#].*/s, "").replace(/^(\w+:\/\/)[^/]*@/, "$1"),
    response: bodyOf(response),
  };
}

/** The exchanges of `entries`, in order. */
export function exchangesOf(entries: (Entry | undefined)[]): Exchange[] {
  return entries.flatMap((entry) => entry?.calls ?? []).map(exchangeOf);
}

/** Entries, oldest first. Terraform is run so that no two overlap. */
export class Journal {
  readonly entries: Entry[] = [];
  #open?: Call[];

  /** The calls of the entry that is under way. */
  get calls(): Call[] {
    return this.#open ?? [];
  }

  /** Runs `work`, whose calls are no part of the entry that is under way. */
  async unrecorded<Result>(work: () => Promise<Result>): Promise<Result> {
    const open = this.#open;
    this.#open = undefined;
    return await work().finally(() => this.#open = open);
  }

  /** Runs `work`, and records it with the calls that it made. */
  async record<Result extends Pick<Entry, "state" | "diagnostics">>(
    request: Pick<Entry, "typeName" | "kind" | "prior" | "config">,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const calls: Call[] = this.#open = [];
    const result = await work().finally(() => this.#open = undefined);
    this.entries.push({ ...request, state: result.state, diagnostics: result.diagnostics, calls });
    return result;
  }
}
