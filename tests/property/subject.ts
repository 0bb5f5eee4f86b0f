/** One instance as its user means it, and what the server must therefore hold. Both kinds of test drive these. */
import assert from "node:assert/strict";
import { randomConfig, toJson } from "./config.ts";
import type { Dice } from "./dice.ts";
import { honours, unavoidableLeftovers } from "./oracle.ts";
import { type Server, SINGLETON } from "./server.ts";

/** The warnings that a correct run can give. Each starts with the path of a removed value that the server keeps. */
const LEFTOVER_WARNINGS = ["The API did not clear a value", "The API cannot clear this value"];

/** Keys that a user chooses for two objects. */
const CHOSEN_KEYS = ["Web 1", "web 1"];

export class Subject {
  /** The configuration of the world's own fields. */
  fields;
  /** That of `id` and `part`, where the world has them. */
  extras: Record<string, string> = {};
  /** What somebody else has set in the field `other`. */
  #foreign = null;
  /** The paths that the user was warned of: since the object was made, and since the last check. */
  #told = new Set<string>();
  #justTold: string[] = [];

  constructor(readonly server: Server, readonly dice: Dice, index: number) {
    const { creates, root } = server.world;
    if (creates === "put") this.extras.id = CHOSEN_KEYS[index];
    if (creates !== "singleton") return;
    const required = root.fields.filter(({ role }) => role === "required");
    const factory = { ...root, fields: required.filter(({ node }) => !node.item && node.fields.length === 0) };
    const settings = toJson(factory, randomConfig(dice, factory));
    // Keys that JSON had from the start are not the user's to remove, and the oracle would hold them against us.
    for (const { name, node } of factory.fields) if (node.kind === "json") settings[name] = "factory";
    server.put(SINGLETON, settings);
    this.setForeignValue(SINGLETON);
  }

  get config() {
    return { ...this.fields, ...this.extras };
  }

  /** Edits the configuration at random. */
  edit(): void {
    this.fields = randomConfig(this.dice, this.server.world.root, this.fields);
    if (this.server.world.hasPart) this.extras.part = this.dice.pick(["one", "two"]);
  }

  /** Somebody else sets the field that this user never does. */
  setForeignValue(key: string): void {
    const { node } = this.server.world.root.fields.find(({ role }) => role === "foreign")!;
    this.#foreign = randomConfig(this.dice, node);
    this.server.put(key, { ...this.server.objects.get(key), other: toJson(node, this.#foreign) });
  }

  /** The object is gone, and the next one has no past. */
  forgetObject(): void {
    this.#foreign = null;
    this.#told.clear();
    this.#justTold = [];
  }

  /** Takes a warning. One of any other kind fails at once, and these are held to the server by the next check. */
  warn({ summary, detail }: { summary: string; detail: string }): void {
    assert.ok(LEFTOVER_WARNINGS.includes(summary), `${summary}: ${detail}`);
    const [path] = detail.split(" ");
    this.#justTold.push(path);
    this.#told.add(path);
    // No update carries a fixed field, so its elements are not told apart by their paths.
    const fixed = this.#fixedFieldAt(path);
    if (fixed) this.#told.add(fixed);
  }

  /** Checks that the object at `key` is as configured, that each warning was true, and that none could be avoided. */
  assertHeld(key: string): void {
    const { world: { root }, objects, parts } = this.server;
    const held = objects.get(key);
    const leftovers = unavoidableLeftovers(root, this.fields, held);
    for (const path of this.#justTold.splice(0)) {
      if (!this.#fixedFieldAt(path)) {
        assert.ok(leftovers.includes(path), `the warning on ${path} was false or avoidable`);
      }
    }
    const at = { path: "", told: this.#told };
    assert.ok(honours(root, this.fields, held, at), "the server does not have the configuration");
    assert.equal(parts.get(key), this.extras.part, "the server does not have the part");
    const { node } = root.fields.find(({ role }) => role === "foreign")!;
    assert.ok(honours(node, this.#foreign, held.other), "what somebody else set was lost");
  }

  #fixedFieldAt(path: string): string | undefined {
    const [root] = path.split(/[.[]/);
    return this.server.world.root.fields.find(({ name, role }) => name === root && role === "fixed")?.name;
  }
}

/** The instances that one user keeps in the world of `server`: siblings, unless there can only be one. */
export function subjectsOf(server: Server, dice: Dice): Subject[] {
  const indexes = server.world.creates === "singleton" ? [0] : [0, 1];
  return indexes.map((index) => new Subject(server, dice, index));
}
