/** Tells somebody else's object from the test's own, where the provider has no reason to look. */
import type { ApiResponse } from "../../api/call.ts";
import { isObservable } from "../../model/attribute.ts";
import type { Resource } from "../../model/model.ts";
import { pathTemplateOf } from "../../model/step.ts";
import { member, type Value } from "../../model/value.ts";
import { mayMeetObject } from "../../provider/creation/existing.ts";
import type { PhaseInputs } from "../../provider/steps/phase.ts";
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
async function objectAt(resource: Resource, client: Client, values: Value): Promise<Value | undefined> {
  const snapshot = await takeSnapshot(resource, client, addressIn(resource, values)).catch(() => undefined);
  return snapshot?.state;
}

/** Whether a POST to a collection would carry the key of an object that exists. Some APIs then overwrite that. */
export async function isKeyInUse(resource: Resource, client: Client, planned: Value): Promise<boolean> {
  const { create: [create], read: [read], ifExists } = resource;
  if (ifExists || !read) return false;
  // Any other read may be that of a parent, which exists either way.
  const collection = pathTemplateOf(create);
  if (![collection, `${collection}/{}`].includes(pathTemplateOf(read))) return false;
  if (!mayMeetObject({ ...resource, ifExists: "fail" }, addressIn(resource, planned))) return false;
  return await objectAt(resource, client, planned) !== undefined;
}

/** Whether the keys in `state` lead to an object that has other texts wherever `config` has the run's `token`. */
export async function leadsToStranger(
  resource: Resource,
  client: Client,
  { config, state, response, token }: Creation,
): Promise<boolean> {
  const hasToken = (value: Value): boolean => typeof value === "string" && value.toLowerCase().includes(token);
  const marked = resource.type.attributes.filter((one) => isObservable(one) && hasToken(member(config, one.name)));
  if (marked.length === 0 || resource.read.length === 0) return false;
  const object = await objectAt(resource, client, state) ?? null;
  const shown = marked.map(({ name }) => member(object, name));
  const texts = shown.filter((value) => typeof value === "string" && value !== "");
  if (texts.length === 0 || texts.some(hasToken)) return false;
  // An API that rewrites a name shows the new one in its response to the create.
  const answered = jsonTextOf(response);
  return !texts.every((text) => answered.includes(JSON.stringify(text)));
}
