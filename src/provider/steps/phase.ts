/** What a phase, such as a create or a refresh, starts from and ends with. */
import type { Client } from "../../api/client.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Conflicts } from "../../model/habits.ts";
import type { Block, Key, Step } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import type { CustomCode } from "../custom_code.ts";
import type { PrivateState } from "../state/private_state.ts";

/** Anything that has steps. Only a resource has keys and a read. */
export interface Entity extends Block {
  keys?: Key[];
  create?: Step[];
  read?: Step[];
  update?: Step[];
  conflicts?: Conflicts;
  delete?: Step[];
  /** The statuses that mean the object is gone. */
  missingCodes?: number[];
  listedMissingCodes?: number[];
}

/** The client of one request of Terraform. */
export interface RequestClient extends Client {
  /** The provider's own client, where this one wraps it. */
  shared?: Client;
}

/** What all the phases of one configured provider have in common, and those of no other. */
export function providerOf({ client }: Pick<PhaseInputs, "client">): object {
  return client.shared ?? client;
}

/** What a phase starts from. */
export interface PhaseInputs {
  client: RequestClient;
  signal: AbortSignal;
  /** `signal` has a time limit, so waits need no other. */
  bounded?: boolean;
  /** Absent where there is no history, as in a create. */
  prior?: Value;
  /** Absent when nothing is planned, as in a refresh. */
  planned?: Value;
  config?: Value;
  privateState?: PrivateState;
  custom?: CustomCode;
}

/** The inputs of a phase of an instance that is in state. */
export interface InstanceInputs extends PhaseInputs {
  prior: Value;
  privateState: PrivateState;
}

/** The inputs of a phase that has only a configuration: a data source, an ephemeral resource, an action or a list. */
export interface ConfigInputs extends PhaseInputs {
  config: Value;
  /** The provider's configuration. */
  settings: Value;
}

/** The end of a resource's phase. `state` is null when there is no object. */
export interface PhaseResult {
  state: Value;
  privateState: PrivateState;
  diagnostics: Diagnostic[];
}

/** The end of a phase that leaves no object in state. */
export function withoutObject(...diagnostics: Diagnostic[]): PhaseResult {
  return { state: null, privateState: {}, diagnostics };
}
