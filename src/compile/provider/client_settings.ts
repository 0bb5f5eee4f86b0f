/** The attributes of the HTTP client, which every provider has. */
import type { Attribute, Type } from "../../model/attribute.ts";
import type { Api, ClientSetting } from "../../model/http.ts";
import type { Context } from "../context.ts";
import { attributeName } from "../schema/names.ts";

const text: Type = { kind: "string" };

const SETTINGS: Record<ClientSetting, Pick<Attribute, "type" | "description" | "sensitive">> = {
  http_headers: {
    type: { kind: "map", element: text },
    sensitive: true,
    description: "Headers to add to every request to the API.",
  },
  ca_bundle: { type: text, description: "Certificates to trust besides the system's: PEM text or a file's path." },
  client_certificate: { type: text, description: "The certificate to present to the API: PEM text or a file's path." },
  client_key: {
    type: text,
    sensitive: true,
    description: "The private key of the client certificate: PEM text or a file's path.",
  },
  tls_skip_verify: { type: { kind: "bool" }, description: "Accepts any server certificate, which is unsafe." },
  proxy_url: {
    type: text,
    sensitive: true,
    description: "The proxy to use, in place of `HTTP_PROXY` and `HTTPS_PROXY`.",
  },
  request_timeout: {
    type: text,
    description: "How long one request may take, such as `30s` or `1m30s`; by default `5m`.",
  },
  max_retries: {
    type: { kind: "number", format: "integer", rules: { minimum: 0 } },
    description: "How often a request may be repeated. `0` turns retries off.",
  },
  requests_per_second: {
    type: { kind: "number", rules: { exclusiveMinimum: 0 } },
    description: "The most requests to send in a second, across all resources; by default there is no limit.",
  },
};

/** An optional string attribute of the provider. */
export function textSetting(name: string, description: string | undefined): Attribute {
  return { name, type: text, optional: true, description };
}

/** `name`, unless Terraform reserves it in a provider block. */
export function providerAttributeName(name: string): string {
  return name === "version" || name === "alias" ? `${name}_value` : name;
}

/** The client's attributes. One whose name is among those `declared` by the document gains the prefix `provider_`. */
export function clientSettings(
  context: Context,
  declared: readonly Attribute[],
): { attributes: Attribute[]; renamed: Api["renamed"] } {
  const { httpHeaders, tlsSkipVerify } = context.settings.terraform.additionalProviderAttributes ?? {};
  const askedFor: Record<string, string | undefined> = { http_headers: httpHeaders, tls_skip_verify: tlsSkipVerify };
  const taken = new Set(declared.map(({ name }) => name));
  const renamed: Record<string, string> = {};
  const attributes = Object.entries(SETTINGS).map(([usual, attribute]): Attribute => {
    let name = providerAttributeName(attributeName(askedFor[usual] ?? usual));
    while (taken.has(name)) name = `provider_${name}`;
    taken.add(name);
    if (name !== usual) renamed[usual] = name;
    return { name, ...attribute, optional: true };
  });
  return { attributes, renamed: Object.keys(renamed).length ? renamed : undefined };
}
