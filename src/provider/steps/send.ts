/** Sends the request of one step, made from the working state, and reads all the pages of its response. */
import type { ApiResponse, CallOptions, Input } from "../../api/call.ts";
import { readPages } from "../../api/paging.ts";
import { loadJqFor } from "../../base/jq.ts";
import type { Step } from "../../model/model.ts";
import { rootFields } from "../../model/step.ts";
import type { Value } from "../../model/value.ts";
import { linedUp } from "../compare/align.ts";
import { withServerKeys } from "../mapping/map_keys.ts";
import { type EncodeOptions, encodeRequest, type Source } from "../mapping/request.ts";
import { withWriteOnly } from "../mapping/write_only.ts";
import { secretsIn } from "../secrets/find.ts";
import { atFirstPage, settingsIn } from "./call_values.ts";
import { withKeySpellings } from "./key_spellings.ts";
import { atLocatedKeys } from "./located_keys.ts";
import type { Entity, PhaseInputs } from "./phase.ts";
import type { WorkingState } from "./working_state.ts";

/** What a request is made from, where that is not the working state. */
export interface SendOptions extends EncodeOptions {
  /** What the server has, which a PATCH is the difference from. Null when it has nothing. */
  prior?: Value;
  /** Where parameters come from, for an object that is not yet at its planned keys. */
  keys?: Value;
  /** What the body is made from. */
  value?: Value;
}

/** The values that the body of `step` is made from. */
export function bodySource(step: Step, { entity, state, inputs }: WorkingState, options: SendOptions): Source {
  const { type } = entity;
  const { prior = state, value = state } = options;
  const config = linedUp(type, inputs.config ?? null, state);
  const source = withWriteOnly(type, { value: atFirstPage(step, value, config), prior, config });
  const spelled = (part: Value): Value => withServerKeys(type, part, inputs.privateState?.notes);
  return { value: spelled(source.value), prior: spelled(source.prior), config: spelled(source.config) };
}

/** The root attributes by which a read or a delete finds the object, and which the URL of `step` lacks. */
function keysInBody({ keys = [], delete: remove = [] }: Entity, step: Step): string[] {
  const inUrl = ({ parameters }: Step): string[] => parameters.flatMap(rootFields).map(({ path }) => path.join("."));
  const addressing = [...keys.map(({ name }) => name), ...remove.flatMap(inUrl)];
  return addressing.filter((name) => !inUrl(step).includes(name));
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
  const { client, signal, prior = state, keys = state } = options;
  const config = linedUp(type, working.inputs.config ?? null, state);
  await loadJqFor(step);

  const callOptions: CallOptions = {
    signal,
    secrets: [state, prior, config].flatMap((value) => secretsIn(type, value)),
    settings: settingsIn(type, state),
  };
  const call = (input: Input): Promise<ApiResponse> => client.call(step.operation, input, callOptions);

  const body = bodySource(step, working, options);
  const sendTo = (keys: Value): Promise<ApiResponse> => {
    const parameters = withWriteOnly(type, { value: atFirstPage(step, keys, config), prior: body.prior, config });
    const encoded = encodeRequest(step, body, parameters.value, { ...options, keysInBody: keysInBody(entity, step) });
    const input = atLocatedKeys(step, encoded, working.privateState.located);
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
