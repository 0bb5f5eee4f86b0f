/** How calls are authenticated. */

/** One way to get a token from an OAuth2 server. */
export interface Flow {
  grant: "client_credentials" | "password" | "refresh_token";
  /** As the document gives them: absolute, or relative to the server. */
  url: string;
  refreshUrl?: string;
  /** Where the client's id and secret go. Without it, the server's refusals tell. */
  authentication?: "basic" | "form";
  /** Further fields of the form. */
  fields?: { name: string; setting: string; default?: string }[];
}

/** The inputs that the flows of one scheme share. */
export type OAuthInput =
  | "client_id"
  | "client_secret"
  | "token_url"
  | "scopes"
  | "username"
  | "password"
  | "refresh_token";

/** An OAuth2 scheme. `token` names the setting for a ready-made token, and `inputs` those for the flows. */
export interface OAuthScheme {
  kind: "oauth2";
  token: string;
  inputs: Partial<Record<OAuthInput, string>>;
  /** In order of preference. */
  flows: Flow[];
}

/** A way to authenticate. The other members name the settings that hold its credentials. */
export type SecurityScheme =
  | { kind: "apiKey"; in: "header" | "query" | "cookie"; name: string; key: string }
  /** `prefix` is the name of an HTTP scheme that stands in place of `Bearer`. */
  | { kind: "bearer"; token: string; prefix?: string }
  | { kind: "basic"; username: string; password: string }
  /** In these two, `token` is a deprecated bearer token that stands in for the scheme's own credentials. */
  | { kind: "digest"; username: string; password: string; token: string }
  | { kind: "mutualTLS"; certificate: string; key: string; token: string }
  | { kind: "custom"; token?: string; settings: string[]; required: string[] }
  | OAuthScheme;

/** The schemes of an API. */
export interface Security {
  schemes: Record<string, SecurityScheme>;
  /** The alternatives of the document's root. An empty one makes credentials optional. */
  rootSecurity?: string[][];
}

/** What one operation needs. */
export interface Secured {
  /** Alternatives, each the names of schemes that are sent together. Empty means no credentials. */
  security: string[][];
  /** For each alternative, the scopes that its schemes need. Absent when there are none. */
  scopes?: { scheme: string; names: string[] }[][];
}

const GRANT_INPUTS: Record<Flow["grant"], OAuthInput[]> = {
  client_credentials: ["client_id", "client_secret"],
  password: ["username", "password"],
  refresh_token: ["refresh_token"],
};

/** The settings without which `flow` cannot run. */
export function flowNeeds(scheme: OAuthScheme, flow: Flow): string[] {
  return GRANT_INPUTS[flow.grant].flatMap((input) => scheme.inputs[input] ?? []);
}

/** The ways to configure `scheme`, each the settings that it needs together. */
export function waysToConfigure(scheme: SecurityScheme): string[][] {
  switch (scheme.kind) {
    case "apiKey":
      return [[scheme.key]];
    case "bearer":
      return [[scheme.token]];
    case "basic":
      return [[scheme.username]];
    case "digest":
      return [[scheme.username, scheme.password], [scheme.token]];
    case "mutualTLS":
      return [[scheme.certificate, scheme.key], [scheme.token]];
    case "custom":
      return [
        ...scheme.required.length ? [scheme.required] : scheme.settings.map((name) => [name]),
        ...scheme.token ? [[scheme.token]] : [],
      ];
    case "oauth2":
      return [...scheme.flows.map((flow) => flowNeeds(scheme, flow)), [scheme.token]];
  }
}

/** {@link waysToConfigure}, without those that are deprecated. */
export function waysToAdvise(scheme: SecurityScheme): string[][] {
  const ways = waysToConfigure(scheme);
  return scheme.kind === "digest" || scheme.kind === "mutualTLS" ? ways.slice(0, 1) : ways;
}

/** Whether `scheme` has all that one of its ways needs. */
export function isConfigured(scheme: SecurityScheme, isSet: (setting: string) => boolean): boolean {
  return waysToConfigure(scheme).some((way) => way.every(isSet));
}
