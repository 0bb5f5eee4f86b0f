/** Sends the request of one step, made from the working state, and reads all the pages of its response. */
import type { ApiResponse, CallOptions, Input } from "../../api/call.ts";
import { readPages } from "../../api/paging.ts";
import { loadJqFor } from "../../base/jq.ts";
import type { Step } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { linedUp } from "../compare/align.ts";
import { encodeRequest } from "../mapping/request.ts";
import { withWriteOnly } from "../mapping/write_only.ts";
import { secretsIn } from "../secrets/find.ts";
import { atFirstPage, settingsIn } from "./call_values.ts";
import { type ClearingValue, withClearingValues } from "./clearing.ts";
import { withKeySpellings } from "./key_spellings.ts";
import { atLocatedKeys } from "./located_keys.ts";
import type { Entity, PhaseInputs } from "./phase.ts";
import type { WorkingState } from "./working_state.ts";

/** What a request is made from, where that is not the working state. */
export interface SendOptions {
  /** What the server has, which a PATCH is the difference from. Null when it has nothing. */
  prior?: Value;
  /** Where parameters come from, for an object that is not yet at its planned keys. */
  keys?: Value;
  /** Sent as if they were configured. */
  clearing?: ClearingValue[];
}

/** Whether `response` has a status which says that the object is not there. */
export function isMissing({ missingCodes = [] }: Entity, response: ApiResponse): boolean {
  return missingCodes.includes(response.status);
}

/** The response to `step`, of any status. Throws a `CallError` when there is none. */
export async function sendStep(
  step: Step,
  working: WorkingState,
  options: SendOptions & Pick<PhaseInputs, "client" | "signal">,
): Promise<ApiResponse> {
  const { entity, state } = working;
  const { type } = entity;
  const { client, signal, prior = state, keys = state, clearing = [] } = options;
  const config = withClearingValues(linedUp(type, working.inputs.config ?? null, state), clearing);
  await loadJqFor(step);

  const callOptions: CallOptions = {
    signal,
    secrets: [state, prior, config].flatMap((value) => secretsIn(type, value)),
    settings: settingsIn(type, state),
  };
  const call = (input: Input): Promise<ApiResponse> => client.call(step.operation, input, callOptions);

  const body = withWriteOnly(type, {
    value: atFirstPage(step, withClearingValues(state, clearing), config),
    prior,
    config,
  });
  const sendTo = (keys: Value): Promise<ApiResponse> => {
    const parameters = withWriteOnly(type, { value: atFirstPage(step, keys, config), prior: body.prior, config });
    const input = atLocatedKeys(step, encodeRequest(step, body, parameters.value), working.privateState.located);
    // Any GET may turn out to be paged by `Link` headers, which documents seldom declare.
    const mayHavePages = step.paging !== undefined || step.operation.method === "GET";
    return mayHavePages ? readPages(call, input, step) : call(input);
  };

  const response = await sendTo(keys);
  const spellings = working.privateState.addresses;
  if (!spellings || !isMissing(entity, response)) return response;
  const respelled = await sendTo(withKeySpellings(entity, keys, spellings));
  // The object is missing only if both responses are believed.
  return response.doubt && isMissing(entity, respelled) ? response : respelled;
}
