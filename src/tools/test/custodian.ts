/** Stands between Terraform and the provider, to know what a test has written and to undo what is not its own. */
import { join } from "node:path";
import { type ApiResponse, CallError, type Input, isServerError, succeeded } from "../../api/call.ts";
import type { Client } from "../../api/client.ts";
import { messageOf } from "../../base/error.ts";
import type { Log, Provider } from "../../model/contract.ts";
import { hasErrors } from "../../model/diagnostic.ts";
import type { Model, Resource, Step } from "../../model/model.ts";
import type { Value } from "../../model/value.ts";
import { mayMeetObject } from "../../provider/creation/existing.ts";
import type { Probe } from "../../provider/creation/probe.ts";
import { createProvider, type Custom } from "../../provider/provider.ts";
import { RequestSecrets } from "../../provider/request_secrets.ts";
import { leftover } from "./leftovers.ts";
import { isSingleton, type Ownership, writesUnseen } from "./ownership.ts";
import {
  addressIn,
  differences,
  hasSameJson,
  restoringValues,
  takeSnapshot,
  unreadAttributes,
  verbatimInput,
} from "./snapshot.ts";
import { isKeyInUse, leadsToStranger } from "./strangers.ts";
import { type Leftover, NotProved } from "./verdict.ts";

type ApplyRequest = Parameters<Provider["apply"]>[0];
type ReadRequest = Parameters<Provider["read"]>[0];
type Applied = Awaited<ReturnType<Provider["apply"]>>;

/** An object that was there before the test, and the provider that can reach it. */
interface Borrowed {
  before: Probe;
  provider: Provider;
}

/** What a custodian looks after. */
export interface Custody {
  model: Model;
  extension?: Custom;
  /** By type name. Empty for a mock, where nothing is anybody else's. */
  ownerships: Map<string, Ownership>;
  /** Where the earlier values of an object are saved before it is written to. */
  folder: string;
  /** What the made-up names of this test have in them, on a real server. */
  token?: string;
}

const NO_PRIVATE_STATE = new Uint8Array();

function callName({ method, path }: Step["operation"]): string {
  return `${method} ${path}`;
}

function errorResult({ prior, planned }: ApplyRequest, summary: string, detail: string): Applied {
  return { state: prior, private: planned.private, diagnostics: [{ severity: "error", summary, detail }] };
}

/** Looks after the objects of one test, which has one of each type. */
export class Custodian {
  /** By type name, the configuration of the last create or update. */
  readonly configs = new Map<string, Value>();
  readonly leftovers: Leftover[] = [];
  /** By type name, why what it has written cannot be checked to be as it was. */
  readonly uncheckable = new Map<string, string>();
  /** Masks what the custodian's own calls have seen. */
  readonly secrets: RequestSecrets;
  /** Why the last write was held back, if it was. */
  refusal?: string;
  readonly #custody: Custody;
  readonly #borrowed = new Map<string, Borrowed>();
  /** By call, the last input of each write that the API has not plainly refused. */
  readonly #writes = new Map<string, Input>();
  /** By call, the last response. */
  readonly #responses = new Map<string, ApiResponse>();
  /** The types whose objects the test has created, and has yet to delete. */
  readonly #undeleted = new Set<string>();
  #client?: Client;

  constructor(custody: Custody) {
    this.#custody = custody;
    const subjects = Object.values(custody.model.resources).map(({ type, create, read, update }) => (
      { type, steps: [...create, ...read, ...update], values: [] }
    ));
    this.secrets = new RequestSecrets(subjects, () => []);
  }

