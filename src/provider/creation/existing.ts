/** Looks for the object before a create that would overwrite it. */
import { isConfigurable, type Type } from "../../model/attribute.ts";
import { CURES } from "../../model/cures.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { isValueObject, member, pathText, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { canAddress, hasKey } from "../keys.ts";
import type { Misgiving } from "../steps/absence.ts";
import { failure } from "../steps/diagnostics.ts";
import { StatusError, type StepRunner } from "../steps/runner.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { isRefusal, Probe } from "./probe.ts";
import { undeclaredProperties } from "./undeclared.ts";
import { importBlock } from "./wording.ts";

/** These never mean that an object is missing: the caller is unknown or too fast, or a gateway has no server. */
const NEVER_MISSING = [401, 429, 502, 503, 504];

const UNKNOWN_WHETHER = "Could not tell whether the object exists";
const EXISTS = "The object exists already";

/** What the look found. With an error among `diagnostics`, nothing may be written. */
export interface Precheck {
  isTakenOver: boolean;
  diagnostics: Diagnostic[];
  /** After the write: the warnings on what it could not send back of the object that was taken over. */
  checkLosses?(): Promise<Diagnostic[]>;
}

/** Whether the create could overwrite an object at the keys in `state`. */
export function mayMeetObject({ ifExists, membership, keys, read }: Resource, state: Value): boolean {
  // Members are added to a collection that is there anyway, and that is not the object.
  if (!ifExists || membership) return false;
  // Where the server issues a key, the object is a new one.
  return canAddress(read[0], keys, state) && keys.every((key) => !key.listed || hasKey(state, key));
}

/** Runs the reads, and gives whether they found an object. */
async function findsObject(resource: Resource, probe: Probe): Promise<boolean> {
  const [first, ...parts] = resource.read;
  let exists = await probe.read(first) !== undefined;
  // Settings may be read in parts, of which the first is still empty.
  if (!exists && resource.delete.length > 0) return false;
  for (const step of parts) {
    if (canAddress(step, resource.keys, probe.state) && await probe.read(step)) exists = true;
  }
  return exists;
}

/** The root attributes that the create sets to what it sends, or else drops. */
function replacedBy({ create }: Resource): Set<string> {
  const replaces = create.filter(({ operation }) => operation.method !== "PATCH");
  return new Set(replaces.flatMap(inputFields).map(({ path }) => path[0]));
}

/** One place as the existing object showed it, as it will be sent, and as it is configured. */
type Views = Record<"shown" | "state" | "config", Value>;

/** The settable attributes that have a value in `shown` and none to send, as a secret that is only shown masked. */
function unkeptPaths(type: Type, { shown, state, config }: Views): string[][] {
  if (type.kind !== "object") return [];
  return type.attributes.filter(isConfigurable).flatMap(({ name, type: inner, companion, variant }) => {
    const part: Views = { shown: member(shown, name), state: member(state, name), config: member(config, name) };
    if (isEmpty(inner, part.shown)) return [];
    if (part.state !== null) return unkeptPaths(inner, part).map((path) => [name, ...path]);
    // A write-only value is not in state, and another variant has been chosen on purpose.
    const isReplaced = variant || part.config !== null || companion && member(config, companion) !== null;
    return isReplaced ? [] : [[name]];
  });
}

/** The attributes whose values `probe` showed, and that the create is about to leave out. */
function unkeptAttributes(resource: Resource, probe: Probe, { state, inputs }: WorkingState): string[] {
  const replaced = replacedBy(resource);
  const paths = unkeptPaths(resource.type, { shown: probe.shown as Value, state, config: inputs.config ?? null });
  return paths.filter(([name]) => replaced.has(name)).map(pathText);
}

/** The undeclared properties that `before` showed and a new read does not. Servers keep their own, such as timestamps. */
async function lostProperties(resource: Resource, runner: StepRunner, before: Probe): Promise<string[]> {
  const undeclared = undeclaredProperties(resource, before.responses);
  if (undeclared.length === 0) return [];
  const after = new Probe(resource, runner.inputs, runner.working.state);
  // If the read fails, nothing shows that they are still there.
  await findsObject(resource, after).catch(() => {});
  const remaining = undeclaredProperties(resource, after.responses);
  return undeclared.filter((name) => !remaining.includes(name));
}

function lossWarnings({ names, undeclared }: Record<"names" | "undeclared", string[]>): Diagnostic[] {
  const all = [...names, ...undeclared];
  if (all.length === 0) return [];
  const cures = [
    ...names.length > 0 ? [`Set ${names.join(", ")} in the configuration.`] : [],
    ...undeclared.length > 0
      ? [`Declare ${undeclared.join(", ")} in the document, \`readOnly\` if the API sets it.`]
      : [],
  ];
  const detail = `The object had a value for ${all.join(", ")}, which the create could not send back, so the API ` +
    `may have dropped it. ${cures.join(" ")}`;
  return [{ severity: "warning", summary: "An existing value may be lost", detail }];
}

