/** One security scheme, and the attributes that hold its credentials. */
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import type { Flow, OAuthInput, OAuthScheme, SecurityScheme } from "../../model/security.ts";
import { type Context, type Holder, holderOf, objectOr, textOr } from "../context.ts";
import { attributeName } from "../schema/names.ts";

/** A scheme with its attributes. */
export interface CompiledScheme {
  scheme: SecurityScheme;
  attributes: Attribute[];
}

/** Terraform, or every provider, gives these a meaning of its own in a provider block. */
const RESERVED = new Set(["alias", "version", "server_url", "request_timeout"]);

const INPUTS: Record<OAuthInput, string> = {
  client_id: "The OAuth2 client's identifier.",
  client_secret: "The OAuth2 client's secret.",
  token_url: "The OAuth2 token endpoint, in place of the documented one.",
  scopes: "The OAuth2 scopes to ask for, in place of those that each operation lists.",
  username: "The user name for the OAuth2 password flow.",
  password: "The password for the OAuth2 password flow.",
  refresh_token: "An OAuth2 refresh token to get access tokens with.",
};

function settingName(text: string): string {
  const name = attributeName(text);
  return RESERVED.has(name) ? `${name}_value` : name;
}

function secret(name: string, description: string | undefined): Attribute {
  return { name, type: { kind: "string" }, optional: true, sensitive: true, description };
}

function customScheme(context: Context, source: JsonObject, token: Attribute): CompiledScheme | undefined {
  const holder = holderOf(source);
  const annotation = context.get(holder, "custom-security-scheme") as JsonObject | undefined;
  const node = context.schema(annotation?.schema, holder.at);
  const properties = (node.properties ?? []).map(({ name: wire, schema: id }) => {
    const property = context.schema(id, holder.at);
    const override = context.get(property, "name-override");
    const name = settingName(typeof override === "string" ? override : wire);
    return { wire, attribute: secret(name, textOr(property.keywords?.description)) };
  });
  if (!properties.length) return undefined;
  const attributes = properties.map(({ attribute }) => attribute);
  const settings = attributes.map(({ name }) => name);
  const required = properties.filter(({ wire }) => node.required?.includes(wire)).map(({ attribute }) =>
    attribute.name
  );
  return settings.includes(token.name)
    ? { scheme: { kind: "custom", settings, required }, attributes }
    : { scheme: { kind: "custom", token: token.name, settings, required }, attributes: [...attributes, token] };
}

/** The scheme called `name`, with an OAuth2 scheme taken as its ready-made token alone. */
export function plainScheme(context: Context, name: string, source: JsonObject): CompiledScheme {
  const override = context.get(holderOf(source), "name-override");
  const description = textOr(source.description);
  const token = secret(settingName(typeof override === "string" ? override : name), description);
  if (source.type === "apiKey") {
    const location = source.in === "query" || source.in === "cookie" ? source.in : "header";
    const wire = textOr(source.name) ?? name;
    return { scheme: { kind: "apiKey", in: location, name: wire, key: token.name }, attributes: [token] };
  }
  const http = source.type === "http" ? textOr(source.scheme)?.toLowerCase() : undefined;
  if (http === "basic") {
    const attributes = [secret("username", description), secret("password", description)];
    return { scheme: { kind: "basic", username: "username", password: "password" }, attributes };
  }
  if (http === "custom") context.refer(holderOf(source).at, { kind: "auth", name });
  const custom = http === "custom" ? customScheme(context, source, token) : undefined;
  return custom ?? { scheme: { kind: "bearer", token: token.name }, attributes: [token] };
}

/** The grants that need no browser, most specific first, each with the flow object that describes it. */
function grantsOf(source: JsonObject): { grant: Flow["grant"]; holder: Holder; flow: JsonObject }[] {
  const flows = objectOr(source.flows);
  const [file, pointer] = holderOf(source).at;
  const renewable = ["authorizationCode", "password"].find((key) => isJsonObject(flows[key])) ??
    Object.keys(flows).find((key) => objectOr(flows[key]).refreshUrl);
  const keys = [["refresh_token", renewable], ["password", "password"], [
    "client_credentials",
    "clientCredentials",
  ]] as const;
  return keys.flatMap(([grant, key]) => {
    const flow = key && flows[key];
    if (!isJsonObject(flow)) return [];
    return { grant, flow, holder: { at: [file, `${pointer}/flows/${key}`], keywords: { ...source, ...flow } } };
  });
}

/**
 * An OAuth2 scheme with its flows; `undefined` when it has none that can run. `token` is its ready-made token, and
 * `claim` gives the name that a further attribute gets.
 */
export function oauthScheme(
  context: Context,
  source: JsonObject,
  token: Attribute,
  claim: (name: string, tokenUrl: string) => string,
): CompiledScheme | undefined {
  const grants = grantsOf(source);
  if (!grants.length) return undefined;
  const urls = grants.map(({ flow }) => textOr(flow.tokenUrl) ?? "");
  const attributes = [token];
  const scheme: OAuthScheme = { kind: "oauth2", token: token.name, inputs: {}, flows: [] };
  const inputs: OAuthInput[] = ["client_id", "client_secret", "token_url", "scopes"];
  if (grants.some(({ grant }) => grant === "password")) inputs.push("username", "password");
  if (grants.some(({ grant }) => grant === "refresh_token")) inputs.push("refresh_token");
  for (const input of inputs) {
    const attribute = secret(scheme.inputs[input] = claim(input, urls[0]), INPUTS[input]);
    const list: Partial<Attribute> = { type: { kind: "list", element: { kind: "string" } }, sensitive: false };
    attributes.push(input === "scopes" ? { ...attribute, ...list } : attribute);
  }
  scheme.flows = grants.map(({ grant, holder, flow }, index) => {
    const properties = context.get(holder, "token-endpoint-additional-properties") as JsonObject | undefined;
    const fields = Object.entries(properties ?? {}).map(([name, schema]) => {
      const { description, ...keywords } = objectOr(schema);
      const fallback = keywords.default ?? keywords.const;
      const setting = claim(settingName(name), urls[0]);
      attributes.push(secret(setting, textOr(description) ?? `The \`${name}\` field of OAuth2 token requests.`));
      const text = fallback === undefined || fallback === null
        ? undefined
        : textOr(fallback) ?? JSON.stringify(fallback);
      return { name, setting, default: fallback === "" ? undefined : text };
    });
    return {
      grant,
      url: urls[index] || (textOr(flow.refreshUrl) ?? ""),
      refreshUrl: textOr(flow.refreshUrl),
      basic: context.get(holder, "token-endpoint-authentication") === "client_secret_basic",
      fields: fields.length ? fields : undefined,
    };
  });
  return { scheme, attributes };
}
