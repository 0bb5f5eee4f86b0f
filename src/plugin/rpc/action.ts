/** The calls about actions. */
import type { MessageInitShape } from "@bufbuild/protobuf";
import type { InvokeAction_EventSchema, InvokeAction_Request } from "../../../proto/gen/tfplugin6_pb.ts";
import { wireDiagnostic } from "../wire/diagnostic.ts";
import { fromWire } from "../wire/dynamic.ts";
import { call, type Calls, feature, stream, typeOf, validateBlock } from "./call.ts";

/** Validating, planning and invoking an action. */
export const actionCalls: Calls = {
  validateActionConfig: call((request, provider) => validateBlock(provider, "actions", request)),

  // More of the configuration is known by now. Warnings were given by validation.
  planAction: call(({ actionType, config }, provider) => {
    const { diagnostics } = validateBlock(provider, "actions", { typeName: actionType, config });
    return { diagnostics: diagnostics.filter(({ severity }) => severity === "error") };
  }),

  invokeAction: stream<InvokeAction_Request, MessageInitShape<typeof InvokeAction_EventSchema>>(
    async function* ({ actionType: typeName, config }, provider, signal) {
      const type = typeOf(provider, "actions", typeName);
      for await (const event of feature(provider, "invoke")({ typeName, config: fromWire(type, config), signal })) {
        yield typeof event === "string"
          ? { type: { case: "progress", value: { message: event } } }
          : { type: { case: "completed", value: { diagnostics: event.diagnostics.map(wireDiagnostic) } } };
      }
    },
    (diagnostics) => ({ type: { case: "completed", value: { diagnostics } } }),
  ),
};
