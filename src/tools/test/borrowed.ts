/** The objects that were on a real server before the test wrote to them, and how they get their values back. */
import { join } from "node:path";
import { succeeded } from "../../api/call.ts";
import type { Provider } from "../../model/contract.ts";
import type { Model, Resource } from "../../model/model.ts";
import { callName } from "../../model/step.ts";
import type { Probe } from "../../provider/creation/probe.ts";
import type { Leftovers } from "./leftovers.ts";
import type { Line } from "./line.ts";
import {
  addressIn,
  differences,
  hasSameJson,
  restoringValues,
  takeSnapshot,
  unreadAttributes,
  verbatimInput,
} from "./snapshot.ts";
import { NotProved } from "./verdict.ts";

/** An object as it was, and the provider that can reach it. */
interface Borrowed {
  before: Probe;
  provider: Provider;
}

export const NO_PRIVATE_STATE = new Uint8Array();

/** The borrowed objects of one test, which has at most one of each type. */
export class Borrowings {
  /** By type name, why what it has written cannot be checked to be as it was. */
  readonly uncheckable = new Map<string, string>();
  readonly #borrowed = new Map<string, Borrowed>();
  readonly #model: Model;
  readonly #line: Line;
  readonly #leftovers: Leftovers;

  constructor(model: Model, line: Line, leftovers: Leftovers) {
    this.#model = model;
    this.#line = line;
    this.#leftovers = leftovers;
  }

  /** The types whose objects are borrowed. */
  get types(): string[] {
    return [...this.#borrowed.keys()];
  }

  /** Records an object, and saves its earlier responses in `folder`, where they outlive a crash. */
  add(typeName: string, borrowed: Borrowed, folder: string): void {
    // A second create meets the values of the first.
    if (this.#borrowed.has(typeName)) return;
    const bodies = [...borrowed.before.responses].map(([step, response]) => {
      return [callName(step.operation), response.body() ?? null];
    });
    const file = join(folder, `${typeName}.before.json`);
    Deno.writeTextFileSync(file, JSON.stringify(Object.fromEntries(bodies), null, 2), { mode: 0o600 });
    this.#borrowed.set(typeName, borrowed);
  }

  /** Gives a borrowed object its earlier values, and reads it to check. Throws an `Error`, or `NotProved`. */
  async restore(typeName: string): Promise<void> {
    const resource = this.#model.resources[typeName];
    const borrowed = this.#borrowed.get(typeName);
    if (!borrowed) return;
    try {
      await this.#putBack(typeName, resource, borrowed);
    } catch (error) {
      this.#leftovers.add(typeName, borrowed.before.state, "It was there before, and is not as it was.");
      throw error;
    }
    const unread = unreadAttributes(resource);
    const onlyPatches = [...resource.create, ...resource.update].every(({ operation }) => operation.method === "PATCH");
    if (unread.length === 0 || onlyPatches) return;
    const reason = `No read shows ${unread.join(", ")}, which a write may have cleared. All else is as it was.`;
    this.#leftovers.add(typeName, borrowed.before.state, reason);
    throw new NotProved(reason);
  }

  async #putBack(typeName: string, resource: Resource, { before, provider }: Borrowed): Promise<void> {
    const look = async (): Promise<Probe> => {
      const now = await takeSnapshot(resource, this.#line.client(), addressIn(resource, before.state));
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
      const sent = this.#line.lastWrite(write.operation);
      const input = sent && verbatimInput(write, sent, before, now);
      if (!input) continue;
      const response = await this.#line.client().call(write.operation, input, { signal, secrets: [] });
      if (!succeeded(response)) errors.push(response.describe());
      now = await look();
    }
    const differing = differences(resource, before, now);
    if (differing.length === 0) return;
    throw new Error([`The object still differs from what it was in ${differing.join(", ")}.`, ...errors].join("\n"));
  }
}
