/** Serves a model: its configuration here, and each kind of entity from a module of its own. */
import { CallError } from "../api/call.ts";
import { type Client, createClient } from "../api/client.ts";
import type { JsonObject } from "../base/json.ts";
import type { Callbacks } from "../model/callbacks.ts";
import type { Log, Provider, Schemas } from "../model/contract.ts";
import { type Diagnostic, type Problem, problemText } from "../model/diagnostic.ts";
import type { Hooks } from "../model/hooks.ts";
import type { Model } from "../model/model.ts";
import { hasUnknown } from "../model/value.ts";
import { featureRequests } from "./features.ts";
import { entityRequests } from "./handlers.ts";
import { validate } from "./plan/validate.ts";
import type { Runtime } from "./runtime.ts";
import { resolveSettings } from "./settings.ts";
import { failure } from "./steps/failure.ts";

/** Custom code, ready to be served. */
export interface Custom extends Callbacks, Hooks, Pick<Provider, "callFunction"> {
  /** Adds the hand-written resources and data sources. */
  extend?(model: Model): Model;
  /** Gives a client that answers their steps too. */
  wrap?(model: Model, client: Client, settings: JsonObject): Client;
  signatures?: Schemas["functions"];
}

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

/** The provider for `compiled`. `problems` are those of its document, and are shown as a warning. */
export function createProvider(
  compiled: Model,
  { log, problems = [], extension }: { log: Log; problems?: Problem[]; extension?: Custom },
): Provider {
  const model = extension?.extend?.(compiled) ?? compiled;
  const runtime: Runtime = {
    model,
    callbacks: extension ?? {},
    settings: {},
    client: unconfigured("the provider is not configured"),
  };
  return {
    // Encoded schemas lack the hand-written types.
    schemas: { ...model, functions: extension?.signatures, ...model !== compiled && { encoded: undefined } },
    callFunction: extension?.callFunction,
    diagnostics: problemWarnings(problems),

    validateProvider: (config) => ({ diagnostics: validate(model.provider.type, config) }),

    configure({ config, terraformVersion }) {
      try {
        const settings = runtime.settings = resolveSettings(model, config);
        const unknown = Object.keys(settings).filter((name) => hasUnknown(settings[name]));
        const userAgent =
          `terraform-provider-${model.name}/${model.version} API/${model.api.documentVersion} Terraform/${terraformVersion}`;
        const connect = (settings: JsonObject): Client => {
          const client = createClient({ api: model.api, settings, userAgent, log, hooks: extension });
          return extension?.wrap?.(model, client, settings) ?? client;
        };
        runtime.client = unknown.length
          ? unconfigured(`the provider's ${unknown.join(" and ")} will only be known after apply`)
          : connect(settings as JsonObject);
        return Promise.resolve({ diagnostics: [] });
      } catch (error) {
        return Promise.resolve({ diagnostics: [failure("Could not configure the provider", error)] });
      }
    },

    ...entityRequests(runtime),
    ...featureRequests(runtime),
  };
}
