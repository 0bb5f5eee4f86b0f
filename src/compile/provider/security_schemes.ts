/** One security scheme, and the attributes that hold its credentials. */
import type { JsonObject } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import type { SecurityScheme } from "../../model/security.ts";
import { type Context, holderOf, textOr } from "../context.ts";
import { attributeName, nameOverride } from "../schema/names.ts";

/** A scheme with its attributes. */
export interface CompiledScheme {
  scheme: SecurityScheme;
  attributes: Attribute[];
}

/** Terraform, or every provider, gives these a meaning of its own in a provider block. */
const RESERVED = new Set(["alias", "version", "server_url", "request_timeout"]);

/** The attribute name for a credential that the document calls `text`. */
export function credentialName(text: string): string {
  const name = attributeName(text);
  return RESERVED.has(name) ? `${name}_value` : name;
}

/** An optional, sensitive string attribute of the provider. */
export function credential(name: string, description: string | undefined): Attribute {
  return { name, type: { kind: "string" }, optional: true, sensitive: true, description };
}

/** A scheme whose credentials are the properties of its `custom-security-scheme`; `undefined` when it has none. */
function customScheme(context: Context, source: JsonObject, token: Attribute): CompiledScheme | undefined {
  const holder = holderOf(source);
  const annotation = context.get(holder, "custom-security-scheme") as JsonObject | undefined;
  const node = context.schema(annotation?.schema, holder.at);
  if (!node.properties?.length) return undefined;

  const attributes: Attribute[] = [];
  const required: string[] = [];
  for (const { name: wire, schema } of node.properties) {
    const property = context.schema(schema, holder.at);
    const name = credentialName(nameOverride(context, property) ?? wire);
    attributes.push(credential(name, textOr(property.keywords?.description)));
    if (node.required?.includes(wire)) required.push(name);
  }
  const settings = attributes.map(({ name }) => name);
  // A property has taken the name of the ready-made token.
  if (settings.includes(token.name)) return { scheme: { kind: "custom", settings, required }, attributes };
  return { scheme: { kind: "custom", token: token.name, settings, required }, attributes: [...attributes, token] };
}

/** The name in the `Authorization` header, as the document spells it, if `source` is an `http` scheme. */
export function httpSchemeOf(source: JsonObject): string | undefined {
  return source.type === "http" ? textOr(source.scheme)?.trim() : undefined;
}

/** The scheme called `name`. Any but an API key, Basic or a custom one is taken as a ready-made bearer token alone. */
export function plainScheme(context: Context, name: string, source: JsonObject): CompiledScheme {
  const holder = holderOf(source);
  const description = textOr(source.description);
  const token = credential(credentialName(nameOverride(context, holder) ?? name), description);
  if (source.type === "apiKey") {
    const location = source.in === "query" || source.in === "cookie" ? source.in : "header";
    const wire = textOr(source.name) ?? name;
    return { scheme: { kind: "apiKey", in: location, name: wire, key: token.name }, attributes: [token] };
  }
  const httpScheme = httpSchemeOf(source)?.toLowerCase();
  if (httpScheme === "basic") {
    const attributes = [credential("username", description), credential("password", description)];
    return { scheme: { kind: "basic", username: "username", password: "password" }, attributes };
  }
  if (httpScheme === "custom") {
    context.refer(holder.at, { kind: "auth", name });
    const custom = customScheme(context, source, token);
    if (custom) return custom;
  }
  return { scheme: { kind: "bearer", token: token.name }, attributes: [token] };
}
