/** The calls about the provider as a whole. */
import { fromWire } from "../wire/dynamic.ts";
import { wireFunctions } from "../wire/function.ts";
import { wireInputs, wireSchema, wireSchemas } from "../wire/schema.ts";
import { call, type Calls, sessionOf } from "./call.ts";

const serverCapabilities = { getProviderSchemaOptional: true, moveResourceState: true };

function names(record: object = {}): { typeName: string }[] {
  return Object.keys(record).map((typeName) => ({ typeName }));
}

/** Schemas, configuration and interruption. */
export const providerCalls: Calls = {
  getMetadata: call((_request, { schemas, diagnostics }) => ({
    serverCapabilities,
    resources: names(schemas.resources),
    dataSources: names(schemas.dataSources),
    functions: names(schemas.functions),
    ephemeralResources: names(schemas.ephemeralResources),
    listResources: names(schemas.lists),
    actions: names(schemas.actions),
    diagnostics,
  })),

  getProviderSchema: call((_request, { schemas, diagnostics }) => ({
    serverCapabilities,
    provider: wireSchema(schemas.provider),
    resourceSchemas: wireSchemas(schemas.resources, wireSchema),
    dataSourceSchemas: wireSchemas(schemas.dataSources, wireSchema),
    ephemeralResourceSchemas: wireSchemas(schemas.ephemeralResources ?? {}, wireSchema),
    listResourceSchemas: wireSchemas(schemas.lists ?? {}, wireInputs),
    actionSchemas: wireSchemas(schemas.actions ?? {}, (block) => ({ schema: wireInputs(block) })),
    functions: wireFunctions(schemas.functions),
    diagnostics,
  })),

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
