/** The provider's own configuration, and what all calls share. */
import type { Attribute } from "../model/attribute.ts";
import { DURATION_PATTERN } from "../model/duration.ts";
import type { Server } from "../model/http.ts";
import type { Model } from "../model/model.ts";
import { type Context, objectOr, objectsIn, textOr } from "./context.ts";
import { globalAttributes } from "./globals.ts";
import { attributeName } from "./names.ts";
import { compileSecurity } from "./security.ts";

function setting(name: string, description: string | undefined): Attribute {
  return { name, type: { kind: "string" }, optional: true, description };
}

const REQUEST_TIMEOUT: Attribute = {
  ...setting("request_timeout", "How long one request may take, such as `30s` or `1m30s`; by default `5m`."),
  type: { kind: "string", rules: { pattern: DURATION_PATTERN } },
};

function compileServers(context: Context): { server?: Server; attributes: Attribute[] } {
  const renames = context.settings.terraform.serverVariableProviderAttributes ?? {};
  const attributes: Attribute[] = [];
  const servers = objectsIn(context.graph.document.servers).map((source): Server => {
    const variables: Server["variables"] = {};
    for (const [name, variable] of Object.entries(objectOr(source.variables))) {
      const { default: fallback, description } = objectOr(variable);
      const plain = Object.hasOwn(renames, name) ? renames[name] : attributeName(name);
      // Terraform reserves these two in a provider block.
      const attribute = plain === "version" || plain === "alias" ? `${plain}_value` : plain;
      variables[name] = { setting: attribute, default: fallback === undefined ? undefined : String(fallback) };
      attributes.push(setting(attribute, textOr(description)));
    }
    return { url: textOr(source.url) ?? "", variables };
  });
  const { baseServerUrl } = context.settings.generation;
  return { server: servers[0] ?? (baseServerUrl ? { url: baseServerUrl } : undefined), attributes };
}

/** The parts of the model that belong to the provider called `name` as a whole. */
export function compileProvider(context: Context, name: string): Pick<Model, "provider" | "environment" | "api"> {
  const info = objectOr(context.graph.document.info);
  const security = compileSecurity(context);
  const { server, attributes: variables } = compileServers(context);
  const serverUrl = setting("server_url", `The base URL of the API${server ? `; by default \`${server.url}\`` : ""}.`);
  const all = [serverUrl, REQUEST_TIMEOUT, ...security.attributes, ...variables, ...globalAttributes(context)];
  const attributes = all.filter((attribute, index) => all.findIndex(({ name }) => name === attribute.name) === index);

  const environment = Object.fromEntries(
    attributes.map((attribute) => [attribute.name, `${name}_${attribute.name}`.toUpperCase().replaceAll("-", "_")]),
  );
  for (const { env, providerAttribute } of context.settings.terraform.environmentVariables ?? []) {
    if (Object.hasOwn(environment, providerAttribute)) environment[providerAttribute] = env;
  }
  return {
    provider: { type: { kind: "object", attributes }, description: textOr(info.description) ?? textOr(info.title) },
    environment,
    api: {
      server,
      ...security.api,
      documentVersion: String(info.version ?? ""),
    },
  };
}