  /** The types whose objects were there before the test. */
  get borrowed(): string[] {
    return [...this.#borrowed.keys()];
  }

  /** The provider to serve. */
  provider(log: Log): Provider {
    const { model, extension } = this.#custody;
    const wrap: Custom["wrap"] = (model, client, settings) => {
      this.#client = this.#notingWrites(extension?.wrap?.(model, client, settings) ?? client);
      return this.#client;
    };
    const provider = createProvider(model, { log, extension: { ...extension, wrap } });
    return {
      ...provider,
      read: (request) => this.#read(provider, request),
      apply: (request) => this.#apply(provider, request),
    };
  }

  /** Gives a borrowed object its earlier values, and reads it to check. Throws an `Error`, or `NotProved`. */
  async restore(typeName: string): Promise<void> {
    const resource = this.#custody.model.resources[typeName];
    const borrowed = this.#borrowed.get(typeName);
    if (!borrowed) return;
    try {
      await this.#putBack(typeName, resource, borrowed);
    } catch (error) {
      this.#leave(typeName, borrowed.before.state, "It was there before, and is not as it was.");
      throw error;
    }
    const unread = unreadAttributes(resource);
    const onlyPatches = [...resource.create, ...resource.update].every(({ operation }) => operation.method === "PATCH");
    if (unread.length === 0 || onlyPatches) return;
    const reason = `No read shows ${unread.join(", ")}, which a write may have cleared. All else is as it was.`;
    this.#leave(typeName, borrowed.before.state, reason);
    throw new NotProved(reason);
  }

  async #putBack(typeName: string, resource: Resource, { before, provider }: Borrowed): Promise<void> {
    const look = async (): Promise<Probe> => {
      const now = await takeSnapshot(resource, this.#ownClient(), addressIn(resource, before.state));
      if (!now) throw new Error("The object is no longer there.");
      return now;
    };
    const signal = new AbortController().signal;
    let now = await look();
    if (differences(resource, before, now).length === 0) return;

    const { config, planned } = restoringValues(resource, before, now.state);
    const { diagnostics } = await provider.apply({
      typeName,
      // Where there is no update, the create is the only write.
      prior: resource.update.length > 0 ? now.state : null,
      planned: { state: planned, private: NO_PRIVATE_STATE },
      config,
      signal,
    });
    const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ detail }) => detail);
    now = await look();

    // JSON that has a masked secret cannot be sent back as it is.
    const writes = unreadAttributes(resource).length > 0 ? [] : [...resource.update, ...resource.create];
    for (const write of writes) {
      if (differences(resource, before, now).length === 0 && hasSameJson(write, before, now)) continue;
      const sent = this.#writes.get(callName(write.operation));
      const input = sent && verbatimInput(write, sent, before, now);
      if (!input) continue;
      const response = await this.#ownClient().call(write.operation, input, { signal, secrets: [] });
      if (!succeeded(response)) errors.push(response.describe());
      now = await look();
    }
    const differing = differences(resource, before, now);
    if (differing.length === 0) return;
    throw new Error([`The object still differs from what it was in ${differing.join(", ")}.`, ...errors].join("\n"));
  }

  #ownClient(): Client {
    if (!this.#client) throw new Error("The provider is not configured.");
    return this.secrets.watching(this.#client);
  }

  #notingWrites(client: Client): Client {
    return {
      call: async (operation, input, options) => {
        const note = (): void => {
          if (operation.method !== "GET") this.#writes.set(callName(operation), input);
        };
        try {
          const response = await client.call(operation, input, options);
          this.#responses.set(callName(operation), response);
          // A server may fail after it has done the work.
          if (succeeded(response) || isServerError(response.status)) note();
          return response;
        } catch (error) {
          if (!(error instanceof CallError) || error.sent) note();
          throw error;
        }
      },
    };
  }

  #leave(typeName: string, values: Value, reason: string): void {
    this.leftovers.push(leftover(typeName, this.#custody.model.resources[typeName], values, reason));
  }

  /** Terraform forgets an object that a refresh does not find, although it may be the read that is at fault. */
  async #read(provider: Provider, request: ReadRequest): ReturnType<Provider["read"]> {
    const result = await provider.read(request);
    if (result.state === null && this.#undeleted.delete(request.typeName)) {
      this.#leave(request.typeName, request.prior.state, "A refresh did not find it, so it may not have been deleted.");
    }
    return result;
  }

  async #apply(provider: Provider, request: ApplyRequest): Promise<Applied> {
    const { typeName, prior, planned, config } = request;
    const resource = this.#custody.model.resources[typeName];
    if (planned.state === null) {
      // What was there before is restored, and never deleted.
      if (this.#borrowed.has(typeName)) return { state: null, private: NO_PRIVATE_STATE, diagnostics: [] };
      this.#undeleted.delete(typeName);
      return await provider.apply(request);
    }

    const kind = this.#custody.ownerships.get(typeName)?.kind;
    const isShared = kind === "shared";
    const mayMeetOthers = prior === null && (isShared || kind === "own");
    if (mayMeetOthers && await isKeyInUse(resource, this.#ownClient(), planned.state)) {
      const detail = "Nothing was written, because the create might overwrite it. Give it another key with --set.";
      return errorResult(request, "The object exists already", detail);
    }
    let before: Probe | undefined;
    try {
      if (isShared && prior === null) before = await this.#lookBefore(typeName, resource, planned.state);
    } catch (error) {
      const detail = `Nothing was written, because it could not be put back. ${this.secrets.text(messageOf(error))}`;
      return errorResult(request, "Could not read what the server holds", detail);
    }
    const unread = before || this.#borrowed.has(typeName) ? unreadAttributes(resource, config) : [];
    if (unread.length > 0) {
      this.refusal = `No read shows ${unread.join(", ")} of ${typeName}, so a write could not be undone.`;
      return errorResult(request, "Nothing was written", this.refusal);
    }
    // A second create meets the values of the first.
    if (before && !this.#borrowed.has(typeName)) this.#borrow(typeName, { before, provider });

    this.configs.set(typeName, config);
    const result = await provider.apply(request);
    if (!mayMeetOthers || before) return result;
    if (await this.#hasWrongKey(request, result)) return this.#disown(request, result);
    this.#afterCreate(request, result);
    return result;
  }

  async #hasWrongKey({ typeName, config }: ApplyRequest, { state }: Applied): Promise<boolean> {
    const { model, token } = this.#custody;
    if (state === null || token === undefined) return false;
    const resource = model.resources[typeName];
    const response = this.#responses.get(callName(resource.create[0].operation));
    return await leadsToStranger(resource, this.#ownClient(), { config, state, response, token });
  }

  /** Keeps the keys out of state, so that no update, child or delete reaches the object that they lead to. */
  #disown(request: ApplyRequest, { state }: Applied): Applied {
    const { typeName, config } = request;
    const resource = this.#custody.model.resources[typeName];
    const { object } = leftover(typeName, resource, state, "");
    this.#leave(typeName, config, "Its create gave the key of what seems to be another object.");
    const detail = `The read of ${object} shows none of the names that were sent, so that object is left alone. ` +
      "Either the key is taken from the wrong field, or the API does not keep those names.";
    return errorResult(request, "The key may be that of another object", detail);
  }

  async #lookBefore(typeName: string, resource: Resource, planned: Value): Promise<Probe | undefined> {
    if (resource.membership) this.uncheckable.set(typeName, "Its elements are removed, even any that were there.");
    if (writesUnseen(resource)) this.uncheckable.set(typeName, "No read shows what the server held before.");
    if (isSingleton(resource) && !resource.ifExists && !resource.membership) {
      this.uncheckable.set(typeName, "No read shows whether it was there before.");
    }
    const address = addressIn(resource, planned);
    // A create that refuses an existing object goes on refusing it.
    if (resource.ifExists === "fail" || !mayMeetObject(resource, address)) return undefined;
    return await takeSnapshot(resource, this.#ownClient(), address);
  }

  #borrow(typeName: string, borrowed: Borrowed): void {
    const bodies = [...borrowed.before.responses].map((
      [step, response],
    ) => [callName(step.operation), response.body() ?? null]);
    const file = join(this.#custody.folder, `${typeName}.before.json`);
    Deno.writeTextFileSync(file, JSON.stringify(Object.fromEntries(bodies), null, 2), { mode: 0o600 });
    this.#borrowed.set(typeName, borrowed);
  }

  #afterCreate({ typeName, config }: ApplyRequest, { state, diagnostics }: Applied): void {
    const { create, delete: deletes } = this.#custody.model.resources[typeName];
    if (state === null) {
      const wasSent = create.some(({ operation }) => this.#writes.has(callName(operation)));
      if (wasSent) this.#leave(typeName, config, "Its create failed, and may have made an object outside state.");
    } else if (deletes.length === 0) {
      this.#leave(typeName, state, "It has no delete.");
    } else if (hasErrors(diagnostics)) {
      // The keys in state may be wrong, and a delete takes "not found" for success.
      this.#leave(typeName, state, "Its create failed halfway, so the delete may have missed it.");
    } else {
      this.#undeleted.add(typeName);
    }
  }
}
