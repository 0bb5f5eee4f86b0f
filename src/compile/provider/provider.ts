/** The provider's own configuration, and what all calls share. */
import type { Model } from "../../model/model.ts";
import { type Context, objectOr, textOr } from "../context.ts";
import { clientSettings, textSetting } from "./client_settings.ts";
import { persistenceOf } from "./delivery.ts";
import { globalAttributes } from "./globals.ts";
import { compileSecurity } from "./security.ts";
import { rootServers } from "./servers.ts";

/** The parts of the model that belong to the provider called `name` as a whole. */
export function compileProvider(context: Context, name: string): Pick<Model, "provider" | "environment" | "api"> {
  const info = objectOr(context.graph.document.info);
  const security = compileSecurity(context);
  const { server, attributes: variables } = rootServers(context);
  const serverUrl = textSetting(
    "server_url",
    `The base URL of the API${server ? `; by default \`${server.url}\`` : ""}.`,
  );
  const declared = [serverUrl, ...security.attributes, ...variables, ...globalAttributes(context)];
  const client = clientSettings(context, declared);
  const all = [...declared, ...client.attributes];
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
      ...persistenceOf(context, context.root),
      renamed: client.renamed,
      ...security.api,
      documentVersion: String(info.version ?? ""),
    },
  };
}
