/** What a real server held at an object's address before the test wrote there, and how that is put back. */
import type { Input } from "../../api/call.ts";
import { canonicalJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { type Attribute, isConfigurable, isObservable, nestedObject } from "../../model/attribute.ts";
import type { Resource, Step } from "../../model/model.ts";
import { inputFields, pathTemplateOf, rootFields } from "../../model/step.ts";
import { isValueObject, member, UNKNOWN, type Value, type ValueObject } from "../../model/value.ts";
import { fingerprint } from "../../provider/compare/fingerprint.ts";
import { Probe } from "../../provider/creation/probe.ts";
import { undeclaredProperties } from "../../provider/creation/undeclared.ts";
import { canAddress, holdsKey } from "../../provider/keys.ts";
import type { PhaseInputs } from "../../provider/steps/phase.ts";
import { sampledType } from "../sample/elements.ts";

/** The values of `planned` that say which object to read, and on which server. */
export function addressIn({ type, keys, read }: Resource, planned: Value): ValueObject {
  const sent = read.flatMap(inputFields).map(({ path }) => path[0]);
  const parts = type.attributes.filter(({ name, setting }) => setting || sent.includes(name) || holdsKey(keys, name));
  const entries = parts.map(({ name }): [string, Value] => [name, member(planned, name)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== UNKNOWN));
}

/** Reads the object at `address`. `undefined` when there is none. Throws when the reads leave that open. */
export async function takeSnapshot(
  resource: Resource,
  client: PhaseInputs["client"],
  address: Value,
): Promise<Probe | undefined> {
  // A restore has to go on after Ctrl-C. The client's own time limit bounds each call.
  const probe = new Probe(resource, { client, signal: new AbortController().signal }, address);
  for (const step of resource.read) {
    if (canAddress(step, resource.keys, probe.state)) await probe.read(step);
    // The other parts of an object that can be deleted do not exist without the first.
    if (probe.responses.size === 0 && resource.delete.length > 0) break;
  }
  const doubt = probe.misgivings.find(({ isSlight }) => !isSlight);
  if (doubt) throw new Error(`The read did not show the object, but ${doubt.cause}`);
  return probe.responses.size > 0 ? probe : undefined;
}

/** The attributes that hold the object's content, without its address or a version that each write changes. */
function contentOf(resource: Resource): Attribute[] {
  const parameters = [...resource.create, ...resource.update].flatMap(inputFields).filter(({ field }) => field.in);
  const isOnlyParameter = ({ name, readable }: Attribute): boolean =>
    !readable && parameters.some(({ field, path }) => path[0] === name && field.in !== "query");
  return sampledType(resource).attributes.filter((attribute) => {
    if (!isConfigurable(attribute) || attribute.setting || attribute.name === resource.timeouts) return false;
    return !holdsKey(resource.keys, attribute.name) && !isOnlyParameter(attribute);
  });
}

/** The objects in `value`, which is an object or any nesting of collections of them. */
function objectsIn({ type }: Pick<Attribute, "type">, value: Value): Value[] {
  if (value === null) return [];
  if (!("element" in type)) return [value];
  const elements = Array.isArray(value) ? value : Object.values(isValueObject(value) ? value : {});
  return elements.flatMap((element) => objectsIn({ type: type.element }, element));
}

function unreadIn(attributes: Attribute[], configs?: Value[]): string[] {
  return attributes.filter(isConfigurable).flatMap((attribute) => {
    const values = configs?.flatMap((config) => objectsIn(attribute, member(config, attribute.name)));
    if (values?.length === 0) return [];
    if (!isObservable(attribute)) return [attribute.name];
    const inner = nestedObject(attribute.type)?.attributes ?? [];
    return unreadIn(inner, values).map((name) => `${attribute.name}.${name}`);
  });
}

/** The attributes whose values no read shows, so that nothing can put them back. With `config`, those that it sets. */
export function unreadAttributes(resource: Resource, config?: Value): string[] {
  return unreadIn(contentOf(resource), config === undefined ? undefined : [config]);
}

/** The attributes that differ between two snapshots, and the undeclared properties that the later one has lost. */
export function differences(resource: Resource, before: Probe, now: Probe): string[] {
  const changed = contentOf(resource).filter(({ name, type }) => {
    const [was, is] = [before, now].map(({ state }) => fingerprint(type, member(state, name)));
    return was !== is;
  });
  const remaining = undeclaredProperties(resource, now.responses);
  const lost = undeclaredProperties(resource, before.responses).filter((name) => !remaining.includes(name));
  return [...changed.map(({ name }) => name), ...lost];
}

/** The configuration that gives the object the content of `before`, and the state that it plans from `now`. */
export function restoringValues(resource: Resource, before: Probe, now: Value): Record<"config" | "planned", Value> {
  const content = contentOf(resource).map(({ name }) => [name, member(before.state, name)]);
  const config = { ...addressIn(resource, before.state), ...Object.fromEntries(content) };
  return { config, planned: { ...isValueObject(now) ? now : {}, ...config } };
}

/** The names of the properties at the root of a body. */
function propertiesOf(binding: Step["body"] | null): string[] {
  return binding?.mapping.kind === "object" ? rootFields(binding).map(({ field }) => field.wire) : [];
}

function bodyAt({ responses }: Probe, write: Step): { read: Step; body: JsonObject } | undefined {
  const found = [...responses].find(([read]) => pathTemplateOf(read) === pathTemplateOf(write));
  const body = found?.[1].body();
  return found && isJsonObject(body) ? { read: found[0], body } : undefined;
}

/** Whether each property that `write` takes has the same JSON in both snapshots. To an attribute, `""` equals none. */
export function hasSameJson(write: Step, before: Probe, now: Probe): boolean {
  const [was, is] = [before, now].map((snapshot) => {
    const body = bodyAt(snapshot, write)?.body;
    return canonicalJson(propertiesOf(write.body).map((name) => own(body, name) ?? null));
  });
  return was === is;
}

/**
 * `sent`, an input of `write`, with the JSON that the read of the same path gave `before`. That has what attributes
 * cannot hold. `undefined` when the two bodies are not of one form.
 */
export function verbatimInput(write: Step, sent: Input, before: Probe, now: Probe): Input | undefined {
  const held = bodyAt(before, write);
  const written = propertiesOf(write.body);
  if (!held || !isJsonObject(sent.body)) return undefined;
  const current = bodyAt(now, write)?.body ?? {};
  const isFlat = Object.keys(sent.body).every((name) => written.includes(name));
  if (!isFlat || !written.some((name) => Object.hasOwn(current, name))) return undefined;

  const shown = Object.values(held.read.responses).flatMap(propertiesOf);
  const isReadOnly = (name: string): boolean => shown.includes(name) && !written.includes(name);
  // A PATCH keeps what it does not name.
  const added = write.operation.method === "PATCH" ? written.filter((name) => Object.hasOwn(current, name)) : [];
  const cleared = added.map((name): [string, Json] => [name, null]);
  const kept = Object.entries(held.body).filter(([name]) => !isReadOnly(name));
  return { ...sent, body: Object.fromEntries([...cleared, ...kept]) };
}
