/** Serves resources and data sources: joins each request of Terraform to the function that decides it. */
import type { Resource } from "../model/model.ts";
import type { Instance, Outcome, Provider } from "../model/provider.ts";
import { create } from "./create.ts";
import { readDataSource } from "./data_source.ts";
import { destroy } from "./destroy.ts";
import { failure } from "./failure.ts";
import { guardSecrets, heldSecrets } from "./held_secrets.ts";
import { importState } from "./import.ts";
import { moveState } from "./move.ts";
import { plan } from "./plan.ts";
import { type Private, readPrivate, writePrivate } from "./private_state.ts";
import { refresh, type Result } from "./read.ts";
import type { Runtime } from "./runtime.ts";
import { update } from "./update.ts";
import { upgradeState } from "./upgrade.ts";
import { validate } from "./validate.ts";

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

function instance(resource: Resource, { state, memory, diagnostics }: Result): Outcome & Instance {
  if (state === null) return { state, private: new Uint8Array(), diagnostics };
  return { state, private: writePrivate({ ...memory, secrets: heldSecrets(resource, state) }), diagnostics };
}

/** The private state of an instance that exists. Throws when going on would lose something. */
function recall(resource: Resource, prior: Instance): Private {
  const memory = readPrivate(prior.private);
  guardSecrets(resource, memory.secrets);
  return memory;
}

/** The requests about the resources and data sources of `runtime`. */
export function entityRequests(runtime: Runtime): Pick<Provider, Requests> {
  const { resources, dataSources } = runtime.model;
  return {
    validateResource: ({ typeName, config }) =>
      Promise.resolve({ diagnostics: validate(resources[typeName].type, config, { managed: true }) }),

    upgradeState: ({ typeName, state }) => Promise.resolve(upgradeState(resources[typeName], state)),

    moveState({ typeName, source }) {
      const moved = moveState(resources[typeName], source.state, { from: source.typeName, to: typeName });
      return Promise.resolve(instance(resources[typeName], { ...moved, memory: readPrivate(source.private) }));
    },

    async read({ typeName, prior, signal }) {
      return instance(
        resources[typeName],
        await refresh(resources[typeName], {
          client: runtime.client,
          signal,
          prior: prior.state,
          memory: recall(resources[typeName], prior),
        }),
      );
    },

    plan({ typeName, prior, config }) {
      if (config === null) {
        return Promise.resolve({ state: null, private: prior.private, replace: [], diagnostics: [] });
      }
      const memory = prior.state === null ? {} : recall(resources[typeName], prior);
      const { writes, replace, ...planned } = plan(resources[typeName], {
        config,
        prior: prior.state,
        memory,
        settings: runtime.settings,
      });
      return Promise.resolve({
        ...instance(resources[typeName], { ...planned, memory: { ...memory, recordOnly: writes ? undefined : true } }),
        replace,
      });
    },

    async apply({ typeName, prior, planned, config, signal }) {
      const resource = resources[typeName];
      const start = { client: runtime.client, signal, memory: readPrivate(planned.private) };
      if (planned.state === null) return instance(resource, await destroy(resource, { ...start, prior }));
      if (prior === null) {
        return instance(resource, await create(resource, { ...start, planned: planned.state, config }));
      }
      return instance(resource, await update(resource, { ...start, prior, planned: planned.state, config }));
    },

    import({ typeName, id }) {
      try {
        const state = importState(resources[typeName], id, runtime.settings);
        return Promise.resolve(instance(resources[typeName], { state, memory: { imported: "new" }, diagnostics: [] }));
      } catch (error) {
        return Promise.resolve(
          instance(resources[typeName], {
            state: null,
            memory: {},
            diagnostics: [failure("Could not import the resource", error)],
          }),
        );
      }
    },

    validateDataSource: ({ typeName, config }) =>
      Promise.resolve({ diagnostics: validate(dataSources[typeName].type, config) }),

    readDataSource: ({ typeName, config, signal }) =>
      readDataSource(dataSources[typeName], { client: runtime.client, signal, config }, runtime.settings),
  };
}
