/** Serves resources and data sources: joins each request of Terraform to the function that decides it. */
import type { Instance, Outcome, Provider } from "../model/contract.ts";
import type { Block, Resource } from "../model/model.ts";
import type { Value } from "../model/value.ts";
import { CustomCode } from "./custom_code.ts";
import { create } from "./lifecycle/create.ts";
import { readDataSource } from "./lifecycle/data_source.ts";
import { destroy } from "./lifecycle/delete.ts";
import { importState } from "./lifecycle/import.ts";
import { refresh, type Result } from "./lifecycle/read.ts";
import { update } from "./lifecycle/update.ts";
import { withoutWriteOnly } from "./mapping/write_only.ts";
import { plan } from "./plan/plan.ts";
import { validate } from "./plan/validate.ts";
import type { Runtime } from "./runtime.ts";
import { guardSecrets, heldSecrets } from "./secrets/renamed.ts";
import { moveState } from "./state/move.ts";
import { type PrivateState, readPrivate, writePrivate } from "./state/private_state.ts";
import { upgradeState } from "./state/upgrade.ts";
import { failure } from "./steps/failure.ts";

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

function instance(resource: Resource, { state, privateState, diagnostics }: Result): Outcome & Instance {
  if (state === null) return { state, private: new Uint8Array(), diagnostics };
  return {
    state: withoutWriteOnly(resource.type, state),
    private: writePrivate({ ...privateState, secrets: heldSecrets(resource, state) }),
    diagnostics,
  };
}

/** The private state of an instance that exists. Throws when going on would lose something. */
function recall(resource: Resource, prior: Instance): PrivateState {
  const privateState = readPrivate(prior.private);
  guardSecrets(resource, privateState.secrets);
  return privateState;
}

/** The requests about the resources and data sources of `runtime`. */
export function entityRequests(runtime: Runtime): Pick<Provider, Requests> {
  const { resources, dataSources } = runtime.model;
  const codeFor = ({ type }: Block, values: { config?: Value; prior?: Value }): CustomCode =>
    new CustomCode(runtime.callbacks, type, values);
  return {
    validateResource({ typeName, config, writeOnlyAllowed }) {
      const resource = resources[typeName];
      const custom = codeFor(resource, { config });
      return Promise.resolve({
        diagnostics: validate(resource.type, config, { managed: true, writeOnlyAllowed, custom }),
      });
    },

    async upgradeState({ typeName, version, state }) {
      const resource = resources[typeName];
      const saved = await codeFor(resource, { prior: state }).upgrade(typeName, state, version, resource.version ?? 0);
      const upgraded = upgradeState(resource, saved);
      return { ...upgraded, state: withoutWriteOnly(resource.type, upgraded.state) };
    },

    moveState({ typeName, source }) {
      const moved = moveState(resources[typeName], source.state, { from: source.typeName, to: typeName });
      return Promise.resolve(instance(resources[typeName], { ...moved, privateState: readPrivate(source.private) }));
    },

    async read({ typeName, prior, signal }) {
      return instance(
        resources[typeName],
        await refresh(resources[typeName], {
          client: runtime.client,
          signal,
          prior: prior.state,
          custom: codeFor(resources[typeName], { prior: prior.state }),
          privateState: recall(resources[typeName], prior),
        }),
      );
    },

    plan({ typeName, prior, config }) {
      if (config === null) {
        return Promise.resolve({ state: null, private: prior.private, replace: [], diagnostics: [] });
      }
      const privateState = prior.state === null ? {} : recall(resources[typeName], prior);
      const { writes, replace, ...planned } = plan(resources[typeName], {
        config,
        prior: prior.state,
        privateState,
        settings: runtime.settings,
        custom: codeFor(resources[typeName], { config, prior: prior.state }),
      });
      return Promise.resolve({
        ...instance(resources[typeName], {
          ...planned,
          privateState: { ...privateState, recordOnly: writes ? undefined : true },
        }),
        replace,
      });
    },

    async apply({ typeName, prior, planned, config, signal }) {
      const resource = resources[typeName];
      const custom = codeFor(resource, { config, prior });
      const start = { client: runtime.client, signal, custom, privateState: readPrivate(planned.private) };
      if (planned.state === null) return instance(resource, await destroy(resource, { ...start, prior }));
      if (prior === null) {
        return instance(resource, await create(resource, { ...start, planned: planned.state, config }));
      }
      return instance(resource, await update(resource, { ...start, prior, planned: planned.state, config }));
    },

    import({ typeName, id }) {
      try {
        const state = importState(resources[typeName], id, runtime.settings);
        return Promise.resolve(
          instance(resources[typeName], { state, privateState: { imported: "new" }, diagnostics: [] }),
        );
      } catch (error) {
        return Promise.resolve(
          instance(resources[typeName], {
            state: null,
            privateState: {},
            diagnostics: [failure("Could not import the resource", error)],
          }),
        );
      }
    },

    validateDataSource({ typeName, config }) {
      const source = dataSources[typeName];
      return Promise.resolve({ diagnostics: validate(source.type, config, { custom: codeFor(source, { config }) }) });
    },

    readDataSource: ({ typeName, config, signal }) =>
      readDataSource(dataSources[typeName], { client: runtime.client, signal, config }, runtime.settings),
  };
}
