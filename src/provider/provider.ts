/** Serves a model: its configuration here, and each kind of entity from a module of its own. */
import { CallError } from "../api/call.ts";
import { type Client, createClient } from "../api/client.ts";
import type { JsonObject } from "../base/json.ts";
import type { Callbacks } from "../model/callbacks.ts";
import type { Log, Provider, Schemas } from "../model/contract.ts";
import { type Diagnostic, type Problem, problemText } from "../model/diagnostic.ts";
import type { Hooks } from "../model/hooks.ts";
import type { Model } from "../model/model.ts";
import { hasUnknown, type ValueObject } from "../model/value.ts";
import { featureHandlers } from "./features.ts";
import { entityHandlers } from "./handlers.ts";
import { validate } from "./plan/validate.ts";
import type { Runtime } from "./runtime.ts";
import { resolveSettings } from "./settings.ts";
import { failure } from "./steps/diagnostics.ts";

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

/** The client for `settings`. Throws when they are invalid. */
function clientFor(
  model: Model,
  settings: ValueObject,
  { terraformVersion, log, extension }: { terraformVersion: string; log: Log; extension?: Custom },
): Client {
  const unknown = Object.keys(settings).filter((name) => hasUnknown(settings[name]));
  if (unknown.length > 0) return unconfigured(`the provider's ${unknown.join(" and ")} will only be known after apply`);

  const { name, version, api } = model;
  const userAgent = `terraform-provider-${name}/${version} API/${api.documentVersion} Terraform/${terraformVersion}`;
  const known = settings as JsonObject;
  const client = createClient({ api, settings: known, userAgent, log, hooks: extension });
  return extension?.wrap?.(model, client, known) ?? client;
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
  const schemas: Schemas = { ...model, functions: extension?.signatures };
  // The schemas were encoded before the hand-written types were added.
  if (model !== compiled) schemas.encoded = undefined;
  return {
    schemas,
    callFunction: extension?.callFunction,
    diagnostics: problemWarnings(problems),

    validateProvider: (config) => ({ diagnostics: validate(model.provider.type, config) }),

    configure({ config, terraformVersion }) {
      try {
        runtime.settings = resolveSettings(model, config);
        runtime.client = clientFor(model, runtime.settings, { terraformVersion, log, extension });
        return Promise.resolve({ diagnostics: [] });
      } catch (error) {
        return Promise.resolve({ diagnostics: [failure("Could not configure the provider", error)] });
      }
    },

    ...entityHandlers(runtime),
    ...featureHandlers(runtime),
  };
}
