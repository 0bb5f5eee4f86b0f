/** How calls are authenticated. */

/** A way to authenticate. The other members name the settings that hold its credentials. */
export type SecurityScheme =
  | { kind: "apiKey"; in: "header" | "query" | "cookie"; name: string; key: string }
  | { kind: "bearer"; token: string }
  | { kind: "basic"; username: string; password: string };

/** The schemes of an API. */
export interface Security {
  schemes: Record<string, SecurityScheme>;
  /** The settings without which no call can be authenticated. */
  credentials: string[];
}

/** What one operation needs. */
export interface Secured {
  /** Alternatives, each the names of schemes that are sent together. Empty means no credentials. */
  security: string[][];
}
