/** Finds the keys of a new object in the responses to its create steps, and proves by a read those that are in doubt. */
import { abortReason, wait } from "../../api/wait.ts";
import { attributeAt, isScalar } from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { isOwnIdentifier } from "../../model/identifier.ts";
import type { Key, List, Resource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { member, memberAt, sameValue, UNKNOWN, type Value, withMember } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";
import { hasKey, missingKeys } from "../keys.ts";
import { isOurs, isPlausible, type Resemblance, resemblanceOf } from "../lifecycle/resemblance.ts";
import type { ObservedObject } from "../observed.ts";
import { observedAsRead } from "../steps/receive.ts";
import type { StepRunner } from "../steps/runner.ts";
import { type Candidate, candidatesIn, matchedCandidates } from "./candidates.ts";
import { type CreateResponse, keyText } from "./create_response.ts";
import { doubtfulKey } from "./doubt.ts";
import { fallbackCandidates } from "./fallback_keys.ts";
import { listedKeys, listedWarning } from "./listed_keys.ts";
import { isRefusal, Probe } from "./probe.ts";
import { type KeyTexts, withoutFormat } from "../steps/url_keys.ts";

/** How many candidates are read. A large body may have dozens of ids, and the likeliest come first. */
const MOST_CANDIDATES = 6;

/** The waits, in milliseconds, for a new object to show under one of its candidates. They add up to 30 seconds. */
const APPEARANCE_WAITS = [200, 800, 2000, 5000, 10000, 12000];

/** A candidate under which a read found an object. */
interface Sighting {
  texts: KeyTexts;
  shown: Value;
}

/** The search for the keys of one new object. */
export class KeyFinder {
  /** The latest is first. */
  readonly answers: CreateResponse[] = [];
  /** A key that has a value which no read has confirmed yet. */
  #doubted?: Key;
  /** A read showed another object under the keys in state, so they must not be used or saved. */
  isMisaddressed = false;
  /** What the user should check about the keys that were found. */
  readonly warnings: Diagnostic[] = [];

  constructor(readonly resource: Resource, readonly runner: StepRunner, readonly list?: List) {}

  get #state(): Value {
    return this.runner.working.state;
  }

  /** The keys that have no value yet. Without a read, those are the ones that a delete needs. */
  get missing(): Key[] {
    const { keys, read, delete: remove } = this.resource;
    if (read.length > 0) return missingKeys(keys, this.#state);
    const inPath = remove.slice(0, 1).flatMap(inputFields).filter(({ field }) => field.in === "path");
    return missingKeys(inPath.map(({ path }) => ({ name: path.join("."), path })), this.#state);
  }

  /** The missing keys, and those that a search of a list can do without. */
  get #unset(): Key[] {
    return [...this.missing, ...this.resource.keys.filter((key) => key.listed && !hasKey(this.#state, key))];
  }

  /** Takes the missing keys that `answer` states. It makes no call. */
  take(answer: CreateResponse): void {
    const { resource } = this;
    if (this.answers.length === 0) this.#doubted = doubtfulKey(resource, this.#state, answer);
    this.answers.unshift(answer);
    const keys = this.#unset;
    if (keys.length === 0) return;
    // Without a read nothing can be proved, and what the response gives as the object's key is all there is.
    const candidates = resource.read.length > 0
      ? matchedCandidates({ resource, keys }, answer).filter(({ standing }) => standing === "stated")
      : candidatesIn({ resource, keys }, answer).filter(({ standing }) => standing !== "guessed");
    for (const { texts } of candidates) this.#fill(texts, this.#unset);
    // No read is sent the key of a list's item. The read that follows proves it by finding that item.
    const named = candidatesIn({ resource, keys }, answer).filter(({ standing }) => standing === "named");
    for (const { texts } of named) this.#fill(texts, this.#unset.filter(({ listed }) => listed));
  }

  /** Looks once for the object under each candidate. Gives whether the keys of `read` are certain now. */
  async look(read: Step): Promise<boolean> {
    const keys = this.#openKeys(read);
    if (keys.length === 0) return true;
    const sighting = await this.#firstSighting(read, keys) ?? await this.#sightingInList(read, keys);
    if (!sighting) return false;
    const texts = await this.#preferredTexts(read, keys, sighting);
    for (const key of keys) {
      // State has to keep a configured value, and a read would put back one that the object has.
      const own = keyText(memberAt(this.#isOpenInPlan(key) ? sighting.shown : this.#state, key.path));
      this.#fill({ [key.name]: own ?? texts[key.name] }, [key]);
      if (keyText(memberAt(this.#state, key.path)) !== texts[key.name]) {
        this.runner.working.locate(key, texts[key.name]);
      }
    }
    this.#doubted = undefined;
    this.isMisaddressed = false;
    return true;
  }

  /** Looks until the object appears. Throws when it does not, or when there is nowhere to look. */
  async find(read: Step): Promise<void> {
    const { signal } = this.runner.inputs;
    const names = this.#openKeys(read).map(({ name }) => name).join(" and ");
    const fault = `The API accepted the object, but ${read.operation.method} ${read.operation.path} does not show it ` +
      `under any value that the response offers for ${names}.`;
    for (const pause of [...APPEARANCE_WAITS, undefined]) {
      if (await this.look(read)) return;
      // The caller reports a key of which the response says nothing at all.
      if (this.#candidates(read, this.#openKeys(read)).length === 0) return;
      if (pause === undefined) throw new Error(fault);
      await wait(pause, signal).catch((cause) => {
        throw new Error(`${fault} The wait for it ended: ${abortReason(signal)}.`, { cause });
      });
    }
  }

  /** The keys of `read` that are missing or in doubt. */
  #openKeys(read: Step): Key[] {
    const isTaken = (key: Key): boolean => inputFields(read).some(({ path }) => path.join(".") === key.name);
    const missing = this.missing.filter(isTaken);
    return this.#doubted && read === this.resource.read[0] ? [...missing, this.#doubted] : missing;
  }

  #isOpenInPlan({ path }: Key): boolean {
    return memberAt(this.runner.inputs.planned, path) === UNKNOWN;
  }

  /** `text` in the type of `key`; `undefined` when it has another. */
  #valueOf(key: Key, text: string | undefined): Value | undefined {
    const type = attributeAt(this.resource.type, key.path)?.type;
    return type && isScalar(type) ? asScalar(type, text) : undefined;
  }

  #fill(texts: KeyTexts, keys: Key[]): void {
    const { working } = this.runner;
    for (const key of keys) {
      const value = this.#valueOf(key, texts[key.name]);
      if (value === undefined || !this.#isOpenInPlan(key)) continue;
      working.observe(withMember(null, key.path, value) as ObservedObject);
      working.needsRead = true;
    }
  }

  /** The candidates that have a value for each of `keys`, each once. The values in state come first. */
  #candidates(read: Step, keys: Key[]): Candidate[] {
    const { resource } = this;
    const inState = Object.fromEntries(
      keys.map(({ name, path }) => [name, keyText(memberAt(this.#state, path)) ?? ""]),
    );
    // The id of a parent is in the response for its part too, and is not the key of that part.
    const answers = read === resource.read[0] ? this.answers.toReversed() : this.answers.slice(0, 1);
    const offered = answers.flatMap((answer) => candidatesIn({ resource, keys }, answer));
    offered.push(...fallbackCandidates({ resource, keys }, this.#state));
    const distinct = new Map<string, Candidate>();
    for (const candidate of [{ texts: inState, standing: "named" } as const, ...offered]) {
      const texts = keys.map(({ name }) => candidate.texts[name]);
      // An attribute that keeps its own value need not have the type of the key.
      const fits = keys.every((key, i) =>
        texts[i] && (key === this.#doubted || this.#valueOf(key, texts[i]) !== undefined)
      );
      const id = JSON.stringify(texts);
      if (fits && !distinct.has(id)) distinct.set(id, candidate);
    }
    return [...distinct.values()].slice(0, MOST_CANDIDATES);
  }

  /** What `read` shows under `texts`; null when it finds nothing. */
  async #read(read: Step, keys: Key[], texts: KeyTexts): Promise<Value> {
    let address = this.#state;
    for (const key of keys) {
      address = withMember(address, key.path, this.#valueOf(key, texts[key.name]) ?? texts[key.name]);
    }
    try {
      return await new Probe(this.resource, this.runner.inputs, address).read(read) as Value ?? null;
    } catch (error) {
      if (isRefusal(error)) return null;
      throw error;
    }
  }

  /** The first candidate that is proved, or else the first that is believed and that the read does not contradict. */
  async #firstSighting(read: Step, keys: Key[]): Promise<Sighting | undefined> {
    let believed: Sighting | undefined;
    const candidates = this.#candidates(read, keys);
    for (const { texts, standing } of candidates) {
      const shown = await this.#read(read, keys, texts);
      if (shown === null) continue;
      const resemblance = this.#resemblance(read, keys, shown);
      if (isOurs(resemblance)) return { texts, shown };

      const isInState = keys.every(({ name, path }) => keyText(memberAt(this.#state, path)) === texts[name]);
      const isBelieved = isInState || standing === "stated"
        ? isPlausible(resemblance)
        : standing === "named" && resemblance.conflicts === 0;
      // The API took the name that we chose, has an object of that name under it, and names no other.
      const isOnlyChoice = isInState && candidates.length === 1 &&
        keys.every(({ name, path }) => keyText(memberAt(shown, path)) === texts[name]);
      if (isBelieved || isOnlyChoice) believed ??= { texts, shown };
      else if (isInState) this.isMisaddressed = true;
    }
    return believed;
  }

  /** The one listed object that shows what we wrote. Of two such, neither is known to be ours. */
  async #sightingInList(read: Step, keys: Key[]): Promise<Sighting | undefined> {
    const { resource, list, runner } = this;
    if (!list || read !== resource.read[0] || this.#doubted) return undefined;
    // An object that is still being made, or that has a key which finds nothing yet, may not be listed either.
    const isNamed = this.#candidates(read, keys).some(({ standing }) => standing !== "guessed");
    if (isNamed || this.answers.some(({ isPending }) => isPending)) return undefined;

    const sightings: Sighting[] = [];
    for (const texts of await listedKeys(resource, list, keys, runner)) {
      const shown = await this.#read(read, keys, texts);
      if (shown !== null && isPlausible(this.#resemblance(read, keys, shown))) sightings.push({ texts, shown });
    }
    // A second one that nearly matches could be ours, with a value that the server changed.
    if (sightings.length !== 1) return undefined;
    const [sighting] = sightings;
    if (!isOurs(this.#resemblance(read, keys, sighting.shown))) return undefined;
    this.warnings.push(listedWarning(list, sighting.texts));
    return sighting;
  }

  #resemblance(read: Step, keys: Key[], shown: Value): Resemblance {
    const { type } = this.resource;
    // An identifier that the server issued settles it, unless it is what we are looking for.
    for (const { name, stable } of type.attributes) {
      if (!stable || !isOwnIdentifier(name) || keys.some(({ path }) => path[0] === name)) continue;
      const [ours, theirs] = [keyText(member(this.#state, name)), keyText(member(shown, name))];
      if (ours === undefined || theirs === undefined || read !== this.resource.read[0]) continue;
      return ours === theirs ? { agreements: 1, conflicts: 0 } : { agreements: 0, conflicts: 1 };
    }
    // Every neighbour has the same parents, so their keys prove nothing.
    let config = this.runner.inputs.config ?? null;
    for (const key of this.resource.keys) {
      if (!keys.includes(key) && hasKey(config, key)) config = withMember(config, key.path, null);
    }
    const answer = read === this.resource.read[0] ? this.answers[this.answers.length - 1] : this.answers[0];
    return resemblanceOf(type, { config, answered: observedAsRead(read, answer.json), shown });
  }

  /** The keys as the object itself gives them, or without an ending such as `.json`, if they find it too. */
  async #preferredTexts(read: Step, keys: Key[], { texts, shown }: Sighting): Promise<KeyTexts> {
    const plain = Object.fromEntries(keys.map((key) => {
      const own = this.#isOpenInPlan(key) ? keyText(memberAt(shown, key.path)) : undefined;
      return [key.name, own ?? withoutFormat(texts[key.name])];
    }));
    if (keys.every(({ name }) => plain[name] === texts[name])) return texts;
    const again = await this.#read(read, keys, plain);
    if (again === null) return texts;
    // Two reads may differ in a counter or a time, so an object that gives the key as its own need not be equal.
    const givesKeys = keys.every(({ name, path }) => keyText(memberAt(shown, path)) === plain[name]);
    const isSame = sameValue(again, shown) || givesKeys && isOurs(this.#resemblance(read, keys, again));
    return isSame ? plain : texts;
  }
}
