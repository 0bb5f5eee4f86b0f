/** Serves identities, ephemeral resources, lists and actions. */
import { parseJson } from "../base/json.ts";
import type { ObjectType } from "../model/attribute.ts";
import type { Configured, Features, Instance, Outcome } from "../model/contract.ts";
import { type Diagnostic, hasErrors } from "../model/diagnostic.ts";
import { CustomCode } from "./custom_code.ts";
import { entityHandlers, putOff } from "./handlers.ts";
import { invoke } from "./lifecycle/action.ts";
import { close, open } from "./lifecycle/ephemeral.ts";
import { listObjects } from "./lifecycle/list.ts";
import { validate } from "./plan/validate.ts";
import type { Runtime } from "./runtime.ts";
import { identities } from "./state/identity.ts";
import type { ConfigInputs } from "./steps/phase.ts";

/** The errors for a missing `config` block. Terraform checks required arguments only within one that is there. */
function missingArguments(typeName: string, type: ObjectType): Diagnostic[] {
  return type.attributes.filter(({ required }) => required).map(({ name }) => ({
    severity: "error",
    summary: "Missing required argument",
    detail: `${typeName} needs a config block that sets "${name}".`,
  }));
}

/** The object with the import id `id`, as an import would leave it in state. */
async function importAndRead(runtime: Runtime, request: Configured, id: string): Promise<Outcome & Instance> {
  const { typeName, signal } = request;
  const handlers = entityHandlers(runtime);
  const imported = await handlers.import({ typeName, id });
  if (hasErrors(imported.diagnostics)) return imported;
  return await handlers.read({ typeName, prior: imported, signal });
}

/** The handlers of the requests that only later versions of Terraform make. */
export function featureHandlers(runtime: Runtime): Features {
  const { resources, ephemeralResources = {}, actions = {}, lists = {} } = runtime.model;
  // A missing `config` block counts as an empty one.
  const inputsOf = ({ config, signal }: Configured): ConfigInputs => ({
    client: runtime.client,
    settings: runtime.settings,
    signal,
    config: config ?? {},
  });
  return {
    identities: identities(runtime.model),

    validateBlock({ kind, typeName, config }) {
      const { type } = { ephemeralResources, actions, lists }[kind][typeName];
      if (config === null) return { diagnostics: missingArguments(typeName, type) };
      const custom = new CustomCode(runtime.callbacks, type, { config });
      return { diagnostics: validate(type, config, { custom }) };
    },

    async open(request) {
      if (runtime.unknownSettings.length > 0) return putOff("ephemeralResource", runtime, request);
      const resource = ephemeralResources[request.typeName];
      const opened = await open(resource, inputsOf(request));
      // Closing needs the whole state: it sends some values, and must mask the others.
      const forClosing = resource.close.length > 0 ? opened.state : null;
      return { ...opened, private: new TextEncoder().encode(JSON.stringify(forClosing)) };
    },

    async close({ typeName, private: bytes, signal }) {
      const prior = bytes.length > 0 ? parseJson(new TextDecoder().decode(bytes)) : null;
      if (prior === null) return { diagnostics: [] };
      return { diagnostics: await close(ephemeralResources[typeName], { client: runtime.client, signal, prior }) };
    },

    list(request) {
      const { typeName, limit, withState } = request;
      return listObjects(resources[typeName], lists[typeName], {
        ...inputsOf(request),
        limit,
        readObject: withState ? (id) => importAndRead(runtime, request, id) : undefined,
      });
    },

    invoke: (request) => invoke(actions[request.typeName], inputsOf(request)),
  };
}
