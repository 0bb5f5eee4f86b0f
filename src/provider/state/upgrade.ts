/** Fits state that was saved under any earlier schema to the present one. Pure. */
import { canonicalJson, isJsonObject, type Json, type JsonObject, own, tryParseJson } from "../../base/json.ts";
import {
  type Attribute,
  type CollectionType,
  isCollection,
  isJsonText,
  isScalar,
  type ObjectType,
  type ScalarType,
  type Type,
} from "../../model/attribute.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Resource } from "../../model/model.ts";
import { soundsSecret } from "../../model/secret.ts";
import { memberAt, type Path, pathText, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { asScalar } from "../compare/equivalence.ts";
import { canAddress } from "../keys.ts";

/** Whether an attribute holds a secret, which a refresh cannot be trusted to bring back. */
function isIrreplaceable({ secret, type }: Pick<Attribute, "secret" | "type">): boolean {
  if (secret) return true;
  return type.kind === "object"
    ? type.attributes.some(isIrreplaceable)
    : isCollection(type) && isIrreplaceable({ type: type.element });
}

/** Whether a saved value has a secret by the sound of its names. Its own schema is no longer known. */
function seemsSecret(name: string, json: Json): boolean {
  if (typeof json === "string") return json !== "" && soundsSecret(name);
  if (Array.isArray(json)) return json.some((item) => seemsSecret(name, item));
  return isJsonObject(json) && Object.entries(json).some(([key, item]) => seemsSecret(key, item));
}

function has(type: Type, name: string): boolean {
  return type.kind === "object" && type.attributes.some((attribute) => attribute.name === name);
}

/** The members of `json` that have a value, but no attribute in `type`. */
function strays(type: ObjectType, json: JsonObject): [string, Json][] {
  return Object.entries(json).filter(([name, item]) => item !== null && !has(type, name));
}

/** `json` in the form of `type`, when one of them is a union and the other is not. `undefined` when there is none. */
function regroup(type: ObjectType, json: Json): JsonObject | undefined {
  const variants = type.attributes.filter(({ variant }) => variant);
  if (!isJsonObject(json)) {
    const kind = typeof json === "string" ? "string" : typeof json === "boolean" ? "bool" : "number";
    const fitting = variants.filter(({ type }) => type.kind === kind);
    return fitting.length === 1 ? { [fitting[0].name]: json } : undefined;
  }
  const loose = strays(type, json);
  if (!loose.length || variants.some(({ name }) => Object.hasOwn(json, name))) return json;
  if (!variants.length) {
    const [name, only] = loose[0];
    const wasVariant = loose.length === 1 && isJsonObject(only) &&
      Object.keys(only).some((inner) => has(type, inner)) && !Object.keys(json).some((outer) => has(type, outer));
    return wasVariant ? { ...json, [name]: null, ...only } : json;
  }
  // The variant that takes the most values and, among those, has the fewest attributes that are new.
  const ranked = variants.flatMap(({ name, type }) =>
    type.kind !== "object" ? [] : [{
      name,
      takes: loose.filter(([inner]) => has(type, inner)).length,
      adds: type.attributes.filter((inner) => !Object.hasOwn(json, inner.name)).length,
    }]
  ).sort((a, b) => b.takes - a.takes || a.adds - b.adds);
  const [best, next] = ranked;
  if (!best?.takes || next?.takes === best.takes && next.adds === best.adds) return json;
  const shared = Object.entries(json).filter(([name]) => has(type, name));
  return { ...Object.fromEntries(shared), [best.name]: json };
}

function scalar(type: ScalarType, json: Json): Value | undefined {
  const value = asScalar(type, json);
  // "007" is not 7.
  return typeof json === "string" && asScalar({ kind: "string" }, value) !== json ? undefined : value;
}

/** One walk over saved state, and what did not carry over. */
class Conversion {
  /** Attributes whose saved value does not fit their type. */
  readonly lost: { name: string; secret: boolean }[] = [];
  /** Saved values that have no attribute any more. */
  readonly removed: { name: string; secret: boolean }[] = [];
  /** Attributes that hold a secret and that saved state does not know. */
  readonly newSecrets: string[] = [];

  /** `json` as a value of `type`, or `undefined` when something would be lost. */
  value(type: Type, json: Json, path: Path, secret: boolean): Value | undefined {
    if (json === null) return null;
    const isText = isJsonText(type);
    if (isText) return typeof json === "string" && tryParseJson(json) !== undefined ? json : canonicalJson(json);
    const isArray = type.kind === "list" || type.kind === "set";
    if (Array.isArray(json) && !isArray) {
      return json.length > 1 ? undefined : this.value(type, json[0] ?? null, path, secret);
    }
    if (isScalar(type)) return scalar(type, json);
    const parsed = typeof json === "string" ? tryParseJson(json) : undefined;
    if (isArray ? Array.isArray(parsed) : isJsonObject(parsed)) return this.value(type, parsed ?? null, path, secret);
    return type.kind === "object" ? this.#object(type, json, path, secret) : this.#collection(type, json, path, secret);
  }

  #object(type: ObjectType, saved: Json, path: Path, inSecret: boolean): Value | undefined {
    const json = regroup(type, saved);
    if (!json) return undefined;
    const nameOf = (name: string): string => pathText([...path, name]);
    for (const [name, item] of strays(type, json)) {
      this.removed.push({ name: nameOf(name), secret: inSecret || seemsSecret(name, item) });
    }
    return Object.fromEntries(type.attributes.map((attribute) => {
      const { name } = attribute;
      const old = own(json, name);
      if (old === undefined) {
        const isBypassed = attribute.hidden || attribute.variant && json !== saved;
        if (!isBypassed && (inSecret || isIrreplaceable(attribute))) this.newSecrets.push(nameOf(name));
        return [name, null];
      }
      const value = this.value(attribute.type, old, [...path, name], inSecret || Boolean(attribute.secret));
      if (value === undefined && !isEmpty(attribute.type, old)) {
        this.lost.push({ name: nameOf(name), secret: inSecret || isIrreplaceable(attribute) });
      }
      return [name, value ?? null];
    }));
  }

  #collection({ kind, element }: CollectionType, json: Json, path: Path, secret: boolean): Value | undefined {
    if (kind === "map") {
      if (!isJsonObject(json)) return undefined;
      const entries = Object.entries(json).map((
        [key, item],
      ) => [key, this.value(element, item, [...path, { key }], secret)]);
      return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
    }
    const saved = Array.isArray(json) ? json : [json];
    const items = saved.map((item, index) => this.value(element, item, [...path, index], secret));
    return items.every((item) => item !== undefined) ? items : undefined;
  }
}

