/** Converts saved state to a type that may have changed since, and lists what did not carry over. */
import { canonicalJson, isJsonObject, type Json, own, parsedText } from "../../base/json.ts";
import {
  type Attribute,
  isJsonText,
  isScalar,
  type ObjectType,
  type ScalarType,
  takesPlainText,
  type Type,
} from "../../model/attribute.ts";
import { holdsSecret, soundsSecret } from "../../model/secret.ts";
import { type Path, pathText, type Value, type ValueObject } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { asScalar } from "../compare/equivalence.ts";
import { regroup, strayMembers } from "./regroup.ts";

/** A saved value that is not in the converted state. */
export interface Dropped {
  /** Its path, as HCL writes it. */
  name: string;
  /** It holds a secret, which a refresh cannot be trusted to bring back. */
  secret: boolean;
}

/** Where saved state and the present type disagree. */
export interface Differences {
  /** Saved values that do not fit the type of their attribute. */
  misfits: Dropped[];
  /** Saved values that have no attribute any more. */
  removed: Dropped[];
  /** The paths of attributes that hold a secret, and that saved state does not know. */
  newSecrets: string[];
}

/** `saved` as a value of `type`. An attribute that is new, or whose saved value does not fit, is null. */
export function convertState(type: ObjectType, saved: Json): Differences & { state: Value } {
  const differences: Differences = { misfits: [], removed: [], newSecrets: [] };
  const state = convert(type, saved, { path: [], inSecret: false, differences }) ?? null;
  return { state, ...differences };
}

/** Where a value stands in the state. */
interface Position {
  path: Path;
  /** It is a secret attribute, or lies inside one. */
  inSecret: boolean;
  /** Shared by the whole walk, which adds to it. */
  differences: Differences;
}

function inside(at: Position, step: Path[number]): Position {
  return { ...at, path: [...at.path, step] };
}

/** `saved` as a value of `type`, or `undefined` when something would be lost. */
function convert(type: Type, saved: Json, at: Position): Value | undefined {
  if (saved === null) return null;
  if (takesPlainText(type) && typeof saved === "string") return saved;
  if (isJsonText(type)) return toJsonText(saved);
  if (type.kind === "list" || type.kind === "set") return toArray(type.element, saved, at);

  // A list has become a single value. That loses nothing if it had at most one element.
  if (Array.isArray(saved)) return saved.length > 1 ? undefined : convert(type, saved[0] ?? null, at);
  if (isScalar(type)) return toScalar(type, saved);

  // What was free-form JSON in a string may have a type now.
  const parsed = parsedText(saved);
  const source = isJsonObject(parsed) ? parsed : saved;
  return type.kind === "object" ? toObject(type, source, at) : toMap(type.element, source, at);
}

function toJsonText(saved: Json): Value {
  const isJsonAlready = parsedText(saved) !== undefined;
  return isJsonAlready ? saved : canonicalJson(saved);
}

function toScalar(type: ScalarType, saved: Json): Value | undefined {
  const value = asScalar(type, saved);
  if (typeof saved !== "string") return value;
  // A string converts only if it can be had back: "007" is not 7.
  return asScalar({ kind: "string" }, value) === saved ? value : undefined;
}

function toArray(element: Type, saved: Json, at: Position): Value | undefined {
  const items = savedElements(saved).map((item, index) => convert(element, item, inside(at, index)));
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** The elements of an array, or of one in a JSON string. Any other value becomes the only element. */
function savedElements(saved: Json): Json[] {
  if (Array.isArray(saved)) return saved;
  const parsed = parsedText(saved);
  return Array.isArray(parsed) ? parsed : [saved];
}

function toMap(element: Type, saved: Json, at: Position): Value | undefined {
  if (!isJsonObject(saved)) return undefined;
  const entries = Object.entries(saved).map(([key, item]) => [key, convert(element, item, inside(at, { key }))]);
  return entries.every(([, value]) => value !== undefined) ? Object.fromEntries(entries) : undefined;
}

function toObject(type: ObjectType, saved: Json, at: Position): ValueObject | undefined {
  const members = regroup(type, saved);
  if (!members) return undefined;
  const wasRegrouped = members !== saved;

  for (const [name, value] of strayMembers(type, members)) {
    const secret = at.inSecret || hasSecretByName(name, value);
    at.differences.removed.push({ name: pathText([...at.path, name]), secret });
  }

  return Object.fromEntries(type.attributes.map((attribute) => {
    const position = inside(at, attribute.name);
    const old = own(members, attribute.name);
    if (old !== undefined) return [attribute.name, toAttribute(attribute, old, position)];
    // The variants that regrouping passed over are null by choice, so no secret was renamed into them.
    const isOtherVariant = attribute.variant && wasRegrouped;
    if (!isOtherVariant) noteNewAttribute(attribute, position);
    return [attribute.name, null];
  }));
}

function toAttribute(attribute: Attribute, saved: Json, at: Position): Value {
  const inSecret = at.inSecret || Boolean(attribute.secret);
  const value = convert(attribute.type, saved, { ...at, inSecret });
  if (value !== undefined) return value;
  if (!isEmpty(attribute.type, saved)) {
    at.differences.misfits.push({ name: pathText(at.path), secret: inSecret || holdsSecret(attribute) });
  }
  return null;
}

function noteNewAttribute(attribute: Attribute, at: Position): void {
  // A hidden attribute is never saved, so it is not new.
  if (attribute.hidden) return;
  if (at.inSecret || holdsSecret(attribute)) at.differences.newSecrets.push(pathText(at.path));
}

/** Like `holdsSecret`, but for a saved value whose schema is no longer known, so that only its names can tell. */
function hasSecretByName(name: string, saved: Json): boolean {
  if (typeof saved === "string") return saved !== "" && soundsSecret(name);
  if (Array.isArray(saved)) return saved.some((item) => hasSecretByName(name, item));
  if (isJsonObject(saved)) return Object.entries(saved).some(([key, item]) => hasSecretByName(key, item));
  return false;
}
