/**
 * The descriptors of the services. Protobuf-ES would rebuild them from an encoded file at each start, which takes longer
 * than most calls, so `deno task proto` saves the finished objects and this file only joins them up again.
 */
import { SNAPSHOT } from "../../proto/gen/snapshot.ts";
import type * as health from "../../proto/gen/health_pb.ts";
import type * as plugin from "../../proto/gen/plugin_pb.ts";
import type * as tfplugin6 from "../../proto/gen/tfplugin6_pb.ts";

/** In the snapshot, `#7` stands for the object at that index. */
function linked(objects: object[]): object[] {
  for (const object of objects as Record<string, unknown>[]) {
    for (const key in object) {
      const value = object[key];
      if (typeof value === "string" && value[0] === "#") object[key] = objects[Number(value.slice(1))];
    }
    // The one function that is called on a descriptor. Proto3 declares no defaults.
    if (object.kind === "field") object.getDefaultValue = (): undefined => undefined;
  }
  return objects;
}

/** The services, by the names that the generated code gives them. */
export const { Provider, Health, GRPCController, GRPCStdio } = linked(JSON.parse(SNAPSHOT))[0] as
  & Pick<typeof tfplugin6, "Provider">
  & Pick<typeof health, "Health">
  & Pick<typeof plugin, "GRPCController" | "GRPCStdio">;
