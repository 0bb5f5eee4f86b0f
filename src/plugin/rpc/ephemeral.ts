/** The calls about ephemeral resources. */
import { fromWire, toWire } from "../wire/dynamic.ts";
import { call, type Calls, feature, typeOf, validateBlock } from "./call.ts";

/** Validating, opening and closing. Nothing asks to be renewed. */
export const ephemeralCalls: Calls = {
  validateEphemeralResourceConfig: call((request, provider) => validateBlock(provider, "ephemeralResources", request)),

  openEphemeralResource: call(async ({ typeName, config }, provider, signal) => {
    const type = typeOf(provider, "ephemeralResources", typeName);
    const opened = await feature(provider, "open")({ typeName, config: fromWire(type, config), signal });
    const { state, diagnostics } = toWire(type, opened, "the result");
    return { result: state, private: opened.private, diagnostics };
  }),

  closeEphemeralResource: call((request, provider, signal) =>
    feature(provider, "close")({ typeName: request.typeName, private: request.private, signal })
  ),
};
