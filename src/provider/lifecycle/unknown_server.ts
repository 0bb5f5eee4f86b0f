/**
 * An instance that was planned while the address of its server was unknown. The provider may reach another server
 * afterwards, which lacks the object, or has issued its key to another one. So nothing is written before a read.
 */
import { type Attribute, attributeAt, isConfigurable } from "../../model/attribute.ts";
import { type Diagnostic, hasErrors } from "../../model/diagnostic.ts";
import type { Model, Resource } from "../../model/model.ts";
import { member, type Value } from "../../model/value.ts";
import { holdsKey } from "../keys.ts";
import { notesOn, type PrivateState } from "../state/private_state.ts";
import { type InstanceInputs, type PhaseResult, withoutObject } from "../steps/phase.ts";
import { refresh } from "./read.ts";
import { resemblanceOf } from "./resemblance.ts";

const CAUSE = "The address of the server was unknown during an earlier plan, and may have changed since.";

const ANOTHER_OBJECT: Diagnostic = {
  severity: "error",
  summary: "The server may have another object under this key",
  detail: `${CAUSE} The object that has this key now differs from state in at least half of the configured values, ` +
    "so it was left alone. Forget the resource with `terraform state rm`. Then apply to create it anew, or import " +
    "it if it is yours after all.",
};

const NOT_THERE: Diagnostic = {
  severity: "error",
  summary: "The server does not have the object to update",
  detail: `${CAUSE} Nothing was written. Apply again to create the object.`,
};

const NOTHING_DELETED: Diagnostic = {
  severity: "warning",
  summary: "The server does not have the object to delete",
  detail: `${CAUSE} Terraform forgets the object. If the former server still runs, it may remain there.`,
};

const UNCHECKED_UPDATE: Diagnostic = {
  severity: "warning",
  summary: "The update may reach another object",
  detail: "The address of the server is unknown, and a new server may have issued this key to another object. The " +
    "apply checks that only after a plan with a refresh. Plan without `-refresh=false`, unless the server stays the same.",
};

/** Whether any of `settings` is part of the address of the server. */
export function affectsAddress({ api }: Model, settings: string[]): boolean {
  const variables = Object.values(api.server?.variables ?? {});
  return settings.some((name) => name === "server_url" || variables.some(({ setting }) => setting === name));
}

/** A key that the user chose means the same on any server, whereas each server issues its own from the start. */
function hasIssuedKey({ type, keys }: Resource): boolean {
  return keys.some(({ path }) => {
    const attribute = attributeAt(type, path);
    return attribute !== undefined && !isConfigurable(attribute);
  });
}

/**
 * The warnings for an update that is planned while the address is unknown. Terraform plans it anew during apply, when
 * the address is known, so only what a refresh has noted in private state can tell the update to read first.
 */
export function uncheckedUpdateWarnings(resource: Resource, { serverUnknown }: PrivateState): Diagnostic[] {
  return !serverUnknown && hasIssuedKey(resource) ? [UNCHECKED_UPDATE] : [];
}

/** Whether `shown` may be an object that only has the same key as the one in state. */
function mayBeAnother(resource: Resource, { prior, privateState: { notes } }: InstanceInputs, shown: Value): boolean {
  if (!hasIssuedKey(resource)) return false;
  // Keys and defaults are the same in both, so only what was configured tells them apart.
  const wasConfigured = (attribute: Attribute): boolean =>
    notes ? Boolean(notesOn(notes, attribute.name)?.set) : isConfigurable(attribute) && attribute.default === undefined;
  const telling = resource.type.attributes.filter((one) => one.required || wasConfigured(one))
    .filter(({ name }) => !holdsKey(resource.keys, name));
  const config: Value = Object.fromEntries(telling.map(({ name }) => [name, member(prior, name)]));
  const { agreements, conflicts } = resemblanceOf(resource.type, { config, answered: null, shown });
  return conflicts > 0 && conflicts >= agreements;
}

/** The `result` of a refresh, unless it is the first at a known address and found what may be another object. */
export function recognised(resource: Resource, inputs: InstanceInputs, result: PhaseResult): PhaseResult {
  const { prior, privateState } = inputs;
  if (!privateState.serverUnknown || result.state === null || hasErrors(result.diagnostics)) return result;
  if (mayBeAnother(resource, inputs, result.state)) {
    return { state: prior, privateState, diagnostics: [ANOTHER_OBJECT] };
  }
  return { ...result, privateState: { ...result.privateState, serverUnknown: undefined } };
}

/** Runs `write`, which is an update or a delete, once the server is known to have the object of the instance. */
export async function whenRecognised(
  resource: Resource,
  inputs: InstanceInputs,
  { phase, write }: { phase: "update" | "delete"; write: (inputs: InstanceInputs) => Promise<PhaseResult> },
): Promise<PhaseResult> {
  const { prior, privateState } = inputs;
  const sendsNothing = phase === "update" ? privateState.recordOnly : resource.delete.length === 0;
  if (!privateState.serverUnknown || sendsNothing) return await write(inputs);

  const read = recognised(resource, inputs, await refresh(resource, inputs));
  if (hasErrors(read.diagnostics)) return { state: prior, privateState, diagnostics: read.diagnostics };
  if (read.state !== null) {
    return await write({ ...inputs, privateState: { ...privateState, serverUnknown: undefined } });
  }
  if (phase === "delete") return withoutObject(NOTHING_DELETED);
  return { state: prior, privateState, diagnostics: [NOT_THERE] };
}
