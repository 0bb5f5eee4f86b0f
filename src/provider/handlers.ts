/** Serves resources and data sources: joins each request of Terraform to the function that decides it. */
import type { Deferrable, Deferral, Instance, Outcome, Provider } from "../model/contract.ts";
import type { Block, Resource } from "../model/model.ts";
import { entityVersion } from "../model/schema_version.ts";
import { type Path, UNKNOWN, type Value } from "../model/value.ts";
import { create } from "./creation/create.ts";
import { destroy } from "./creation/handover.ts";
import { CustomCode } from "./custom_code.ts";
import { confirmed } from "./lifecycle/confirm.ts";
import { readDataSource } from "./lifecycle/data_source.ts";
import { importResource } from "./lifecycle/import.ts";
import { withItemKeys } from "./lifecycle/import_item.ts";
import { refreshAndRecheck } from "./lifecycle/recheck.ts";
import { affectsAddress, recognised, uncheckedUpdateWarnings, whenRecognised } from "./lifecycle/unknown_server.ts";
import { update } from "./lifecycle/update.ts";
import { withoutWriteOnly } from "./mapping/write_only.ts";
import { plan } from "./plan/plan.ts";
import { validate } from "./plan/validate.ts";
import type { Runtime } from "./runtime.ts";
import { heldSecrets, refuseRenamedSecrets } from "./secrets/renamed.ts";
import { moveState } from "./state/move.ts";
import { type PrivateState, readPrivate, writePrivate } from "./state/private_state.ts";
import { openPrivate, storePrivate } from "./state/stored_private.ts";
import { upgradeState } from "./state/upgrade.ts";
import type { InstanceInputs, PhaseResult } from "./steps/phase.ts";
import { type Blocked, blockedError, unrefreshedWarning } from "./unknown_settings.ts";

type Requests =
  | "validateResource"
  | "upgradeState"
  | "moveState"
  | "read"
  | "plan"
  | "apply"
  | "import"
  | "validateDataSource"
  | "readDataSource";

/** The end of a phase, as Terraform is to store it. `noted` is the state that its notes are about. */
function toInstance(resource: Resource, result: PhaseResult, noted = result.state): Outcome & Instance {
  const { state, privateState, diagnostics } = result;
  if (state === null) return { state, private: new Uint8Array(), diagnostics };
  return {
    state: withoutWriteOnly(resource.type, state),
    private: storePrivate(resource, { ...privateState, secrets: heldSecrets(resource, state) }, noted),
    diagnostics,
  };
}

/** The answer to a request for something new that needs a call, while a setting of the provider is unknown. */
export function putOff(
  what: Blocked,
  { unknownSettings }: Runtime,
  { deferralAllowed }: Deferrable,
): Outcome & Instance & Deferral {
  if (deferralAllowed) return { state: UNKNOWN, private: new Uint8Array(), deferred: true, diagnostics: [] };
  return { state: null, private: new Uint8Array(), diagnostics: [blockedError(what, unknownSettings)] };
}

/** `instance`, which remembers it if the address of its server is unknown now. */
function notingUnknownServer<I extends Instance>({ model, unknownSettings }: Runtime, instance: I): I {
  if (!affectsAddress(model, unknownSettings)) return instance;
  return { ...instance, private: writePrivate({ ...readPrivate(instance.private), serverUnknown: true }) };
}

/** The private state of an instance that exists. Throws when going on would lose a secret. */
function privateStateOf(resource: Resource, prior: Instance): PrivateState {
  const privateState = openPrivate(resource, prior.private, prior.state);
  refuseRenamedSecrets(resource, privateState.secrets);
  return privateState;
}

