/** A position in an entity, with all that the reconciler knows of the value there. */
import { own } from "../../base/json.ts";
import { type Attribute, type CollectionType, isCollection, isConfigurable, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { isValueObject, member, type Path, UNKNOWN, type Value } from "../../model/value.ts";
import type { Observed } from "../observed.ts";
import { type Notes, notesOn } from "../state/private_state.ts";
import { asPlainText } from "./plain_text.ts";

/** The inputs, at the root or at one position of the walk. */
export interface Inputs {
  /** `undefined` where there is no history. */
  prior: Value | undefined;
  planned: Value;
  observed: Observed;
  /** `undefined` in a refresh. */
  config: Value | undefined;
  notes: Notes | undefined;
}

/** An attribute, or what stands for one at an element or a map entry. */
export interface PlaceAttribute extends Attribute {
  /** It is a part of a collection that configuration may set. */
  inSettable?: boolean;
  /** It is a map entry that is `secret` only for the sound of its key. */
  secretByKey?: boolean;
}

/** The inputs at one attribute, element or map entry. */
export interface Position extends Inputs {
  /** The attribute here. An element or a map entry has one made for it, by {@link elementAttribute}. */
  attribute: PlaceAttribute;
  path: Path;
}

/** What is stored for a position: its value in state, and its notes in private state. */
export interface Settled {
  value: Value;
  notes: Notes | undefined;
}

/** Whether there is no configuration to go by, so that notes must tell what it was. */
export function isRefresh({ config }: Position): boolean {
  return config === undefined;
}

/** Whether the position is an entry of a map. */
export function isMapEntry({ path }: Position): boolean {
  return typeof path.at(-1) === "object";
}

/** Whether the value here came from configuration. */
export function isConfigured(position: Position): boolean {
  const { attribute, config, notes, prior = null } = position;
  if (!isRefresh(position)) return config !== null;
  if (notes?.set) return true;
  // Imported state has no notes. A value that the server cannot choose counts as configured there.
  return !attribute.computed && prior !== null;
}

/** Whether a plan takes the server's value for the attribute when it is unset. Otherwise the plan wants null. */
export function followsServer(attribute: Attribute): boolean {
  return Boolean(attribute.computed) && attribute.default !== null;
}

/** The value to compare the response with: the planned one, or the prior one where the plan does not know. */
export function knownValue({ planned, prior = null }: Position): Value {
  return planned === UNKNOWN ? prior : planned;
}

/** The position of `attribute` in the object or map at `parent`. All that is inside a secret is secret. */
export function memberPosition(
  parent: Position,
  attribute: Attribute,
  step: Path[number],
  observed: Observed,
): Position {
  const { name } = attribute;
  const inheritsSecrecy = parent.attribute.secret && !attribute.secret;
  const position: Position = {
    attribute: inheritsSecrecy ? { ...attribute, secret: true } : attribute,
    prior: isValueObject(parent.prior) ? own(parent.prior, name) : undefined,
    // Terraform knows nothing of a hidden attribute, so its absence from the plan does not mean null.
    planned: attribute.hidden ? UNKNOWN : member(parent.planned, name),
    observed,
    config: isRefresh(parent) ? undefined : member(parent.config, name),
    notes: notesOn(parent.notes, name),
    path: [...parent.path, step],
  };
  position.observed = asPlainText(attribute.type, observed, knownValue(position));
  return position;
}

/** Whether configuration may set the value at `position`, so that a request may carry it. */
export function isSettable({ attribute }: Position): boolean {
  return attribute.inSettable ?? isConfigurable(attribute);
}

/** Whether `type` is a string, or a collection of them. */
function holdsText(type: Type): boolean {
  return isCollection(type) ? holdsText(type.element) : type.kind === "string";
}

/** The attribute that stands for an element of the collection at `parent`. Whoever set the collection set it too. */
export function elementAttribute(parent: Position, type: CollectionType, name: string): PlaceAttribute {
  const { secret, readable } = parent.attribute;
  const configured = isConfigured(parent);
  const secretByKey = !secret && soundsSecret(name) && holdsText(type.element);
  return {
    name,
    type: type.element,
    secret: secret || secretByKey,
    secretByKey,
    readable,
    optional: configured,
    computed: !configured,
    inSettable: isSettable(parent),
  };
}
