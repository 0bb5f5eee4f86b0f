/** Which security schemes the API and its operations use, and the attributes that hold their credentials. */
import { type Json, type JsonObject, own } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import type { Secured, Security } from "../../model/security.ts";
import { type OperationObject, operationsOf } from "../annotations/entities.ts";
import { type Context, holderOf, objectOr, objectsIn } from "../context.ts";
import { uniqueName } from "../schema/names.ts";
import { uniqueByName } from "../unique.ts";
import {
  AUTHORIZATION_SCHEME,
  authorizationParameter,
  authorizationScheme,
  writesAuthorization,
} from "./authorization_header.ts";
import { clientSettings, textSetting } from "./client_settings.ts";
import { globalsOf } from "./globals.ts";
import { certificateScheme, digestScheme, namedScheme } from "./http_schemes.ts";
import { type InputNamer, oauthScheme } from "./oauth_scheme.ts";
import { type CompiledScheme, httpSchemeOf, plainScheme } from "./security_schemes.ts";
import { serverVariableNames } from "./servers.ts";

const PLAIN_HTTP_SCHEMES = ["basic", "bearer", "custom"];

const cache = new WeakMap<Context, Map<string, CompiledScheme>>();

/** The alternatives of a `security` list, each the names of schemes that are sent together. */
function requirementsOf(security: Json | undefined): string[][] {
  return objectsIn(security).map((requirement) => Object.keys(requirement));
}

/** The scopes that one alternative asks of each scheme that has any. */
function scopesOf(requirement: JsonObject): { scheme: string; names: string[] }[] {
  return Object.entries(requirement).flatMap(([scheme, list]) => {
    const names = Array.isArray(list) ? list.filter((name) => typeof name === "string") : [];
    return names.length > 0 ? [{ scheme, names }] : [];
  });
}

function declaredSchemes(context: Context): JsonObject {
  return objectOr(objectOr(context.graph.document.components).securitySchemes);
}

function declaredSecurity(context: Context, operation: OperationObject): JsonObject[] {
  return objectsIn(operation.keywords.security ?? context.graph.document.security);
}

/** The `Authorization` parameter of `operation`, unless it only repeats one of the operation's schemes. */
function uncoveredAuthorization(context: Context, operation: OperationObject): JsonObject | undefined {
  const parameter = authorizationParameter(operation);
  if (!parameter) return undefined;
  const names = requirementsOf(declaredSecurity(context, operation)).flat();
  const schemes = names.flatMap((name) => own(declaredSchemes(context), name) ?? []);
  return objectsIn(schemes).some(writesAuthorization) ? undefined : parameter;
}

/** The scheme that fills an `Authorization` parameter: one that other operations use for that header, if there is one. */
function authorizationSchemeName(context: Context): string {
  const used = schemesOf(context);
  const declared = Object.entries(declaredSchemes(context));
  const writer = declared.find(([name, source]) => used.has(name) && writesAuthorization(objectOr(source)));
  return writer?.[0] ?? AUTHORIZATION_SCHEME;
}

/** The alternatives of `operation`. Those without its `Authorization` parameter stay, for `http_headers` to complete. */
function alternativesOf(context: Context, operation: OperationObject): JsonObject[] {
  const declared = declaredSecurity(context, operation);
  if (!uncoveredAuthorization(context, operation)) return declared;
  const header = { [authorizationSchemeName(context)]: [] };
  return [...declared.map((requirement) => ({ ...requirement, ...header })), ...declared, header];
}

/** The schemes and scopes that `operation` needs. */
export function securityOf(context: Context, operation: OperationObject): Secured {
  const security = alternativesOf(context, operation);
  const scopes = security.map(scopesOf);
  return { security: requirementsOf(security), scopes: scopes.flat().length > 0 ? scopes : undefined };
}

/** The declared schemes that the root or any operation lists. */
function usedSchemes(context: Context): Map<string, JsonObject> {
  const declared = declaredSchemes(context);
  const used = new Map<string, JsonObject>();
  for (const { keywords, at: [file, pointer] } of [context.root, ...operationsOf(context)]) {
    for (const name of requirementsOf(keywords?.security).flat()) {
      const source = own(declared, name);
      if (source !== undefined) {
        used.set(name, objectOr(source));
        continue;
      }
      const fix = "Declare it in components.securitySchemes, or remove it here.";
      context.warn([file, `${pointer}/security`], `The security scheme "${name}" is not declared.`, fix);
    }
  }
  return used;
}