/** The handlers of the requests about the resources and data sources of `runtime`. */
export function entityHandlers(runtime: Runtime): Pick<Provider, Requests> {
  const { resources, dataSources } = runtime.model;
  const customCode = ({ type }: Block, values: { config?: Value; prior?: Value }): CustomCode =>
    new CustomCode(runtime.callbacks, type, values);
  const isWaiting = (): boolean => runtime.unknownSettings.length > 0;
  return {
    validateResource({ typeName, config, writeOnlyAllowed }) {
      const resource = resources[typeName];
      const custom = customCode(resource, { config });
      const diagnostics = validate(resource.type, config, { managed: true, writeOnlyAllowed, custom });
      return Promise.resolve({ diagnostics });
    },

    async upgradeState({ typeName, version, state }) {
      const resource = resources[typeName];
      const custom = customCode(resource, { prior: state });
      const saved = await custom.upgrade(typeName, state, entityVersion(resource, version), entityVersion(resource));
      const upgraded = upgradeState(resource, saved, version);
      return { ...upgraded, state: withoutWriteOnly(resource.type, upgraded.state) };
    },

    moveState({ typeName, source }) {
      const resource = resources[typeName];
      const moved = moveState(resource, source.state, { from: source.typeName, to: typeName });
      const privateState = openPrivate(resource, source.private, moved.state);
      return Promise.resolve(toInstance(resource, { ...moved, privateState }));
    },

    async read({ typeName, prior, signal, deferralAllowed }) {
      if (isWaiting() && deferralAllowed) return { ...prior, deferred: true, diagnostics: [] };
      if (isWaiting()) {
        return { ...notingUnknownServer(runtime, prior), diagnostics: [unrefreshedWarning(runtime.unknownSettings)] };
      }

      const resource = resources[typeName];
      const inputs: InstanceInputs = {
        client: runtime.client,
        signal,
        prior: prior.state,
        custom: customCode(resource, { prior: prior.state }),
        privateState: privateStateOf(resource, prior),
      };
      const result = await refreshAndRecheck(resource, inputs);
      return toInstance(resource, confirmed(inputs, recognised(resource, inputs, result)));
    },

    plan({ typeName, prior, config, deferralAllowed }) {
      // A later plan sees what the server has, whichever one that turns out to be.
      const deferred = isWaiting() && deferralAllowed;
      // A delete gets the private state of its plan, which in a replacement is the plan for the new object.
      const answer = (result: Outcome & Instance, replace: Path[]): ReturnType<Provider["plan"]> =>
        Promise.resolve({ ...notingUnknownServer(runtime, result), replace, deferred });
      if (config === null) return answer({ state: null, private: prior.private, diagnostics: [] }, []);

      const resource = resources[typeName];
      const privateState = prior.state === null ? {} : privateStateOf(resource, prior);
      const { state, writes, replace, diagnostics } = plan(resource, {
        config,
        prior: prior.state,
        privateState,
        settings: runtime.settings,
        custom: customCode(resource, { config, prior: prior.state }),
      });
      const isUpdate = prior.state !== null && writes && replace.length === 0;
      if (isUpdate && !deferred && affectsAddress(runtime.model, runtime.unknownSettings)) {
        diagnostics.push(...uncheckedUpdateWarnings(resource, privateState));
      }
      // Private state is the only way for a plan to tell its apply that there is nothing to send.
      const planned: PrivateState = { ...privateState, recordOnly: writes ? undefined : true };
      const instance = toInstance(resource, { state, privateState: planned, diagnostics }, prior.state);
      const isReplacement = prior.state === null && prior.private.length > 0;
      return answer(isReplacement ? { ...instance, private: prior.private } : instance, replace);
    },

    async apply({ typeName, prior, planned, config, signal }) {
      const resource = resources[typeName];
      const custom = customCode(resource, { config, prior });
      // What the plan of a replacement carries is about the old object.
      const privateState = prior === null ? {} : openPrivate(resource, planned.private, prior);
      const inputs = { client: runtime.client, signal, custom, privateState };
      const { settings } = runtime;
      if (planned.state === null) {
        const write = (at: InstanceInputs): Promise<PhaseResult> => destroy(resource, { ...at, typeName, settings });
        return toInstance(resource, await whenRecognised(resource, { ...inputs, prior }, { phase: "delete", write }));
      }
      if (prior === null) {
        const list = runtime.model.lists?.[typeName];
        const created = await create(resource, { ...inputs, typeName, settings, planned: planned.state, config, list });
        return toInstance(resource, created);
      }
      const write = (at: InstanceInputs): Promise<PhaseResult> =>
        update(resource, { ...at, planned: planned.state, config });
      return toInstance(resource, await whenRecognised(resource, { ...inputs, prior }, { phase: "update", write }));
    },

    async import({ typeName, id, deferralAllowed }) {
      if (isWaiting()) return putOff("import", runtime, { deferralAllowed });
      const resource = resources[typeName];
      const imported = importResource(resource, id, runtime.settings);
      // An import request has no signal. The client's own time limit bounds the read.
      const inputs = { client: runtime.client, signal: new AbortController().signal };
      return toInstance(resource, await withItemKeys(resource, imported, inputs));
    },

    validateDataSource({ typeName, config }) {
      const source = dataSources[typeName];
      const diagnostics = validate(source.type, config, { custom: customCode(source, { config }) });
      return Promise.resolve({ diagnostics });
    },

    readDataSource({ typeName, config, signal, deferralAllowed }) {
      if (isWaiting()) return Promise.resolve(putOff("dataSource", runtime, { deferralAllowed }));
      const { client, settings } = runtime;
      return readDataSource(dataSources[typeName], { client, settings, signal, config });
    },
  };
}