/** What the create has to send back of `existing`. A PATCH leaves alone the root attributes that it does not name. */
function valuesToKeep(resource: Resource, existing: Value, config: Value): Value {
  const { create } = resource;
  const replaced = replacedBy(resource);
  const required = new Set(
    create.flatMap(inputFields).filter(({ field }) => field.required).map(({ path }) => path[0]),
  );
  const isKept = (name: string): boolean => replaced.has(name) || required.has(name) || member(config, name) !== null;
  return Object.fromEntries(Object.entries(isValueObject(existing) ? existing : {}).filter(([name]) => isKept(name)));
}

/** Whether the create may write when it is not known whether an object is there. */
function mayOverwriteUnseen(resource: Resource): boolean {
  if (resource.ifExists !== "adopt") return resource.ifExists === "warn";
  // Settings are always there, so a read that lacks them has failed, and any write but a PATCH would erase them.
  return resource.delete.length > 0 || replacedBy(resource).size === 0;
}

/** Says that `problem` leaves it open whether the object exists. It is an error unless the create `goesOn`. */
function undecided(problem: unknown, { cure, goesOn }: { cure: string; goesOn: boolean }): Diagnostic {
  const outcome = goesOn
    ? "The create went ahead, and overwrote any object that was there."
    : "Nothing was written, because the create would overwrite an object that may be there.";
  const diagnostic = failure(UNKNOWN_WHETHER, problem, `${outcome} ${cure}`.trim());
  return goesOn ? { ...diagnostic, severity: "warning" } : diagnostic;
}

function unreadable(resource: Resource, error: unknown): Diagnostic {
  const status = error instanceof StatusError ? error.response.status : undefined;
  const cure = status === undefined || NEVER_MISSING.includes(status)
    ? ""
    : "If the API answers so for an object that does not exist, put " +
      `\`${CURES.missingCodes}: [${status}]\` on the read operation.`;
  return undecided(error, { cure, goesOn: isRefusal(error) && mayOverwriteUnseen(resource) });
}

function doubted(resource: Resource, { cause, cure, isSlight }: Misgiving): Diagnostic {
  return undecided(`The read did not show it, but ${cause}`, {
    cure,
    goesOn: isSlight || mayOverwriteUnseen(resource),
  });
}

function refusal(block: string): Diagnostic {
  const detail =
    `Nothing was written, because the create would overwrite it. To manage it, import it:\n\n${block}\n\n` +
    "A replacement with create_before_destroy needs another key than the object that it replaces. " +
    "To take over existing objects, put `x-specform-if-exists: adopt` on the create operation.";
  return { severity: "error", summary: EXISTS, detail };
}

function takeoverWarning(resource: Resource, block: string): Diagnostic {
  const destroy = resource.delete.length > 0 ? ", and a destroy will delete it" : "";
  const detail = `Terraform takes it over: the configured values overwrite its own${destroy}. ` +
    `To see such changes in a plan first, import an existing object:\n\n${block}\n\n` +
    "Put `x-specform-if-exists: fail` on the create operation to refuse existing objects, or `adopt` to take them " +
    "over without this warning.";
  return { severity: "warning", summary: EXISTS, detail };
}

/** Reads the object that the create would overwrite. If it is taken over, its values go into the working state. */
export async function checkExisting(typeName: string, resource: Resource, runner: StepRunner): Promise<Precheck> {
  const { working } = runner;
  const probe = new Probe(resource, runner.inputs, working.state);
  let exists: boolean;
  try {
    exists = await findsObject(resource, probe);
  } catch (error) {
    return { isTakenOver: false, diagnostics: [unreadable(resource, error)] };
  }
  const doubts = probe.misgivings.map((misgiving) => doubted(resource, misgiving));
  if (!exists) return { isTakenOver: false, diagnostics: doubts };

  const block = importBlock(typeName, resource, working.state);
  if (resource.ifExists === "fail") return { isTakenOver: false, diagnostics: [refusal(block)] };
  working.takeOver(valuesToKeep(resource, probe.state, runner.inputs.config ?? null));
  const warnings = resource.ifExists === "warn" ? [takeoverWarning(resource, block)] : [];
  const names = unkeptAttributes(resource, probe, working);
  return {
    isTakenOver: true,
    diagnostics: [...doubts, ...warnings],
    checkLosses: async () => lossWarnings({ names, undeclared: await lostProperties(resource, runner, probe) }),
  };
}