/** How many names a message lists. A long collection can give thousands. */
const MAX_NAMES = 5;

/** The first few of `names`, for a message. */
export function someNames(names: string[]): string {
  const more = names.length - MAX_NAMES;
  return names.slice(0, MAX_NAMES).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** Saved state in the form of `resource`. `faults` are sentences, each on an identifier or secret that would be lost. */
export function fitState(resource: Resource, saved: Json): { state: Value; faults: string[]; warnings: Diagnostic[] } {
  const conversion = new Conversion();
  const state = conversion.value(resource.type, saved, [], false) ?? null;
  const { lost, removed, newSecrets } = conversion;
  const faults: string[] = [];
  const warnings: Diagnostic[] = [];
  const warn = (detail: string): void =>
    void warnings.push({ severity: "warning", summary: "A saved value was dropped", detail });
  const names = (items: typeof lost, secret: boolean): string =>
    someNames(items.filter((item) => item.secret === secret).map(({ name }) => name));

  // A create that failed halfway has no keys for the parts that it never made.
  const isFindable = resource.read.slice(0, 1).some((step) => canAddress(step, resource.keys, state));
  const keys = resource.keys.map(({ path }) => pathText(path));
  for (const [index, { path, default: fallback }] of resource.keys.entries()) {
    const isNeeded = fallback === undefined && !isFindable || lost.some(({ name }) => name === keys[index]);
    if (isNeeded && memberAt(state, path) === null) {
      faults.push(`${keys[index]} identifies the object, but saved state has no usable value for it.`);
    }
  }
  const misfits = lost.filter(({ name }) => !keys.includes(name));
  if (names(misfits, true)) faults.push(`The secret in ${names(misfits, true)} does not fit its new type.`);
  if (names(misfits, false)) {
    warn(
      `The saved value of ${names(misfits, false)} does not fit its new type. ` +
        "It is null until a refresh or an apply fills it.",
    );
  }
  if (newSecrets.length && names(removed, true)) {
    faults.push(`The secret in ${names(removed, true)} seems to have been renamed to ${someNames(newSecrets)}.`);
  } else if (newSecrets.length && removed.length) {
    warn(
      `The schema no longer has ${names(removed, false)}, and has a new secret in ${someNames(newSecrets)}. ` +
        "If that is a rename, copy the value from the present state before you apply: a refresh may not bring it back.",
    );
  }
  return { state, faults, warnings };
}

/** Drops removed attributes, nulls new ones and converts the rest. Fails rather than lose an identifier or a secret. */
export function upgradeState(resource: Resource, saved: Json): { state: Value; diagnostics: Diagnostic[] } {
  const { state, faults, warnings } = fitState(resource, saved);
  const errors = faults.map((fault): Diagnostic => ({
    severity: "error",
    summary: "Saved state does not fit the new schema",
    detail: `${fault} A refresh cannot bring it back. Go back to the earlier version of the provider, ` +
      "or remove the resource from state and import it.",
  }));
  return { state, diagnostics: [...errors, ...warnings] };
}
