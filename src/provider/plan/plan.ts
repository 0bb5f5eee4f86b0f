/**
 * The planner: a pure function from configuration, prior state and private state to the planned state.
 *
 * Terraform plans again at apply time and demands that what was known stays as it was. So each known result depends only
 * on known inputs at its own place, and an array that holds anything unknown pins nothing.
 */
import { own } from "../../base/json.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  isConfigurable,
  nestedObject,
  type ObjectType,
  someNestedAttribute,
  type Type,
} from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import {
  hasUnknown,
  isValueObject,
  member,
  memberAt,
  type Path,
  pathText,
  sameValue,
  UNKNOWN,
  type Value,
  type ValueObject,
} from "../../model/value.ts";
import { isEmpty, isEmptyAttribute } from "../compare/empty.ts";
import { areEquivalent } from "../compare/equivalence.ts";
import { isPermuted, pairElements } from "../compare/pairing.ts";
import { type CustomCode, CustomCodeError } from "../custom_code.ts";
import { elementKey, type Notes, notesOn, type PrivateState } from "../state/private_state.ts";

/** What a plan decides. */
export interface Plan {
  state: Value;
  /** The attributes that force replacement. */
  replace: Path[];
  /** Whether the API must be called. Otherwise any difference is only recorded. */
  writes: boolean;
  diagnostics: Diagnostic[];
}

/** What a plan takes into account besides configuration and state. */
export interface Given {
  /** The provider's configuration. */
  settings: Value;
  privateState?: PrivateState;
  custom?: CustomCode;
}

/** One place of the walk. */
interface At {
  config: Value;
  /** The same thing before; `undefined` when it is new. */
  prior: Value | undefined;
  /** What Terraform takes for the prior value here. Only its spelling may be planned instead of the configured one. */
  aligned: Value;
  notes: Notes | undefined;
  /** `prior` may belong to another element, so no computed value is taken from it. */
  unsure: boolean;
  path: Path;
}

interface Planned {
  value: Value;
  /** It differs from the prior value in meaning. */
  changed: boolean;
}

function inside(at: At, key: string, step: Path[number]): At {
  return {
    config: member(at.config, key),
    prior: isValueObject(at.prior) ? own(at.prior, key) ?? null : undefined,
    aligned: member(at.aligned, key),
    notes: notesOn(at.notes, key),
    unsure: at.unsure,
    path: [...at.path, step],
  };
}

/** `prior` as an update leaves it: what the server alone sets, and may change, is unknown. */
function afterUpdate(attribute: Attribute, prior: Value): Value {
  const { type } = attribute;
  const isKept = isConfigurable(attribute) ||
    type.kind === "object" && someNestedAttribute(type, ({ stable }) => stable);
  if (attribute.stable && !isConfigurable(attribute)) return prior;
  if (!isKept || prior === null && !isConfigurable(attribute)) return UNKNOWN;
  const object = nestedObject(type);
  const refresh = (item: Value): Value =>
    object && isValueObject(item)
      ? Object.fromEntries(object.attributes.map((inner) => [inner.name, afterUpdate(inner, member(item, inner.name))]))
      : item;
  if (type.kind === "object") return refresh(prior);
  return type.kind === "list" && Array.isArray(prior) ? prior.map(refresh) : prior;
}

class Planner {
  readonly replace = new Map<string, Path>();
  readonly diagnostics: Diagnostic[] = [];
  writes = false;

  /** With `updating`, the API is known to be called, so read-only values may change. */
  constructor(readonly given: Given, readonly updating: boolean) {}

  object(type: ObjectType, at: At): Planned {
    const value: ValueObject = {};
    let changed = at.prior === undefined;
    for (const attribute of type.attributes) {
      if (attribute.hidden) continue;
      const place = inside(at, attribute.name, attribute.name);
      const planned = this.#writeOnly(attribute, place, at) ?? this.#attribute(attribute, place);
      value[attribute.name] = planned.value;
      changed ||= planned.changed;
    }
    for (const { name, mirrors } of type.attributes) {
      if (!mirrors || member(at.config, name) !== null || value[name] !== UNKNOWN) continue;
      const copies = mirrors.map((path) => memberAt(value, path));
      value[name] = copies.find((copy) => copy !== null && copy !== UNKNOWN) ?? UNKNOWN;
    }
    return { value, changed };
  }

