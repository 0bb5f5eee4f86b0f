/** What every request to one provider shares. */
import type { Client } from "../api/client.ts";
import type { Callbacks } from "../model/callbacks.ts";
import type { Model } from "../model/model.ts";
import type { ValueObject } from "../model/value.ts";

/** All but the model and the callbacks is replaced when the provider is configured. */
export interface Runtime {
  readonly model: Model;
  readonly callbacks: Callbacks;
  client: Client;
  settings: ValueObject;
  /** The names of the settings that are only known after apply. While there are any, `client` sends nothing. */
  unknownSettings: string[];
  /** The secrets among the settings, and every token issued so far. */
  credentials: () => string[];
}
