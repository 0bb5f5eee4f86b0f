/** Tells somebody else's object from the test's own, where the provider has no reason to look. */
import type { ApiResponse } from "../../api/call.ts";
import { isObservable } from "../../model/attribute.ts";
import type { Resource } from "../../model/model.ts";
import { pathTemplateOf } from "../../model/step.ts";
import { member, memberAt, UNKNOWN, type Value, withMember } from "../../model/value.ts";
import { mayMeetObject } from "../../provider/creation/existing.ts";
import type { PhaseInputs } from "../../provider/steps/phase.ts";
import { type CrossedKey, crossedKeysOf, type Write } from "../check/aim.ts";
import { NAMING } from "../sample/names.ts";
import { addressIn, takeSnapshot } from "./snapshot.ts";

type Client = PhaseInputs["client"];

/** A create that has left keys in state. */
export interface Creation {
  config: Value;
  state: Value;
  /** That of its first step. */
  response?: ApiResponse;
  /** What the made-up names of the test have in them. */
  token: string;
}

function jsonTextOf(response: ApiResponse | undefined): string {
  try {
    return JSON.stringify(response?.body() ?? null);
  } catch {
    return "";
  }
}

/** The object that `values` address. A read that fails shows none, since APIs refuse unused keys in many ways. */
export async function objectAt(resource: Resource, client: Client, values: Value): Promise<Value | undefined> {
  const snapshot = await takeSnapshot(resource, client, addressIn(resource, values)).catch(() => undefined);
  return snapshot?.state;
}

/** Whether `planned` has all that a read of the object needs, before it is created. */
function isAddressable(resource: Resource, planned: Value): boolean {
  const { create: [create], read: [read] } = resource;
  // Any other read may be that of a parent, which exists either way.
  const collection = pathTemplateOf(create);
  if (!read || ![collection, `${collection}/{}`].includes(pathTemplateOf(read))) return false;
  return mayMeetObject({ ...resource, ifExists: "fail" }, addressIn(resource, planned));
}

/** Whether a POST to a collection would carry the key of an object that exists. Some APIs then overwrite that. */
export async function isKeyInUse(resource: Resource, client: Client, planned: Value): Promise<boolean> {
  if (resource.ifExists || !isAddressable(resource, planned)) return false;
  return await objectAt(resource, client, planned) !== undefined;
}

/** Whether the API plainly says that it has no object under the key in `planned`. */
export async function isKeyUnused(resource: Resource, client: Client, planned: Value): Promise<boolean> {
  if (!isAddressable(resource, planned)) return false;
  return await takeSnapshot(resource, client, addressIn(resource, planned)).then((found) => !found, () => false);
}

function holdsToken(value: Value, token: string): boolean {
  return typeof value === "string" && value.toLowerCase().includes(token);
}

/** Whether `config` has the run's `token` in each of its names, and in at least one value. */
export function hasToken({ type }: Resource, config: Value, token: string): boolean {
  const set = type.attributes.map(({ name }) => name).filter((name) => member(config, name) !== null);
  const isMarked = (name: string): boolean => holdsToken(member(config, name), token);
  return set.some(isMarked) && set.filter((name) => NAMING.includes(name)).every(isMarked);
}

/** Whether the keys in `state` lead to an object that has other texts wherever `config` has the run's `token`. */
export async function leadsToStranger(
  resource: Resource,
  client: Client,
  { config, state, response, token }: Creation,
): Promise<boolean> {
  const isMarked = (value: Value): boolean => holdsToken(value, token);
  const marked = resource.type.attributes.filter((one) => isObservable(one) && isMarked(member(config, one.name)));
  if (marked.length === 0 || resource.read.length === 0) return false;
  const object = await objectAt(resource, client, state) ?? null;
  const shown = marked.map(({ name }) => member(object, name));
  const texts = shown.filter((value) => typeof value === "string" && value !== "");
  if (texts.length === 0 || texts.some(isMarked)) return false;
  // An API that rewrites a name shows the new one in its response to the create.
  const answered = jsonTextOf(response);
  // One that shows the name as it was sent has not rewritten it, and has the other object somewhere beside it.
  if (marked.some(({ name }) => answered.includes(JSON.stringify(member(config, name))))) return true;
  return !texts.every((text) => answered.includes(JSON.stringify(text)));
}

/** An update or a delete that is about to be applied. */
export interface Change extends Pick<Write, "phase">, Pick<Creation, "token"> {
  prior: Value;
  planned: Value;
}

/** The step of `change` that would go to somebody else's object, since it has another key than the read. */
export async function writeToStranger(
  resource: Resource,
  client: () => Client,
  { phase, prior, planned, token }: Change,
): Promise<CrossedKey | undefined> {
  for (const crossed of crossedKeysOf(resource).filter((one) => one.phase === phase)) {
    const keys = new Set<Value>([memberAt(prior, crossed.sent), memberAt(planned, crossed.sent)]);
    for (const key of keys) {
      if (key === null || key === UNKNOWN) continue;
      const state = withMember(prior, crossed.read, key);
      if (await leadsToStranger(crossed.reader, client(), { config: prior, state, token })) return crossed;
    }
  }
  return undefined;
}
