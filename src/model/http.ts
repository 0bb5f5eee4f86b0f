/** The HTTP side of the model. It says nothing of Terraform. */

/** How one parameter is written. */
export interface Parameter {
  name: string;
  in: "path" | "query" | "header" | "cookie";
  /** The setting that it always takes its value from. */
  setting?: string;
}

/** One call of the API. */
export interface Operation {
  /** Upper case. */
  method: string;
  /** A template such as `/hives/{id}`, without a fragment. */
  path: string;
  parameters: Parameter[];
  /** The media type of the request body. */
  mediaType?: string;
  /** The media type asked for. */
  accept?: string;
  /** Alternatives, each the names of schemes that are sent together. Empty means no credentials. */
  security: string[][];
}

/** A way to authenticate. The other members name the settings that hold its credentials. */
export type SecurityScheme =
  | { kind: "apiKey"; in: "header" | "query" | "cookie"; name: string; key: string }
  | { kind: "bearer"; token: string }
  | { kind: "basic"; username: string; password: string };

/** A base URL, with `{variables}`. */
export interface Server {
  url: string;
  /** For each variable, the setting that overrides it and its default. */
  variables?: Record<string, { setting: string; default?: string }>;
}

/** What all operations share. */
export interface Api {
  server?: Server;
  schemes: Record<string, SecurityScheme>;
  /** The settings without which no call can be authenticated. */
  credentials: string[];
  /** The version that the document gives itself. */
  documentVersion: string;
}
