/** The calls about data sources. */
import { fromWire, toWire } from "../wire/dynamic.ts";
import { call, type Calls, typeOf } from "./call.ts";

/** Validating and reading a data source. */
export const dataSourceCalls: Calls = {
  validateDataResourceConfig: call(({ typeName, config }, provider) =>
    provider.validateDataSource({ typeName, config: fromWire(typeOf(provider, "dataSources", typeName), config) })
  ),

  readDataSource: call(async ({ typeName, config }, provider, signal) => {
    const type = typeOf(provider, "dataSources", typeName);
    return toWire(type, await provider.readDataSource({ typeName, config: fromWire(type, config), signal }));
  }),
};
