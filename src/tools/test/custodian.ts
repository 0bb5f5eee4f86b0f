/** Stands between Terraform and the provider, to keep a test from what is not its own and to know what it leaves. */
import { messageOf } from "../../base/error.ts";
import type { Log, Provider } from "../../model/contract.ts";
import { hasErrors } from "../../model/diagnostic.ts";
import type { Model, Resource } from "../../model/model.ts";
import { callName } from "../../model/step.ts";
import type { Value } from "../../model/value.ts";
import { mayMeetObject } from "../../provider/creation/existing.ts";
import type { Probe } from "../../provider/creation/probe.ts";
import { createProvider, type Custom } from "../../provider/provider.ts";
import { bulkWriteOf } from "../check/aim.ts";
import { Borrowings, NO_PRIVATE_STATE } from "./borrowed.ts";
import { type Entry, isWrite } from "./journal.ts";
import { leftover, Leftovers } from "./leftovers.ts";
import { Line, type WriteTurn } from "./line.ts";
import { isOlderThanItsCreate, listingFor } from "./namesakes.ts";
import { isSingleton, type Ownership, writesUnseen } from "./scenario/ownership.ts";
import { addressIn, takeSnapshot, unreadAttributes } from "./snapshot.ts";
import { type Change, hasToken, isKeyInUse, isKeyUnused, leadsToStranger, writeToStranger } from "./strangers.ts";

type ApplyRequest = Parameters<Provider["apply"]>[0];
type ReadRequest = Parameters<Provider["read"]>[0];
type Applied = Awaited<ReturnType<Provider["apply"]>>;

/** What a custodian looks after. */
export interface Custody {
  model: Model;
  /** The type under test. */
  typeName: string;
  extension?: Custom;
  /** By type name. Empty for a mock, where nothing is anybody else's. */
  ownerships: Map<string, Ownership>;
  /** Where the earlier values of an object are saved before it is written to. */
  folder: string;
  /** What the made-up names of this test have in them. */
  token: string;
  inTurn?: WriteTurn;
}

/** The summary of the error for a create whose key leads to an object that the test did not make. */
const WRONG_KEY = "The key may be that of another object";

const EXISTS = "The object exists already";

function errorResult({ prior, planned }: ApplyRequest, summary: string, detail: string): Applied {
  return { state: prior, private: planned.private, diagnostics: [{ severity: "error", summary, detail }] };
}

function kindOf({ prior, planned }: ApplyRequest): Entry["kind"] {
  if (planned.state === null) return "delete";
  return prior === null ? "create" : "update";
}

/** Looks after the objects of one test. */
export class Custodian {
  readonly line: Line;
  readonly leftovers: Leftovers;
  readonly borrowings: Borrowings;
  /** Why the last write was held back, if it was. */
  heldBack?: string;
  readonly #custody: Custody;

  constructor(custody: Custody) {
    this.#custody = custody;
    this.line = new Line(custody.model, custody.inTurn);
    this.leftovers = new Leftovers(custody.model);
    this.borrowings = new Borrowings(custody.model, this.line, this.leftovers);
  }

  /** Whether the objects of `typeName` lie below one of the test's own, and so end with that. */
  goesWithParent(typeName: string): boolean {
    return this.#custody.ownerships.get(typeName)?.kind === "enclosed";
  }

  /** The provider to serve. */
  provider(log: Log): Provider {
    const { model, extension } = this.#custody;
    const wrap: Custom["wrap"] = (model, client, settings) =>
      this.line.connect(extension?.wrap?.(model, client, settings) ?? client, client);
    const provider = createProvider(model, { log, extension: { ...extension, wrap } });
    return {
      ...provider,
      read: (request) => this.#read(provider, request),
      apply: (request) => {
        const { typeName, prior, config } = request;
        // The owner's configuration may have a hand-written resource.
        if (!Object.hasOwn(model.resources, typeName)) return provider.apply(request);
        const apply = (): Promise<Applied> => this.#apply(provider, request);
        return this.line.journal.record({ typeName, kind: kindOf(request), prior, config }, apply);
      },
    };
  }

