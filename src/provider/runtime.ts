/** What every request to one provider shares. */
import type { Client } from "../api/client.ts";
import type { Callbacks } from "../model/callbacks.ts";
import type { Model } from "../model/model.ts";
import type { ValueObject } from "../model/value.ts";

/** `client`, `settings` and `credentials` are replaced when the provider is configured. */
export interface Runtime {
  readonly model: Model;
  readonly callbacks: Callbacks;
  client: Client;
  settings: ValueObject;
  /** The secrets among the settings, and every token issued so far. */
  credentials: () => string[];
}