/** The scheme `source`, when it is not the bearer `token` that {@link plainScheme} takes it for. */
function otherScheme(
  context: Context,
  source: JsonObject,
  token: Attribute,
  taken: Set<string>,
): CompiledScheme | undefined {
  if (source.type === "mutualTLS") {
    const declared = [...taken].map((name) => textSetting(name, undefined));
    return certificateScheme(token, clientSettings(context, declared).renamed);
  }
  const name = httpSchemeOf(source);
  if (!name || PLAIN_HTTP_SCHEMES.includes(name.toLowerCase())) return undefined;
  if (name.toLowerCase() === "digest") return digestScheme(token, taken);
  return namedScheme(context, holderOf(source), name, token);
}

/** The schemes in use. The inputs of OAuth2 flows, then those of Digest, give way to any name that is taken. */
function compileSchemes(context: Context): Map<string, CompiledScheme> {
  const sources = usedSchemes(context);
  const schemes = new Map([...sources].map(([name, source]) => [name, plainScheme(context, name, source)]));
  const taken = new Set([
    ...[...schemes.values()].flatMap(({ attributes }) => attributes.map(({ name }) => name)),
    ...serverVariableNames(context),
    ...globalsOf(context).map(({ name }) => name),
  ]);
  // Schemes with one token URL have one client, and so share their inputs.
  const inputNames = new Map<string, string>();
  for (const [name, source] of sources) {
    const token = schemes.get(name)?.attributes[0];
    if (source.type !== "oauth2" || !token) continue;
    const nameInput: InputNamer = (input, tokenUrl) => {
      const key = `${input} ${tokenUrl}`;
      const wanted = taken.has(input) ? `${token.name}_${input}` : input;
      const setting = inputNames.get(key) ?? uniqueName(wanted, taken);
      inputNames.set(key, setting);
      return setting;
    };
    const withFlows = oauthScheme(context, source, token, nameInput);
    if (withFlows) schemes.set(name, withFlows);
  }
  for (const [name, source] of sources) {
    const token = schemes.get(name)?.attributes[0];
    const other = token && otherScheme(context, source, token, taken);
    if (other) schemes.set(name, other);
  }
  if ([...sources.values()].some(writesAuthorization)) return schemes;
  const header = operationsOf(context).map((operation) => uncoveredAuthorization(context, operation)).find(Boolean);
  if (header) schemes.set(AUTHORIZATION_SCHEME, authorizationScheme(uniqueName("authorization", taken), header));
  return schemes;
}

function schemesOf(context: Context): Map<string, CompiledScheme> {
  const schemes = cache.get(context) ?? compileSchemes(context);
  cache.set(context, schemes);
  return schemes;
}

/** Copies of the attributes of the schemes called `names`, each once. */
function attributesOf(context: Context, names: string[]): Attribute[] {
  const all = names.flatMap((name) => schemesOf(context).get(name)?.attributes ?? []);
  return structuredClone(uniqueByName(all));
}

/** The schemes that any operation uses. Their attributes are all optional, as the environment may supply them. */
export function compileSecurity(context: Context): { api: Security; attributes: Attribute[] } {
  const compiled = schemesOf(context);
  const schemes = Object.fromEntries([...compiled].map(([name, { scheme }]) => [name, scheme]));
  return {
    api: { schemes, rootSecurity: requirementsOf(context.graph.document.security) },
    attributes: attributesOf(context, [...compiled.keys()]),
  };
}

/** The credential attributes of the schemes that `operations` list and the root does not, named as their settings. */
export function operationCredentials(context: Context, operations: readonly OperationObject[]): Attribute[] {
  const root = requirementsOf(context.graph.document.security).flat();
  const listed = operations.flatMap(({ keywords }) => requirementsOf(keywords.security).flat());
  return attributesOf(context, listed.filter((name) => !root.includes(name)));
}
