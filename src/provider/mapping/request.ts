/** Writes values as the input of a request, through its mappings. Pure. */
import type { Input } from "../../api/call.ts";
import type { Json } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import type { Dialects } from "../state/private_state.ts";
import { type Assumption, bodyPolicy } from "./dialect.ts";
import { type Context, encodeField } from "./encode.ts";
import type { Source } from "./source.ts";

export type { Source };

/** What an update knows beyond its values. */
export interface EncodeOptions extends Pick<Context, "isRepeat" | "keysInBody" | "mayOmitList" | "dropsFilled"> {
  dialects?: Dialects;
}

/** The body of a request, and what it assumes of the server. */
export interface EncodedBody {
  body: Json | undefined;
  assumptions: Assumption[];
}

/**
 * The input of `step`. Its parameters are made from `parameterValues`, which defaults to the values of the body.
 * Throws a `JqError`.
 *
 * @example A PATCH after the nullable `note` was removed from the configuration
 * ```ts ignore
 * encodeRequest(patch, { value: { name: "a" }, prior: { name: "a", note: "x" }, config: { name: "a" } }).body;
 * // { name: "a", note: null }
 * ```
 */
export function encodeRequest(
  step: Step,
  source: Source,
  parameterValues: Value = source.value,
  options: EncodeOptions = {},
): Input {
  return {
    parameters: encodeParameters(step, { ...source, value: parameterValues }, options),
    body: encodeBody(step, source, options).body,
  };
}

function encodeParameters(step: Step, root: Source, { isRepeat }: EncodeOptions): Input["parameters"] {
  const context: Context = { root, isRepeat, mode: "replace", omitUnchanged: "none", dialects: {}, assumptions: [] };
  return step.parameters.flatMap((parameter) => {
    const value = encodeField(parameter, root, context);
    if (value === undefined || value === null) return [];
    return [{ name: parameter.wire, in: parameter.in, value }];
  });
}

/** The body of `step`. Throws a `JqError`. */
export function encodeBody(step: Step, root: Source, options: EncodeOptions): EncodedBody {
  const { dialects = {}, isRepeat, keysInBody, mayOmitList, dropsFilled } = options;
  if (!step.body) return { body: undefined, assumptions: [] };
  // An API that declares a body expects an object, even an empty one, unless the method has no use for a body.
  const required = step.body.required || !["GET", "DELETE"].includes(step.operation.method);
  const context: Context = { ...bodyPolicy(step, dialects), root, isRepeat, keysInBody, mayOmitList, dropsFilled };
  return { body: encodeField({ ...step.body, required }, root, context), assumptions: context.assumptions };
}
