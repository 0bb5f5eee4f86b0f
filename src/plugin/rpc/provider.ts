/** The calls about the provider as a whole. */
import { blockSchemas, verbatim } from "../wire/catalogue.ts";
import { fromWire } from "../wire/dynamic.ts";
import { wireFunctions } from "../wire/function.ts";
import { call, type Calls, sessionOf } from "./call.ts";

const serverCapabilities = { planDestroy: true, getProviderSchemaOptional: true, moveResourceState: true };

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
    ...schemas.encoded ? verbatim(schemas.encoded.blocks) : blockSchemas(schemas),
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
