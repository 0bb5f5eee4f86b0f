/** The HTTP side of the model. It says nothing of Terraform. */
import type { Secured, Security } from "./security.ts";
import type { Serialisation } from "./serialisation.ts";

/** One call of the API. */
export interface Operation extends Serialisation, Secured {
  /** Upper case. */
  method: string;
  /** A template such as `/hives/{id}`, without a fragment. */
  path: string;
}

/** A base URL, with `{variables}`. */
export interface Server {
  url: string;
  /** For each variable, the setting that overrides it and its default. */
  variables?: Record<string, { setting: string; default?: string }>;
}

/** What all operations share. */
export interface Api extends Security {
  server?: Server;
  /** The version that the document gives itself. */
  documentVersion: string;
}
