/** Sends the request of one step, made from the working state, and reads all the pages of its response. */
import type { ApiResponse, CallOptions, Input } from "../../api/call.ts";
import { readPages } from "../../api/paging.ts";
import { loadJqFor } from "../../base/jq.ts";
import type { Operation } from "../../model/http.ts";
import type { Step } from "../../model/model.ts";
import { rootFields } from "../../model/step.ts";
import type { Value } from "../../model/value.ts";
import { linedUp } from "../compare/align.ts";
import { type Held, withHabits } from "../habits/request.ts";
import { withServerKeys } from "../mapping/map_keys.ts";
import { encodeBody, type EncodeOptions, encodeRequest, type Source } from "../mapping/request.ts";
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
  held?: Held;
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

/** What a call is made with. */
type CallInputs = SendOptions & Pick<PhaseInputs, "client" | "signal">;

/** Makes calls about the object of `working`, with its settings, and with its secrets masked. */
export function callerFor(
  { entity: { type }, state, inputs }: WorkingState,
  { client, signal, prior = state }: CallInputs,
): (operation: Operation, input: Input) => Promise<ApiResponse> {
  const config = linedUp(type, inputs.config ?? null, state);
  const callOptions: CallOptions = {
    signal,
    secrets: [state, prior, config].flatMap((value) => secretsIn(type, value)),
    settings: settingsIn(type, state),
  };
  return (operation, input) => client.call(operation, input, callOptions);
}

/** The input of `step` for the object at `options.keys`. Its jq programs must be loaded. */
export function inputOf(step: Step, working: WorkingState, options: SendOptions): Input {
  const { entity: { type }, state, inputs } = working;
  const { keys = state, held = {} } = options;
  const config = linedUp(type, inputs.config ?? null, state);
  const body = bodySource(step, working, options);
  const parameters = withWriteOnly(type, { value: atFirstPage(step, keys, config), prior: body.prior, config });
  const encoded = encodeRequest(step, body, parameters.value, {
    ...options,
    keysInBody: keysInBody(working.entity, step),
  });
  // Every step of a create writes all that it has.
  const before = inputs.prior === undefined ? null : body.prior;
  const bodyBefore = (): Input["body"] => encodeBody(step, { ...body, value: before, prior: null }, {}).body;
  return atLocatedKeys(step, withHabits(step, encoded, held, bodyBefore), working.privateState.located);
}

/** The response to `step`, of any status. Throws a `CallError` when there is none. */
export async function sendStep(step: Step, working: WorkingState, options: CallInputs): Promise<ApiResponse> {
  const { entity, state } = working;
  const { keys = state } = options;
  await loadJqFor(step);

  const caller = callerFor(working, options);
  const call = (input: Input): Promise<ApiResponse> => caller(step.operation, input);
  const sendTo = (keys: Value): Promise<ApiResponse> => {
    const input = inputOf(step, working, { ...options, keys });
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
