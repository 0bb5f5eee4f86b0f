/** Serves identities, ephemeral resources, lists and actions. */
import { parseJson } from "../base/json.ts";
import type { Features } from "../model/contract.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { CustomCode } from "./custom_code.ts";
import { invoke } from "./lifecycle/action.ts";
import { close, open } from "./lifecycle/ephemeral.ts";
import { listObjects } from "./list.ts";
import { validate } from "./plan/validate.ts";
import type { Runtime } from "./runtime.ts";
import { identities } from "./state/identity.ts";

/** The requests that only later versions of Terraform make. A missing `config` block counts as an empty one. */
export function featureRequests(runtime: Runtime): Features {
  const { ephemeralResources = {}, actions = {}, lists = {} } = runtime.model;
  return {
    identities: identities(runtime.model),

    validateBlock({ kind, typeName, config }) {
      const { type } = { ephemeralResources, actions, lists }[kind][typeName];
      if (config !== null) {
        return { diagnostics: validate(type, config, { custom: new CustomCode(runtime.callbacks, type, { config }) }) };
      }
      // Terraform checks required arguments only within a block that is there.
      const diagnostics = type.attributes.filter(({ required }) => required).map(({ name }): Diagnostic => ({
        severity: "error",
        summary: "Missing required argument",
        detail: `${typeName} needs a config block that sets "${name}".`,
      }));
      return { diagnostics };
    },

    async open({ typeName, config, signal }) {
      const resource = ephemeralResources[typeName];
      const opened = await open(resource, { client: runtime.client, signal, config }, runtime.settings);
      // All of it: `close` sends some values, and must mask the others.
      return {
        ...opened,
        private: new TextEncoder().encode(JSON.stringify(resource.close.length ? opened.state : null)),
      };
    },

    async close({ typeName, private: bytes, signal }) {
      const prior = bytes.length ? parseJson(new TextDecoder().decode(bytes)) : null;
      if (prior === null) return { diagnostics: [] };
      return { diagnostics: await close(ephemeralResources[typeName], { client: runtime.client, signal, prior }) };
    },

    list: (request) => listObjects(runtime, lists[request.typeName], { ...request, config: request.config ?? {} }),

    invoke: ({ typeName, config, signal }) =>
      invoke(actions[typeName], { client: runtime.client, signal, config: config ?? {} }, runtime.settings),
  };
}