  /** The plan for an attribute whose value is given write-only, or whose secret has just moved to its companion. */
  #writeOnly(attribute: Attribute, at: At, holder: At): Planned | undefined {
    const { writeOnly, companion, versionOf, updatable, computed } = attribute;
    if (versionOf && at.prior === null && member(holder.prior, versionOf) !== null) {
      return { value: at.config, changed: false };
    }
    const secret = writeOnly ? at.config : companion ? member(holder.config, companion) : null;
    if (secret === null) return undefined;
    const changed = Boolean(updatable) && (at.prior ?? null) !== null;
    this.writes ||= changed;
    // An unknown companion may yet turn out null, which would leave the value to the server.
    return { value: secret === UNKNOWN && computed ? UNKNOWN : null, changed };
  }

  /** The plan for `attribute` as its type, its default and its modifiers have it. */
  #customised(attribute: Attribute, at: At): Planned & { replace?: boolean } {
    const { config, aligned, path, prior = null } = at;
    const custom = attribute.custom && this.given.custom;
    const planned = config === null ? this.#unconfigured(attribute, at) : this.#value(attribute.type, at);
    if (!custom) return planned;
    if (custom.equal(attribute, config, prior)) planned.changed = false;
    if (custom.equal(attribute, config, aligned)) planned.value = aligned;
    const { value, replace, by } = custom.modify(attribute, path, {
      planned: planned.value,
      configured: config,
      prior,
    });
    if (by === undefined || value === planned.value || sameValue(value, planned.value)) return { ...planned, replace };
    const isAllowed = config === null
      ? attribute.computed
      : sameValue(value, config) || aligned !== null && sameValue(value, aligned);
    if (isAllowed) return { value, replace, changed: isConfigurable(attribute) && !sameValue(value, prior) };
    throw new CustomCodeError(
      `The custom modifier "${by}" failed: Terraform lets ${pathText(path)} be planned only as ` +
        (config === null ? "null, since it is neither configured nor computed." : "its configured or its prior value."),
    );
  }

  #attribute(attribute: Attribute, place: At): Planned {
    // An object stays where it was made when the provider's value changes: what is not configured never replaces.
    const isPlaced = !attribute.updatable && (place.prior ?? null) !== null;
    const inherited = place.config === null && attribute.global && !isPlaced
      ? member(this.given.settings, attribute.global)
      : null;
    const at: At = inherited === null ? place : { ...place, config: inherited };
    const planned = this.#customised(attribute, at);
    const wasUnset = (at.prior ?? null) === null;
    const isNew = at.config !== null && wasUnset;
    if (attribute.variant && isNew) planned.changed = true;
    // An import could not read this value, and no update can send it: the configuration is taken at its word.
    if (
      isNew && this.given.privateState?.imported && !attribute.updatable && (!attribute.readable || attribute.secret)
    ) {
      for (const key of this.replace.keys()) if (key.startsWith(`${pathText(at.path)}.`)) this.replace.delete(key);
      return { value: planned.value, changed: false };
    }
    if (!planned.changed) return planned;
    if (attribute.updatable) this.writes = true;
    const mayHideOne = at.config === UNKNOWN && someNestedAttribute(attribute.type, ({ forceNew }) => forceNew);
    if (planned.replace ?? (at.config !== null && attribute.forceNew || mayHideOne)) {
      // An element may have moved or be new, so the path stops at the collection.
      const end = at.path.findIndex((step) => typeof step !== "string");
      this.replace.set(pathText(at.path), end < 0 ? at.path : at.path.slice(0, end));
    }
    return planned;
  }

  #unconfigured(attribute: Attribute, at: At): Planned {
    const { prior, notes } = at;
    // Only an object that has never had a required value, as after an import, may go on without it.
    if ((attribute.required || attribute.notNull) && prior !== null) {
      this.#fail(at.path, "Missing required value", "must be set");
    }
    const isFixed = !attribute.updatable && (attribute.forceNew || attribute.readable);
    if (!attribute.computed) {
      const changed = !isEmptyAttribute(attribute, prior);
      if (changed && isFixed && !attribute.variant) this.#cannotClear(at.path);
      return { value: null, changed };
    }
    const custom = this.given.custom?.fallback(attribute, at.path);
    const fallback = custom === undefined ? attribute.default : custom;
    if (prior === undefined || at.unsure) return { value: fallback === undefined ? UNKNOWN : fallback, changed: false };
    const kept: Planned = { value: this.updating ? afterUpdate(attribute, prior) : prior, changed: false };
    if (!isConfigurable(attribute)) return kept;
    if (isFixed) {
      if (notes?.set && !isEmptyAttribute(attribute, prior) && !sameValue(prior, fallback ?? null)) {
        this.#cannotClear(at.path);
      }
      return kept;
    }
    if (fallback !== undefined) {
      // Nothing will ever show whether the default holds, and requests carry it anyway.
      if (prior === null && (!attribute.readable || attribute.secret)) return kept;
      const { changed } = this.#value(attribute.type, { ...at, config: fallback });
      return changed ? { value: fallback, changed } : kept;
    }
    if (!notes?.set || isEmptyAttribute(attribute, prior)) return kept;
    return { value: attribute.alwaysSet && attribute.updatable ? UNKNOWN : null, changed: true };
  }

  #fail(path: Path, summary: string, fault: string): void {
    this.diagnostics.push({
      severity: "error",
      summary,
      detail: `${pathText(path)} ${fault}.`,
      path: path.slice(0, 1),
    });
  }

  #cannotClear(path: Path): void {
    this.diagnostics.push({
      severity: "warning",
      summary: "The API cannot clear this value",
      detail:
        `${pathText(path)} is no longer configured, but no update accepts it, so the remote object keeps its value. ` +
        "Replace the resource to be rid of it.",
      path: path.slice(0, 1),
    });
  }

  #value(type: Type, at: At): Planned {
    const { config, prior = null } = at;
    if (config === UNKNOWN) return { value: UNKNOWN, changed: true };
    if (config === null) return { value: null, changed: !isEmpty(type, prior) };
    if (type.kind === "object") {
      const planned = this.object(type, prior === null ? { ...at, prior: undefined } : at);
      return prior === null && at.prior === null ? { ...planned, changed: !isEmpty(type, config) } : planned;
    }
    if (isCollection(type)) {
      const { value, changed } = Array.isArray(config) ? this.#array(type, config, at) : this.#map(type, at);
      // Terraform judges any other collection as one value.
      return { value: nestedObject(type) ? value : config, changed };
    }
    const isSame = areEquivalent(type, config, prior) || isEmpty(type, config) && isEmpty(type, prior);
    return { value: areEquivalent(type, config, at.aligned) ? at.aligned : config, changed: !isSame };
  }

  #map(type: CollectionType, at: At): Planned {
    const keys = Object.keys(at.config as ValueObject);
    const before = isValueObject(at.prior) ? at.prior : {};
    let changed = keys.length !== Object.keys(before).length;
    const value: ValueObject = {};
    for (const key of keys) {
      const isNew = !Object.hasOwn(before, key);
      const planned = this.#value(type.element, { ...inside(at, key, { key }), prior: own(before, key) });
      value[key] = planned.value;
      changed ||= isNew || planned.changed;
    }
    return { value, changed };
  }

  #array(type: CollectionType, config: Value[], at: At): Planned {
    const before = Array.isArray(at.prior) ? at.prior : [];
    const aligned = type.kind === "list" && Array.isArray(at.aligned) ? at.aligned : [];
    const partners = pairElements(type.element, config, before, { against: "state" });
    const isOpen = at.unsure || hasUnknown(config);
    const isOrdered = type.kind === "list" && !at.notes?.unordered;
    let changed = config.length !== before.length || isOrdered && isPermuted(partners);
    const value = config.map((element, index) => {
      const partner = partners[index];
      const prior = partner && before[partner.index];
      const planned = this.#value(type.element, {
        config: element,
        prior,
        aligned: aligned[index] ?? null,
        notes: partner && notesOn(at.notes, elementKey(type, prior ?? null, partner.index)),
        unsure: isOpen || !partner?.sure,
        path: [...at.path, index],
      });
      changed ||= !partner || planned.changed;
      return planned.value;
    });
    if (type.kind !== "set" || !nestedObject(type) || !hasDuplicates(type, value)) return { value, changed };
    // Terraform refuses a plan in which elements have merged. Those that merged through prior values can do without.
    if (!isOpen) return { ...this.#array(type, config, { ...at, unsure: true }), changed: true };
    this.#fail(at.path, "Duplicate element", "has the same element twice once its defaults are filled in");
    return { value: config, changed };
  }
}

