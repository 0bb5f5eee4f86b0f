/**
 * Keys by which the API finds the object, where the attribute that should hold one has another value. A document may
 * fill `{app-uuid}` from `app_id`, which is `shop`, while the object is at `/apps/a3`. Pure.
 */
import type { Input } from "../../api/call.ts";
import { own } from "../../base/json.ts";
import type { Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";

/** `input`, a request of `step`, with each parameter that is filled from a located key set to that. */
export function atLocatedKeys(step: Step, input: Input, located: Record<string, string> | undefined): Input {
  if (!located) return input;
  const fields = inputFields(step);
  const parameters = input.parameters.map((parameter) => {
    const source = fields.find(({ field }) => field.in === parameter.in && field.wire === parameter.name);
    const value = source && own(located, source.path.join("."));
    return value === undefined ? parameter : { ...parameter, value };
  });
  return { ...input, parameters };
}
