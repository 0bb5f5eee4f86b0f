/** Serves a model: joins each request of Terraform to the function that decides it. */
import { CallError } from "../api/call.ts";
import { type Client, createClient } from "../api/client.ts";
import { type Diagnostic, type Problem, problemText } from "../model/diagnostic.ts";
import type { JsonObject } from "../model/json.ts";
import type { Model, Resource } from "../model/model.ts";
import type { Instance, Log, Outcome, Provider } from "../model/provider.ts";
import { hasUnknown, type ValueObject } from "../model/value.ts";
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
import { resolveSettings } from "./settings.ts";
import { update } from "./update.ts";
import { upgradeState } from "./upgrade.ts";
import { validate } from "./validate.ts";

/** Terraform repeats the schema's warnings on every command, so only the first few are shown. */
const MAX_PROBLEMS = 5;

function problemWarnings(problems: Problem[]): Diagnostic[] {
  const lines = problems.slice(0, MAX_PROBLEMS).map(problemText);
  if (problems.length > lines.length) lines.push(`And ${problems.length - lines.length} more.`);
  return lines.length
    ? [{ severity: "warning", summary: "The OpenAPI document has problems", detail: lines.join("\n") }]
    : [];
}

/** Stands in for the client until the provider's configuration is known, so that nothing goes to a default server. */
function unconfigured(reason: string): Client {
  return { call: () => Promise.reject(new CallError(`Nothing was sent: ${reason}.`, { sent: false })) };
}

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

/** The provider for `model`. `problems` are those of its document, and are shown as a warning. */
export function createProvider(model: Model, { log, problems = [] }: { log: Log; problems?: Problem[] }): Provider {
  const { resources, dataSources } = model;
  let settings: ValueObject = {};
  let client = unconfigured("the provider is not configured");
  return {
    schemas: model,
    diagnostics: problemWarnings(problems),

    validateProvider: (config) => ({ diagnostics: validate(model.provider.type, config) }),

    configure({ config, terraformVersion }) {
      try {
        settings = resolveSettings(model, config);
        const unknown = Object.keys(settings).filter((name) => hasUnknown(settings[name]));
        const userAgent =
          `terraform-provider-${model.name}/${model.version} API/${model.api.documentVersion} Terraform/${terraformVersion}`;
        client = unknown.length
          ? unconfigured(`the provider's ${unknown.join(" and ")} will only be known after apply`)
          : createClient({ api: model.api, settings: settings as JsonObject, userAgent, log });
        return Promise.resolve({ diagnostics: [] });
      } catch (error) {
        return Promise.resolve({ diagnostics: [failure("Could not configure the provider", error)] });
      }
    },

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
          client,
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
        settings,
      });
      return Promise.resolve({
        ...instance(resources[typeName], { ...planned, memory: { ...memory, recordOnly: writes ? undefined : true } }),
        replace,
      });
    },

    async apply({ typeName, prior, planned, config, signal }) {
      const resource = resources[typeName];
      const start = { client, signal, memory: readPrivate(planned.private) };
      if (planned.state === null) return instance(resource, await destroy(resource, { ...start, prior }));
      if (prior === null) {
        return instance(resource, await create(resource, { ...start, planned: planned.state, config }));
      }
      return instance(resource, await update(resource, { ...start, prior, planned: planned.state, config }));
    },

    import({ typeName, id }) {
      try {
        const state = importState(resources[typeName], id, settings);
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
      readDataSource(dataSources[typeName], { client, signal, config }, settings),
  };
}
