/** Plays Terraform's part for one instance: plans, applies and refreshes it, and holds the provider to the rules. */
import assert from "node:assert/strict";
import { isJsonObject } from "../../src/base/json.ts";
import type { ObjectType } from "../../src/model/attribute.ts";
import type { Provider } from "../../src/model/contract.ts";
import { hasUnknown, UNKNOWN } from "../../src/model/value.ts";
import type { Dice } from "./dice.ts";
import { isValidPlan, keeps, roundTrip } from "./rules.ts";
import type { Subject } from "./subject.ts";

const NOTHING = { state: null, private: new Uint8Array() };

/** What the instances of one world share. */
export interface Stage {
  provider: Provider;
  typeName: string;
  type: ObjectType;
  dice: Dice;
  signal: AbortSignal;
  trace(label: string, value): void;
}

/** `value` with some parts unknown, as at the first of Terraform's two plans. */
function blurred(dice: Dice, value) {
  const inner = (item) => item !== null && dice.chance(0.15) ? UNKNOWN : blurred(dice, item);
  if (Array.isArray(value)) return value.map((item) => blurred(dice, item));
  return isJsonObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]))
    : value;
}

export class Instance {
  saved = NOTHING;

  constructor(readonly stage: Stage, readonly subject: Subject) {}

  /** The key of the object in state. */
  get key(): string | undefined {
    return this.saved.state?.id;
  }

  async refresh(): Promise<void> {
    if (this.saved.state === null) return;
    const { provider, typeName, signal } = this.stage;
    this.saved = this.#accept("refreshed", await provider.read({ typeName, prior: this.saved, signal }));
  }

  async isClean(): Promise<boolean> {
    const { state } = await this.#plan(this.#wire(this.subject.config));
    return !hasUnknown(state) && keeps(this.stage.type, this.saved.state, state);
  }

  /** Applies the configuration, and checks that the next plans are empty. */
  async converge(): Promise<void> {
    const { type, dice, trace } = this.stage;
    const config = this.#wire(this.subject.config);
    const early = this.#wire(blurred(dice, this.subject.config));
    trace("config", config);
    await this.refresh();
    let first = await this.#plan(early);
    if (first.replace.length) {
      await this.destroy();
      first = await this.#plan(early);
    }
    const planned = await this.#plan(config);
    assert.ok(keeps(type, first.state, planned.state) && !planned.replace.length, "inconsistent final plan");
    if (this.saved.state === null || !await this.isClean()) {
      this.saved = this.#accept("applied", await this.#apply(planned, config));
      assert.ok(!hasUnknown(this.saved.state) && keeps(type, planned.state, this.saved.state), "inconsistent result");
    }
    for (const turn of ["second", "third"]) {
      await this.refresh();
      assert.ok(await this.isClean(), `the ${turn} plan is not empty`);
    }
  }

  /** Applies a create that is meant to fail, keeps the state that it leaves, and gives its error. */
  async failToCreate(config = this.subject.config): Promise<string> {
    const result = await this.#apply(await this.#plan(this.#wire(config)), this.#wire(config));
    assert.deepEqual(result.diagnostics.map(({ severity }) => severity), ["error"]);
    this.saved = this.#accept("failed", { ...result, diagnostics: [] });
    return result.diagnostics[0].detail;
  }

  async destroy(): Promise<void> {
    this.saved = this.#accept("destroyed", await this.#apply(NOTHING, null));
    assert.equal(this.saved.state, null);
    this.subject.forgetObject();
  }

  /** The state that importing this instance's key gives. */
  async imported() {
    const { provider, typeName, signal } = this.stage;
    const prior = this.#accept("imported", await provider.import({ typeName, id: this.key! }));
    return this.#accept("read", await provider.read({ typeName, prior, signal })).state;
  }

  #wire(value) {
    return roundTrip(this.stage.type, value);
  }

  #apply(planned, config) {
    const { provider, typeName, signal } = this.stage;
    return provider.apply({ typeName, prior: this.saved.state, planned, config, signal });
  }

  async #plan(config) {
    const { provider, typeName, type } = this.stage;
    const planned = this.#accept("plan", await provider.plan({ typeName, prior: this.saved, config }));
    assert.ok(isValidPlan({ type }, config, this.saved.state, planned.state), "invalid plan");
    return planned;
  }

  /** `result` as Terraform hands it back, once its warnings and private state have been looked at. */
  #accept(label: string, result) {
    const privateText = new TextDecoder().decode(result.private);
    this.stage.trace(label, label === "plan" ? result.state : [result.state, privateText, result.diagnostics]);
    assert.doesNotMatch(privateText + JSON.stringify(result.diagnostics), /hunter|\$2b\$/, "a secret was let out");
    for (const diagnostic of result.diagnostics) this.subject.warn(diagnostic);
    return { ...result, state: this.#wire(result.state) };
  }
}
