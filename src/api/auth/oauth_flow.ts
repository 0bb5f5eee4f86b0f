/** Chooses an OAuth2 flow by the provider's settings, and writes its grants. Pure. */
import { type JsonObject, own } from "../../base/json.ts";
import { type Flow, flowNeeds, type OAuthInput, type OAuthScheme } from "../../model/security.ts";
import { CallError } from "../call.ts";
import { credential } from "./credentials.ts";
import type { Form, Grant } from "./oauth_grant.ts";
import { type ServerContext, tokenUrls } from "./oauth_url.ts";

/** The scopes of a token. `undefined` when none can be asked for, so that the token serves every call. */
export type Scopes = string[] | undefined;

/** A flow with the values of its settings. */
export interface ConfiguredFlow {
  grantType: Flow["grant"];
  tokenUrls: string[];
  refreshUrls: string[];
  client: Grant["client"];
  /** The user name and password, in the password flow. */
  user: Form;
  /** What the document adds to each token request, such as an audience. */
  extraFields: Form;
  /** The configured one, in the refresh token flow. */
  refreshToken?: string;
}

/** The first flow of `scheme` whose credentials are all set. Throws a `CallError`. */
export function configureFlow(scheme: OAuthScheme, context: ServerContext): ConfiguredFlow {
  const { settings } = context;
  const input = (name: OAuthInput): string | undefined => credential(settings, scheme.inputs[name]);
  const hasCredentials = (flow: Flow): boolean => flowNeeds(scheme, flow).every((name) => credential(settings, name));
  const flow = scheme.flows.find(hasCredentials);
  if (!flow) throw new CallError("Nothing was sent: no OAuth2 flow has its credentials.", { sent: false });
  const fields = flow.fields ?? [];
  return {
    grantType: flow.grant,
    tokenUrls: tokenUrls(input("token_url"), flow.url, context),
    refreshUrls: tokenUrls(input("token_url"), flow.refreshUrl ?? flow.url, context),
    client: { id: input("client_id"), secret: input("client_secret"), authentication: flow.authentication },
    user: flow.grant === "password" ? [["username", input("username")], ["password", input("password")]] : [],
    extraFields: fields.map((field) => [field.name, credential(settings, field.setting) ?? field.default]),
    refreshToken: flow.grant === "refresh_token" ? input("refresh_token") : undefined,
  };
}

/** The scopes to ask for: those that the settings name, else those that the operation needs. */
export function scopesToRequest(
  scheme: OAuthScheme,
  flow: ConfiguredFlow,
  { settings, needed }: { settings: JsonObject; needed: string[] },
): Scopes {
  const configured = own(settings, scheme.inputs.scopes ?? "");
  if (Array.isArray(configured)) return configured.filter((scope) => typeof scope === "string");
  // A refresh token carries the scopes that its owner granted.
  if (flow.grantType === "refresh_token") return undefined;
  return needed;
}

/** The grant that presents the flow's own credentials. */
export function credentialsGrant(flow: ConfiguredFlow, scopes: Scopes): Grant {
  const { grantType, tokenUrls: urls, client, user, extraFields } = flow;
  return { type: grantType, urls, client, form: [...user, ...extraFields, ["scope", scopes?.join(" ")]] };
}

/** The grant that presents `refreshToken`. */
export function refreshGrant(flow: ConfiguredFlow, scopes: Scopes, refreshToken: string | undefined): Grant {
  const form: Form = [
    ["refresh_token", refreshToken],
    ...flow.extraFields,
    ["scope", scopes?.join(" ")],
  ];
  return { type: "refresh_token", urls: flow.refreshUrls, client: flow.client, form };
}
