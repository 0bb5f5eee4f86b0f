/** The calls about data sources. */
import { deferrable, wireDeferred } from "../wire/deferral.ts";
import { fromWire, toWire } from "../wire/dynamic.ts";
import { call, type Calls, typeOf } from "./call.ts";

/** Validating and reading a data source. */
export const dataSourceCalls: Calls = {
  validateDataResourceConfig: call(({ typeName, config }, provider) =>
    provider.validateDataSource({ typeName, config: fromWire(typeOf(provider, "dataSources", typeName), config) })
  ),

  readDataSource: call(async (request, provider, signal) => {
    const { typeName } = request;
    const type = typeOf(provider, "dataSources", typeName);
    const config = fromWire(type, request.config);
    const result = await provider.readDataSource({ typeName, config, signal, ...deferrable(request) });
    return { ...toWire(type, result), deferred: wireDeferred(result) };
  }),
};
