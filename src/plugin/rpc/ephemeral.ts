/** The calls about ephemeral resources. */
import { deferrable, wireDeferred } from "../wire/deferral.ts";
import { fromWire, toWire } from "../wire/dynamic.ts";
import { call, type Calls, feature, typeOf, validateBlock } from "./call.ts";

/** Validating, opening and closing. Nothing asks to be renewed. */
export const ephemeralCalls: Calls = {
  validateEphemeralResourceConfig: call((request, provider) => validateBlock(provider, "ephemeralResources", request)),

  openEphemeralResource: call(async (request, provider, signal) => {
    const { typeName } = request;
    const type = typeOf(provider, "ephemeralResources", typeName);
    const config = fromWire(type, request.config);
    const opened = await feature(provider, "open")({ typeName, config, signal, ...deferrable(request) });
    const { state, diagnostics } = toWire(type, opened, "the result");
    return { result: state, private: opened.private, deferred: wireDeferred(opened), diagnostics };
  }),

  closeEphemeralResource: call((request, provider, signal) =>
    feature(provider, "close")({ typeName: request.typeName, private: request.private, signal })
  ),
};
