/** The provider's own configuration, and what all calls share. */
import type { Attribute } from "../../model/attribute.ts";
import type { Model } from "../../model/model.ts";
import { type Context, objectOr, textOr } from "../context.ts";
import { uniqueByName } from "../unique.ts";
import { clientSettings, textSetting } from "./client_settings.ts";
import { retriesAndTimeout } from "./delivery.ts";
import { globalAttributes, requiredSettings } from "./globals.ts";
import { compileSecurity } from "./security.ts";
import { rootServers } from "./servers.ts";

/** The environment variable of each attribute: the one in `gen.yaml`, else such as `PET_STORE_API_KEY`. */
function environmentOf(context: Context, providerName: string, attributes: Attribute[]): Model["environment"] {
  const variableFor = (name: string): string => `${providerName}_${name}`.toUpperCase().replaceAll("-", "_");
  const environment = Object.fromEntries(attributes.map(({ name }) => [name, variableFor(name)]));
  for (const { env, providerAttribute } of context.settings.terraform.environmentVariables ?? []) {
    if (Object.hasOwn(environment, providerAttribute)) environment[providerAttribute] = env;
  }
  return environment;
}

/** The parts of the model that belong to the provider called `name` as a whole. */
export function compileProvider(context: Context, name: string): Pick<Model, "provider" | "environment" | "api"> {
  const info = objectOr(context.graph.document.info);
  const security = compileSecurity(context);
  const { server, attributes: variables } = rootServers(context);
  const defaultNote = server ? `; by default \`${server.url}\`` : "";
  const serverUrl = textSetting("server_url", `The base URL of the API${defaultNote}.`);
  const declared = [serverUrl, ...security.attributes, ...variables, ...globalAttributes(context)];
  const client = clientSettings(context, declared);
  const attributes = uniqueByName([...declared, ...client.attributes]);
  const required = requiredSettings(context);
  return {
    provider: { type: { kind: "object", attributes }, description: textOr(info.description) ?? textOr(info.title) },
    environment: environmentOf(context, name, attributes),
    api: {
      server,
      ...retriesAndTimeout(context, context.root),
      renamed: client.renamed,
      requiredSettings: required.length > 0 ? required : undefined,
      ...security.api,
      documentVersion: String(info.version ?? ""),
    },
  };
}
