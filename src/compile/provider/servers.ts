/** The document's servers, and the provider attributes of their variables. */
import { type JsonObject, own } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import type { Server } from "../../model/http.ts";
import type { OperationObject } from "../annotations/entities.ts";
import { type Context, objectOr, objectsIn, textOr } from "../context.ts";
import { attributeName } from "../schema/names.ts";
import { providerAttributeName, textSetting } from "./client_settings.ts";

function variablesOf(source: JsonObject): [string, JsonObject][] {
  return Object.entries(objectOr(source.variables)).map(([name, variable]) => [name, objectOr(variable)]);
}

/** The variables of every root server. */
function rootVariables(context: Context): [string, JsonObject][] {
  return objectsIn(context.graph.document.servers).flatMap(variablesOf);
}

/** What `gen.yaml` or the document calls the attribute of `variable`. Terraform may reserve that name. */
function wantedName(context: Context, variable: string): string {
  const renames = context.settings.terraform.serverVariableProviderAttributes;
  return own(renames, variable) ?? attributeName(variable);
}

function settingOf(context: Context, variable: string): string {
  return providerAttributeName(wantedName(context, variable));
}

/** The names that the variables of root servers ask for. */
export function serverVariableNames(context: Context): string[] {
  return rootVariables(context).map(([variable]) => wantedName(context, variable));
}

/** Only the variables of root servers have attributes, which other servers share by name. */
function serverOf(context: Context, source: JsonObject): Server {
  const shared = rootVariables(context).map(([name]) => name);
  const variables = variablesOf(source).map(([name, variable]) => [name, {
    setting: shared.includes(name) ? settingOf(context, name) : undefined,
    default: variable.default === undefined ? undefined : String(variable.default),
  }]);
  return { url: textOr(source.url) ?? "", variables: Object.fromEntries(variables) };
}

function defaultServer(context: Context): Server | undefined {
  const [first] = objectsIn(context.graph.document.servers);
  if (first) return serverOf(context, first);
  const { baseServerUrl } = context.settings.generation;
  return baseServerUrl ? { url: baseServerUrl } : undefined;
}

/** The default server, and an attribute for each variable of any root server. */
export function rootServers(context: Context): { server?: Server; attributes: Attribute[] } {
  return {
    server: defaultServer(context),
    attributes: rootVariables(context).map(([name, { description }]) =>
      textSetting(settingOf(context, name), textOr(description))
    ),
  };
}

/** The first server of the operation, else of its path. */
export function ownServer(context: Context, { keywords, pathItem }: OperationObject): Server | undefined {
  const source = objectsIn(keywords.servers)[0] ?? objectsIn(pathItem.servers)[0];
  return source && serverOf(context, source);
}
