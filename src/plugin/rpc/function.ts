/** The calls about provider functions. */
import type { CallFunction_Request } from "../../../proto/gen/tfplugin6_pb.ts";
import { own } from "../../base/json.ts";
import { InputError } from "../../model/diagnostic.ts";
import { fromWire, toWire } from "../wire/dynamic.ts";
import { wireFunctions } from "../wire/function.ts";
import { call, type Calls } from "./call.ts";

const evaluate = call(async ({ name, arguments: given }: CallFunction_Request, provider) => {
  const signature = own(provider.schemas.functions ?? {}, name);
  if (!signature || !provider.callFunction) throw new InputError(`The provider has no function "${name}".`);
  const args = given.map((argument, index) => {
    const parameter = signature.parameters.at(index) ?? signature.variadic;
    if (!parameter) throw new InputError(`The function "${name}" was given too many arguments.`);
    return fromWire(parameter.type, argument);
  });
  const outcome = await provider.callFunction({ name, args });
  if ("error" in outcome) {
    const functionArgument = outcome.argument === undefined ? undefined : BigInt(outcome.argument);
    return { error: { text: outcome.error, functionArgument }, diagnostics: [] };
  }
  const { state, diagnostics } = toWire(signature.return, { state: outcome.result, diagnostics: [] }, "the result");
  return { result: state, diagnostics };
});

/** Listing and calling functions. */
export const functionCalls: Calls = {
  getFunctions: call((_request, { schemas }) => ({ functions: wireFunctions(schemas.functions), diagnostics: [] })),

  async callFunction(request, context) {
    // This response has one error in place of diagnostics.
    const { diagnostics, ...response } = await evaluate(request, context);
    if (!diagnostics.length) return response;
    return { error: { text: diagnostics.map(({ summary, detail }) => `${summary}: ${detail}`).join("\n") } };
  },
};