/** Whether a set has two known elements that Terraform takes for one. */
function hasDuplicates(type: CollectionType, elements: Value[]): boolean {
  const text = (inner: Type, value: Value): string => {
    if (inner.kind === "object" && value !== null) {
      return `{${inner.attributes.map(({ name, type }) => text(type, member(value, name)))}}`;
    }
    if (!isCollection(inner) || value === null) return JSON.stringify(value);
    const parts = Object.entries(value).map(([key, item]) =>
      (inner.kind === "set" ? "" : key) + text(inner.element, item)
    );
    return `[${parts.sort()}]`;
  };
  const known = elements.filter((element) => !hasUnknown(element)).map((element) => text(type.element, element));
  return new Set(known).size < known.length;
}

/** What is left of a name in an identifier that was made from it. */
function slug(value: Value): string | undefined {
  return typeof value === "string" ? value.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "") || undefined : undefined;
}

/** An identifier that is made from a configured value will follow that value when it changes. */
function releaseEchoedKeys(resource: Resource, state: ValueObject, prior: Value, config: Value): void {
  const renamed = resource.type.attributes.filter(({ name, updatable }) =>
    updatable && member(config, name) !== null && !sameValue(state[name], member(prior, name))
  ).flatMap(({ name }) => slug(member(prior, name)) ?? []);
  for (const { name, computed } of resource.type.attributes) {
    const value = state[name];
    const isKey = name === "id" || resource.keys.some(({ path }) => path[0] === name);
    if (!isKey || !computed || member(config, name) !== null || typeof value !== "string") continue;
    const echoes = [slug(value), slug(value.slice(value.lastIndexOf("/") + 1))];
    if (renamed.some((old) => echoes.includes(old))) state[name] = UNKNOWN;
  }
}

/** The plan for something without a past: `config` with its defaults, and unknown where the server decides. */
export function planNew(type: ObjectType, config: Value, given: Given): Plan {
  const at: At = { config, prior: undefined, aligned: null, notes: undefined, unsure: false, path: [] };
  const planner = new Planner({ ...given, privateState: undefined }, false);
  return { state: planner.object(type, at).value, replace: [], writes: true, diagnostics: planner.diagnostics };
}

/** Plans one instance. `prior` is null for a new one. Throws a `CustomCodeError`. */
export function plan(
  resource: Resource,
  { config, prior, ...given }: Given & { config: Value; prior: Value },
): Plan {
  if (prior === null) return planNew(resource.type, config, given);
  const at: At = { config, prior, aligned: prior, notes: given.privateState?.notes, unsure: false, path: [] };
  const planner = new Planner(given, false);
  let state = planner.object(resource.type, at).value;
  if (planner.writes) {
    state = new Planner(given, true).object(resource.type, at).value;
    releaseEchoedKeys(resource, state as ValueObject, prior, config);
  }
  const replace = [...new Map([...planner.replace.values()].map((path) => [pathText(path), path])).values()];
  return { state, replace, writes: planner.writes, diagnostics: replace.length ? [] : planner.diagnostics };
}
