/** The calls about the provider as a whole. */
import { fromWire } from "../wire/dynamic.ts";
import { wireFunctions } from "../wire/function.ts";
import { wireSchema, wireSchemas } from "../wire/schema.ts";
import { call, type Calls, sessionOf } from "./call.ts";

const serverCapabilities = { getProviderSchemaOptional: true, moveResourceState: true };

/** Schemas, configuration and interruption. */
export const providerCalls: Calls = {
  getMetadata: call((_request, { schemas, diagnostics }) => ({
    serverCapabilities,
    resources: Object.keys(schemas.resources).map((typeName) => ({ typeName })),
    dataSources: Object.keys(schemas.dataSources).map((typeName) => ({ typeName })),
    functions: Object.keys(schemas.functions ?? {}).map((typeName) => ({ typeName })),
    diagnostics,
  })),

  getProviderSchema: call((_request, { schemas, diagnostics }) => ({
    serverCapabilities,
    provider: wireSchema(schemas.provider),
    resourceSchemas: wireSchemas(schemas.resources),
    dataSourceSchemas: wireSchemas(schemas.dataSources),
    functions: wireFunctions(schemas.functions),
    diagnostics,
  })),

  getResourceIdentitySchemas: () => ({}),

  validateProviderConfig: call(({ config }, provider) =>
    provider.validateProvider(fromWire(provider.schemas.provider.type, config))
  ),

  configureProvider: call(({ config, terraformVersion }, provider) =>
    provider.configure({ config: fromWire(provider.schemas.provider.type, config), terraformVersion })
  ),

  stopProvider(_request, context) {
    sessionOf(context).stop();
    return {};
  },
};
