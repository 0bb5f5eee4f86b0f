/** The calls about managed resources. */
import type { Json } from "../../base/json.ts";
import type { Instance } from "../../model/contract.ts";
import { InputError } from "../../model/diagnostic.ts";
import { deferrable, wireDeferred } from "../wire/deferral.ts";
import { wirePath } from "../wire/diagnostic.ts";
import { fromWire, readJson, toWire } from "../wire/dynamic.ts";
import { call, type Calls, typeOf } from "./call.ts";
import { identityOf, importIdOf } from "./identity.ts";

function savedState(raw: { json: Uint8Array } | undefined): Json {
  if (raw?.json.length) return readJson(raw.json);
  throw new InputError("The state is in the flat format of Terraform 0.11.", {
    fix: "Remove the resource from the state and import it.",
  });
}

/** The life of a resource instance. */
export const resourceCalls: Calls = {
  validateResourceConfig: call(({ typeName, config, clientCapabilities }, provider) =>
    provider.validateResource({
      typeName,
      config: fromWire(typeOf(provider, "resources", typeName), config),
      writeOnlyAllowed: clientCapabilities?.writeOnlyAttributesAllowed ?? false,
    })
  ),

  upgradeResourceState: call(async ({ typeName, version, rawState }, provider) => {
    const type = typeOf(provider, "resources", typeName);
    const upgraded = await provider.upgradeState({
      typeName,
      version: Number(version),
      state: savedState(rawState),
    });
    const { state, diagnostics } = toWire(type, upgraded);
    return { upgradedState: state, diagnostics };
  }),

  moveResourceState: call(async (request, provider) => {
    const typeName = request.targetTypeName;
    const type = typeOf(provider, "resources", typeName);
    const result = await provider.moveState({
      typeName,
      source: {
        typeName: request.sourceTypeName,
        state: savedState(request.sourceState),
        private: request.sourcePrivate,
      },
    });
    const { state, diagnostics } = toWire(type, result);
    return {
      targetState: state,
      targetPrivate: result.private,
      targetIdentity: identityOf(provider, typeName, result.state),
      diagnostics,
    };
  }),

  readResource: call(async (request, provider, signal) => {
    const { typeName } = request;
    const type = typeOf(provider, "resources", typeName);
    const prior: Instance = { state: fromWire(type, request.currentState), private: request.private };
    const result = await provider.read({ typeName, prior, signal, ...deferrable(request) });
    const { state, diagnostics } = toWire(type, result);
    return {
      newState: state,
      newIdentity: identityOf(provider, typeName, result.state),
      private: result.private,
      deferred: wireDeferred(result),
      diagnostics,
    };
  }, (request) => ({ newState: request.currentState, newIdentity: request.currentIdentity, private: request.private })),

  planResourceChange: call(async (request, provider) => {
    const { typeName } = request;
    const type = typeOf(provider, "resources", typeName);
    const prior: Instance = { state: fromWire(type, request.priorState), private: request.priorPrivate };
    const config = fromWire(type, request.config);
    const result = await provider.plan({ typeName, prior, config, ...deferrable(request) });
    const { state, diagnostics } = toWire(type, result);
    const requiresReplace = result.replace.map(wirePath);
    return {
      plannedState: state,
      plannedIdentity: identityOf(provider, typeName, result.state),
      plannedPrivate: result.private,
      requiresReplace,
      deferred: wireDeferred(result),
      diagnostics,
    };
  }),

  applyResourceChange: call(async (request, provider, signal) => {
    const { typeName } = request;
    const type = typeOf(provider, "resources", typeName);
    const result = await provider.apply({
      typeName,
      prior: fromWire(type, request.priorState),
      planned: { state: fromWire(type, request.plannedState), private: request.plannedPrivate },
      config: fromWire(type, request.config),
      signal,
    });
    const { state, diagnostics } = toWire(type, result);
    return {
      newState: state,
      newIdentity: identityOf(provider, typeName, result.state),
      private: result.private,
      diagnostics,
    };
  }, (request) => ({ newState: request.priorState, private: request.plannedPrivate })),

  importResourceState: call(async (request, provider) => {
    const { typeName } = request;
    const type = typeOf(provider, "resources", typeName);
    const id = importIdOf(provider, typeName, request.identity) ?? request.id;
    const result = await provider.import({ typeName, id, ...deferrable(request) });
    const { state, diagnostics } = toWire(type, result);
    const importedResources = result.state === null
      ? []
      : [{ typeName, state, private: result.private, identity: identityOf(provider, typeName, result.state) }];
    return { importedResources, deferred: wireDeferred(result), diagnostics };
  }),
};
