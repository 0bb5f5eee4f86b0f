/** Serves a model: its configuration here, and each kind of entity from a module of its own. */
import { CallError } from "../api/call.ts";
import { type Client, createClient } from "../api/client.ts";
import type { JsonObject } from "../base/json.ts";
import type { Callbacks } from "../model/callbacks.ts";
import type { Log, Provider, Schemas } from "../model/contract.ts";
import { type Diagnostic, type Problem, problemText } from "../model/diagnostic.ts";
import type { Hooks } from "../model/hooks.ts";
import type { Model } from "../model/model.ts";
import { hasUnknown, type Value, type ValueObject } from "../model/value.ts";
import { secretsInSettings } from "./credentials.ts";
import { maskedHandlers } from "./masked_handlers.ts";
import { validate } from "./plan/validate.ts";
import { RequestSecrets } from "./request_secrets.ts";
import type { Runtime } from "./runtime.ts";
import { resolveSettings } from "./settings.ts";
import { failure } from "./steps/diagnostics.ts";
import { unknownReason } from "./unknown_settings.ts";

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

/** The client for `settings`, and its secrets. Throws when they are invalid. */
function connect(
  model: Model,
  settings: ValueObject,
  { terraformVersion, log, extension }: { terraformVersion: string; log: Log; extension?: Custom },
): Pick<Runtime, "client" | "credentials" | "unknownSettings"> {
  const configured = secretsInSettings(model, settings);
  const unknownSettings = Object.keys(settings).filter((name) => hasUnknown(settings[name]));
  if (unknownSettings.length > 0) {
    return { client: unconfigured(unknownReason(unknownSettings)), credentials: () => configured, unknownSettings };
  }

  const { name, version, api } = model;
  const userAgent = `terraform-provider-${name}/${version} API/${api.documentVersion} Terraform/${terraformVersion}`;
  const known = settings as JsonObject;
  const client = createClient({ api, settings: known, userAgent, log, hooks: extension });
  return {
    client: extension?.wrap?.(model, client, known) ?? client,
    credentials: () => [...configured, ...client.secrets()],
    unknownSettings,
  };
}

/** `diagnostics` about the provider's own block, without the secrets in any of `settings`. */
function maskedAbout(model: Model, settings: Value[], diagnostics: Diagnostic[]): Diagnostic[] {
  const secrets = new RequestSecrets([], () => settings.flatMap((one) => secretsInSettings(model, one)));
  return secrets.diagnostics(diagnostics);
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
    unknownSettings: [],
    client: unconfigured("the provider is not configured"),
    credentials: () => [],
  };
  const schemas: Schemas = { ...model, functions: extension?.signatures };
  // The schemas were encoded before the hand-written types were added.
  if (model !== compiled) schemas.encoded = undefined;
  return {
    schemas,
    callFunction: extension?.callFunction,
    diagnostics: problemWarnings(problems),

    validateProvider: (config) => ({
      diagnostics: maskedAbout(model, [config], validate(model.provider.type, config)),
    }),

    configure({ config, terraformVersion }) {
      try {
        runtime.settings = resolveSettings(model, config);
        Object.assign(runtime, connect(model, runtime.settings, { terraformVersion, log, extension }));
        return Promise.resolve({ diagnostics: [] });
      } catch (error) {
        const diagnostics = [failure("Could not configure the provider", error)];
        return Promise.resolve({ diagnostics: maskedAbout(model, [config, runtime.settings], diagnostics) });
      }
    },

    ...maskedHandlers(runtime),
  };
}
