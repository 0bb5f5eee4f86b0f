/** The line between the provider of one test and the API, on which every call is recorded. */
import { CallError, type Input, isServerError, succeeded } from "../../api/call.ts";
import type { Client, SigningClient } from "../../api/client.ts";
import type { Operation } from "../../model/http.ts";
import type { Model } from "../../model/model.ts";
import { callName } from "../../model/step.ts";
import { RequestSecrets } from "../../provider/request_secrets.ts";
import { isWrite, Journal } from "./journal.ts";

/** Runs `write` when no other write is under way. */
export type WriteTurn = <Result>(write: () => Promise<Result>) => Promise<Result>;

/** The calls of one test. */
export class Line {
  readonly journal = new Journal();
  /** Masks the credentials, and what any call has seen. */
  readonly secrets: RequestSecrets;
  /** How many writes the API may have carried out. */
  writeCount = 0;
  /** By call, the last input of each write that the API has not plainly refused. */
  readonly #writes = new Map<string, Input>();
  readonly #inTurn: WriteTurn;
  /** One for each time that Terraform has configured the provider. Each may have been issued a token of its own. */
  readonly #signers: Partial<SigningClient>[] = [];
  #client?: Client;

  constructor(model: Model, inTurn: WriteTurn = (write) => write()) {
    this.#inTurn = inTurn;
    const subjects = Object.values(model.resources).map(({ type, create, read, update }) => (
      { type, steps: [...create, ...read, ...update], values: [] }
    ));
    this.secrets = new RequestSecrets(subjects, () => this.#signers.flatMap((signer) => signer.secrets?.() ?? []));
  }

  /** `client`, whose calls are recorded. `signer` is the one below it that has the credentials. */
  connect(client: Client, signer: Client): Client {
    this.#signers.push(signer);
    this.#client = {
      call: async (operation, input, options) => {
        const send = (): ReturnType<Client["call"]> => client.call(operation, input, options);
        try {
          const response = await (isWrite({ operation }) ? this.#inTurn(send) : send());
          this.journal.calls.push({ operation, input, response });
          // A server may fail after it has done the work.
          if (succeeded(response) || isServerError(response.status)) this.#noteSent(operation, input);
          return response;
        } catch (error) {
          if (!(error instanceof CallError) || error.sent) this.#noteSent(operation, input);
          throw error;
        }
      },
    };
    return this.#client;
  }

  /** The client for the test's own calls. */
  client(): Client {
    if (!this.#client) throw new Error("The provider is not configured.");
    return this.secrets.watching(this.#client);
  }

  /** The last input of `operation` that the API may have acted on. */
  lastWrite(operation: Operation): Input | undefined {
    return this.#writes.get(callName(operation));
  }

  #noteSent(operation: Operation, input: Input): void {
    if (!isWrite({ operation })) return;
    this.#writes.set(callName(operation), input);
    this.writeCount++;
  }
}
