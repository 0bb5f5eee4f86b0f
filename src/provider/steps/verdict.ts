/** Checks one assumption of an update's request against what responses say. Pure. */
import { isEmptyJson, isJsonObject, type Json, own, parsedOrItself } from "../../base/json.ts";
import { attributeAt, isCollection, isConfigurable, type ObjectType, type Type } from "../../model/attribute.ts";
import { holdsSecret, soundsSecret } from "../../model/secret.ts";
import { member, type Path, sameValue, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import type { Assumption } from "../mapping/dialect.ts";
import { keySpellings, normalKey } from "../mapping/map_keys.ts";
import type { Observed, ObservedObject } from "../observed.ts";
import { fateOf, fateOfJson } from "../plan/remains.ts";
import { secretsIn } from "../secrets/find.ts";
import { isMask, isPasswordHash } from "../secrets/masks.ts";
import { type Notes, notesOn } from "../state/private_state.ts";
import { unionJsonName } from "./observing_runner.ts";

/** What an assumption is checked against. */
export interface UpdateFacts {
  type: ObjectType;
  prior: Value;
  config: Value;
  /** Those from before the update. */
  notes: Notes | undefined;
  observed: ObservedObject;
  /** What a read showed before the update, if one was made. */
  before?: ObservedObject;
}

/** The result of a check. */
export interface Verdict {
  /**
   * - `held`: the server did what was meant.
   * - `kept`: it still has what was removed.
   * - `null`: it has the removed key, with null or something else than before for a value.
   * - `lost`: it dropped or reset what was left out as unchanged.
   * - `unknown`: responses do not show.
   */
  outcome: "held" | "kept" | "null" | "lost" | "unknown";
  observed: Observed;
  /** The value is or holds a secret. */
  secret: boolean;
  /** A read would show the value, or its mask. */
  readable: boolean;
  /** Responses did not show the value while it was configured, so its absence proves nothing. */
  withheld: boolean;
  /** The value is a write-only argument, so state does not have it. */
  writeOnly: boolean;
}

/** What the schema, state and configuration say of the place of an assumption. */
interface Subject {
  type: Type;
  prior: Value;
  notes: Notes | undefined;
  secret: boolean;
  readable: boolean;
  configurable: boolean;
  /** Responses could have shown it after it was written, and did not. */
  wasLeftOut?: boolean;
  /** It is or lies in a value that the server chose, and that the user never set. */
  isServers: boolean;
}

/** The attribute name or the map key of a step, as Terraform has it. */
export function nameOf(step: Path[number]): string {
  return typeof step === "object" ? normalKey(step.key) : String(step);
}

function subjectAt(path: Path, { type, prior, notes, config: rootConfig }: UpdateFacts): Subject {
  let subject: Subject = { type, prior, notes, secret: false, readable: true, configurable: true, isServers: false };
  let config = rootConfig;
  for (const name of path.map(nameOf)) {
    const holder = subject;
    config = member(config, name);
    subject = { ...holder, prior: member(holder.prior, name), notes: notesOn(holder.notes, name) };
    if (subject.notes?.withheld) subject.wasLeftOut = true;
    if (isCollection(holder.type)) subject.type = holder.type.element;
    const attribute = attributeAt(holder.type, [name]);
    if (!attribute) continue;
    subject.type = attribute.type;
    subject.secret ||= Boolean(attribute.secret);
    subject.readable = Boolean(attribute.readable);
    subject.configurable = isConfigurable(attribute);
    const wasNeverSet = config === null && holder.notes?.in !== undefined && !subject.notes?.set;
    if (wasNeverSet && attribute.computed && attribute.default === undefined) subject.isServers = true;
  }
  return subject;
}

/** What responses say of one place. */
interface ObservedPart {
  value: Observed;
  /** The map has the key, even if its value is null. */
  hasKey: boolean;
}

function entryOf(map: Observed, key: string): ObservedPart {
  // A mask in place of the whole hides its keys.
  if (map === undefined || map !== "" && isMask(map, undefined, { secret: true })) {
    return { value: undefined, hasKey: false };
  }
  const spelling = keySpellings(map).get(normalKey(key));
  if (spelling === undefined) return { value: null, hasKey: false };
  return { value: own(map as ObservedObject, spelling), hasKey: true };
}

function partOf(holder: Observed, step: Path[number]): ObservedPart {
  if (typeof step === "object") return entryOf(holder, step.key);
  if (isJsonObject(holder)) return { value: own(holder, String(step)), hasKey: false };
  return { value: isEmptyJson(holder) ? null : undefined, hasKey: false };
}

/** Responses have the JSON of a union beside its attribute. `path` may go on from there, through maps. */
function unionJsonAt(root: ObservedObject, path: Path): ObservedPart {
  const last = path.findLastIndex((step) => typeof step === "string");
  const twin = unionJsonName(last < 0 ? "" : String(path[last]));
  const text = observedAt(root, [...path.slice(0, Math.max(last, 0)), twin]).value;
  return observedAt(parsedOrItself(text), path.slice(last + 1));
}

function observedAt(root: Observed, path: Path): ObservedPart {
  return path.reduce<ObservedPart>(({ value }, step) => partOf(value, step), { value: root, hasKey: false });
}

function observedFor({ kind, path, keys }: Assumption, root: ObservedObject): ObservedPart {
  if (keys.length === 0) return observedAt(root, path);
  const json = kind === "stale" ? unionJsonAt(root, path).value : parsedOrItself(observedAt(root, path).value);
  return observedAt(json, keys.map((key) => ({ key })));
}

function isSecret({ kind, keys, prior }: Assumption, subject: Subject): boolean {
  if (subject.secret || keys.some(soundsSecret)) return true;
  if (kind !== "stale") return holdsSecret(subject);
  // The JSON of a variant has no attributes to ask, so its secrets are known by their values.
  const text = JSON.stringify(prior);
  return secretsIn(subject.type, subject.prior).some((secret) => text.includes(JSON.stringify(secret)));
}

/** The verdict on `assumption`. */
export function verdictOn(assumption: Assumption, updateFacts: UpdateFacts): Verdict {
  const subject = subjectAt(assumption.path, updateFacts);
  const part = observedFor(assumption, updateFacts.observed);
  const secret = isSecret(assumption, subject);
  const writeOnly = subject.prior === null;
  const withheld = assumption.kind === "field" && (Boolean(subject.wasLeftOut) || !subject.readable);
  const facts = { observed: part.value, secret, readable: subject.readable, withheld, writeOnly };
  if (assumption.kind === "unsent") return { ...facts, outcome: outcomeOfUnsent(assumption, subject, part) };
  if (assumption.kind === "emptied" || subject.isServers) return { ...facts, outcome: "held" };

  const outcome = assumption.kind === "field"
    ? outcomeOfField(assumption, subject, part)
    : outcomeOfKey(assumption, { ...subject, secret }, part);
  if (outcome !== "unknown" || part.value === undefined) return { ...facts, outcome };
  // Nothing else can be absent and yet be there.
  if (!secret && !withheld) return { ...facts, outcome: "held" };

  // A server that showed a mask or a hash before the update, and shows none now, has let go of the secret.
  const before = updateFacts.before && observedFor(assumption, updateFacts.before).value;
  if (before === undefined || isEmpty(subject.type, before)) return { ...facts, outcome };
  if (sameValue(before as Value, part.value as Value)) return { ...facts, outcome: "kept" };
  // Another text may be the same secret under a new salt, unless a request has cleared it.
  const mayBeRehashed = typeof part.value === "string" && part.value !== "" && assumption.sent === "nothing";
  return { ...facts, outcome: mayBeRehashed ? "unknown" : "held" };
}

/** Whether the server answers the `""` that was to clear a password with a hash, so that it still has some password. */
export function isHashOfEmpty({ sent }: Assumption, observed: Observed): boolean {
  return sent === "empty" && isPasswordHash(observed);
}

function outcomeOfField(assumption: Assumption, subject: Subject, { value }: ObservedPart): Verdict["outcome"] {
  const { prior, sent } = assumption;
  if (isEmpty(subject.type, prior)) return "held";
  // What a replaced object has in its place is the server's default, even if it is the same.
  if (assumption.isHolderReplaced) return "held";
  if (subject.wasLeftOut && isEmpty(subject.type, value)) return "unknown";
  if (isHashOfEmpty(assumption, value)) return "kept";
  const fate = fateOf(subject.type, prior, value, subject);
  if (fate !== "kept") return fate === "gone" ? "held" : "unknown";
  // Servers mask an empty secret like any other.
  const mayBeEmpty = sent === "empty" && isMask(value, prior, subject);
  return mayBeEmpty ? "held" : "kept";
}

function outcomeOfKey(assumption: Assumption, subject: Subject, { value, hasKey }: ObservedPart): Verdict["outcome"] {
  const { kind, keys, prior, isDeclared } = assumption;
  if (!hasKey) return "unknown";
  if (value === null) return isDeclared ? "held" : "null";
  if (isDeclared && isEmptyJson(value)) return "held";
  // The JSON of a variant was made for a request, so responses may withhold any part of it.
  const mayBeWithheld = subject.secret || kind === "stale" && typeof prior === "object";
  const fate = keys.length > 0
    ? fateOfJson(prior as Json, value as Json, { secret: mayBeWithheld })
    : fateOf(subject.type, prior, value, subject);
  if (fate !== "gone") return "kept";
  // A server may store a null as the type of the map's values: as "None", "" or 0.
  return kind === "key" ? "null" : "held";
}

function outcomeOfUnsent(assumption: Assumption, subject: Subject, { value }: ObservedPart): Verdict["outcome"] {
  const { prior, site, isList } = assumption;
  if (!subject.configurable || isEmpty(subject.type, prior)) return "held";
  // What the server filled into a list is its own to change, so only the configured parts count there.
  const notes = isList ? subject.notes : undefined;
  const fate = fateOf(subject.type, prior, value, { secret: subject.secret, notes });
  if (fate === "kept") return "held";
  if (fate === "unknown") {
    const isHidden = value === undefined || holdsSecret(subject) && isEmpty(subject.type, value);
    return isHidden ? "unknown" : "held";
  }
  if (isEmpty(subject.type, value)) return "lost";
  // A list that the server spells its own way always differs. Any other has been reset, as to a default.
  if (isList) return hasEcho(notes) ? "held" : "lost";
  // An envelope holds the whole object, in which a server may well derive one value from another.
  return site.role === "envelope" ? "held" : "lost";
}

function hasEcho(notes: Notes | undefined): boolean {
  return notes?.echo !== undefined || Object.values(notes?.in ?? {}).some(hasEcho);
}