  #read(provider: Provider, request: ReadRequest): ReturnType<Provider["read"]> {
    const { typeName, prior } = request;
    // A parent has a test of its own. To refresh it for every command would take most of the time.
    if (typeName !== this.#custody.typeName) return Promise.resolve({ ...prior, diagnostics: [] });
    const entry = { typeName, kind: "read", prior: prior.state, config: null } as const;
    return this.line.journal.record(entry, () => provider.read(request));
  }

  async #apply(provider: Provider, request: ApplyRequest): Promise<Applied> {
    const { typeName, config } = request;
    const resource = this.#custody.model.resources[typeName];
    const ownership = this.#custody.ownerships.get(typeName)?.kind;
    const isBorrowed = this.borrowings.types.includes(typeName);
    const kind = kindOf(request);
    // What was there before is restored, and never deleted.
    if (kind === "delete" && isBorrowed) return { state: null, private: NO_PRIVATE_STATE, diagnostics: [] };
    if (kind === "create" && (ownership === "own" || ownership === "shared")) {
      return await this.#createAmongOthers(provider, request, ownership === "shared");
    }
    if ((kind === "update" || kind === "delete") && ownership !== undefined) {
      const refusal = await this.#sparingStrangers(request, kind);
      if (refusal) return refusal;
    }
    const unread = kind === "update" && isBorrowed ? unreadAttributes(resource, config) : [];
    return unread.length > 0 ? this.#holdBack(request, unread) : await provider.apply(request);
  }

  /** The error for a write that has another key than the read, if that key is another object's. */
  async #sparingStrangers(request: ApplyRequest, phase: "update" | "delete"): Promise<Applied | undefined> {
    const { model, token } = this.#custody;
    const { typeName, prior, planned } = request;
    const change: Change = { phase, prior, planned: planned.state, token };
    const crossed = await this.line.journal.unrecorded(() =>
      writeToStranger(model.resources[typeName], () => this.line.client(), change)
    );
    if (!crossed) return undefined;
    const [sent, read] = [crossed.sent.join("."), crossed.read.join(".")];
    const detail = `${callName(crossed.step.operation)} was not sent. It has ${sent} in place of ${read}, ` +
      "which leads to an object with none of the test's names.";
    return errorResult(request, WRONG_KEY, detail);
  }

  #holdBack(request: ApplyRequest, unread: string[]): Applied {
    this.heldBack = `No read shows ${unread.join(", ")} of ${request.typeName}, so a write could not be undone.`;
    return errorResult(request, "Nothing was written", this.heldBack);
  }

  /** How many objects of `typeName` the test has in state. */
  #countOf(typeName: string): number {
    const entries = this.line.journal.entries.filter((entry) => entry.typeName === typeName);
    const created = entries.filter(({ kind, state }) => kind === "create" && state !== null);
    return created.length - entries.filter(({ kind, state }) => kind === "delete" && state === null).length;
  }

  /** A create in a place that may have the objects of others. */
  async #createAmongOthers(provider: Provider, request: ApplyRequest, isShared: boolean): Promise<Applied> {
    const { model, token, folder } = this.#custody;
    const { typeName, planned, config } = request;
    const resource = model.resources[typeName];
    if (isShared && this.#countOf(typeName) > 0) {
      this.heldBack = `${typeName} is shared, so a test can have only one.`;
      return errorResult(request, "Nothing was written", this.heldBack);
    }
    const bulk = bulkWriteOf(resource);
    if (bulk) {
      const call = callName(bulk.step.operation);
      const detail = `Nothing was written, because ${call} does not say which object is meant.`;
      return errorResult(request, "A write may reach every object", detail);
    }
    // A name that the test made up is nobody's. Any other may make a POST answer with the object that has it.
    const mayHaveNamesake = !isShared && !hasToken(resource, config, token);
    const listing = mayHaveNamesake ? await this.#listing(provider, request) : undefined;
    if (listing?.names.includes(listing.name) || await isKeyInUse(resource, this.line.client(), planned.state)) {
      const detail = "Nothing was written, because the create might overwrite it. Give it another key with --set.";
      return errorResult(request, EXISTS, detail);
    }

    let before: Probe | undefined;
    try {
      if (isShared) before = await this.#lookBefore(typeName, resource, planned.state);
    } catch (error) {
      const cause = this.line.secrets.text(messageOf(error));
      const detail = `Nothing was written, because it could not be put back. ${cause}`;
      return errorResult(request, "Could not read what the server holds", detail);
    }
    if (!before) return await this.#createNew(provider, request, mayHaveNamesake);
    const unread = unreadAttributes(resource, config);
    if (unread.length > 0) return this.#holdBack(request, unread);
    this.borrowings.add(typeName, { before, provider }, folder);
    return await provider.apply(request);
  }

  async #createNew(provider: Provider, request: ApplyRequest, mayHaveNamesake: boolean): Promise<Applied> {
    const { typeName, config } = request;
    const { model, token } = this.#custody;
    const resource = model.resources[typeName];
    const [writesBefore, start] = [this.line.writeCount, performance.now()];
    const result = await provider.apply(request);
    const { state, diagnostics } = result;
    const response = this.line.journal.calls.findLast(({ operation }) => operation === resource.create[0].operation)
      ?.response ?? this.line.journal.calls.find(isWrite)?.response;

    if (state === null) {
      const wasSent = this.line.writeCount > writesBefore;
      if (wasSent && !await this.#isCertainlyAbsent(provider, request)) {
        this.leftovers.add(typeName, config, "Its create failed, and may have made an object outside state.");
      }
      return result;
    }
    if (mayHaveNamesake && response && isOlderThanItsCreate(response, performance.now() - start)) {
      const detail = "The create answered with an object that was made earlier, so that is left alone. " +
        "Give it a name that is not in use.";
      return errorResult(request, EXISTS, detail);
    }
    if (await leadsToStranger(resource, this.line.client(), { config, state, response, token })) {
      return this.#disown(request, state);
    }
    if (resource.delete.length === 0) this.leftovers.add(typeName, state, "It has no delete.");
    // The keys in state may be wrong, and a delete takes "not found" for success.
    if (hasErrors(diagnostics)) {
      this.leftovers.add(typeName, state, "Its create failed halfway, so the delete may have missed it.");
    }
    return result;
  }

  #listing(provider: Provider, request: ApplyRequest): ReturnType<typeof listingFor> {
    return this.line.journal.unrecorded(() => listingFor(provider, this.#custody.model, request));
  }

  /** Whether a create that failed has made no object. */
  async #isCertainlyAbsent(provider: Provider, request: ApplyRequest): Promise<boolean> {
    const { model, token } = this.#custody;
    if (await isKeyUnused(model.resources[request.typeName], this.line.client(), request.planned.state)) return true;
    const listing = await this.#listing(provider, request);
    if (!listing?.name.includes(token)) return false;
    // A list that shows another object of this test does not hide new ones.
    return listing.names.some((name) => name.includes(token)) && !listing.names.includes(listing.name);
  }

  /** Keeps the keys out of state, so that no update, child or delete reaches the object that they lead to. */
  #disown(request: ApplyRequest, state: Value): Applied {
    const { typeName, config } = request;
    const { object } = leftover(typeName, this.#custody.model.resources[typeName], state, "");
    this.leftovers.add(typeName, config, "Its create gave the key of what seems to be another object.");
    const detail = `The read of ${object} shows none of the names that were sent, so that object is left alone. ` +
      "Either the key is taken from the wrong field, or the API does not keep those names.";
    return errorResult(request, WRONG_KEY, detail);
  }

  async #lookBefore(typeName: string, resource: Resource, planned: Value): Promise<Probe | undefined> {
    const { uncheckable } = this.borrowings;
    if (resource.membership) uncheckable.set(typeName, "Its elements are removed, even any that were there.");
    if (writesUnseen(resource)) uncheckable.set(typeName, "No read shows what the server held before.");
    if (isSingleton(resource) && !resource.ifExists && !resource.membership) {
      uncheckable.set(typeName, "No read shows whether it was there before.");
    }
    const address = addressIn(resource, planned);
    // A create that refuses an existing object goes on refusing it.
    if (resource.ifExists === "fail" || !mayMeetObject(resource, address)) return undefined;
    return await takeSnapshot(resource, this.line.client(), address);
  }
}
