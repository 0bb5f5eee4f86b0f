/** Whether what a response holds has the keys of the object in state. Pure. */
import { own } from "../../base/json.ts";
import { attributeAt, isConfigurable, isScalar, type ObjectType } from "../../model/attribute.ts";
import { isAnyIdentifier, isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import type { Resource, Step } from "../../model/model.ts";
import { inputFields, pathTemplateOf } from "../../model/step.ts";
import { memberAt, type Value } from "../../model/value.ts";
import { areEquivalent, asScalar, normalised } from "../compare/equivalence.ts";
import { digest } from "../compare/fingerprint.ts";
import type { ObservedObject } from "../observed.ts";
import { notesOn, type PrivateState } from "../state/private_state.ts";
import { squashed } from "../steps/own_key.ts";

/** What is stored of an object. */
export interface Known {
  type: ObjectType;
  state: Value;
  privateState: PrivateState;
}

/** The scalar at `path` in `observed`, as the type of its attribute, so that `7` and `"7"` are one. Else null. */
export function valueIn(root: ObjectType, observed: ObservedObject, path: string[]): Value {
  const attribute = attributeAt(root, path);
  if (!attribute || !isScalar(attribute.type)) return null;
  const places = [path, ...path.length === 1 ? attribute.mirrors ?? [] : []];
  const value = places.map((place) => memberAt(observed as Value, place)).find((value) => value !== null);
  return value === "" ? null : asScalar(attribute.type, value) ?? null;
}

/** Whether `observed` has at `path` exactly what state has, or what the server itself made of that when it was written. */
export function hasOurValue(known: Known, observed: ObservedObject, path: string[]): boolean {
  const { addresses, notes } = known.privateState;
  const type = attributeAt(known.type, path)?.type;
  const value = valueIn(known.type, observed, path);
  if (!type || !isScalar(type) || value === null) return false;
  const spellings = [memberAt(known.state, path), own(addresses, path.join("."))];
  if (spellings.some((spelling) => areEquivalent(type, asScalar(type, spelling) ?? null, value))) return true;
  // State from before a value counted as a key has only the echo of its respelling.
  return isRespelling(memberAt(known.state, path), value) && path.reduce(notesOn, notes)?.echo === digest(type, value);
}

/** Whether two strings differ at most in what servers normalise. */
export function isRespelling(a: unknown, b: unknown): boolean {
  return typeof a === "string" && typeof b === "string" && normalised(a) === normalised(b);
}

/** The keys by which `step` asks for the object itself, rather than for a parent: the end of its path, else a query. */
function ownKeysOf({ keys }: Resource, step: Step): string[][] {
  const inputs = inputFields(step).filter(({ path }) =>
    // A key with a default is a name such as `latest`, which stands for different objects by design.
    keys.some(({ name, default: fallback }) => name === path.join(".") && fallback === undefined)
  );
  const endsInKey = /\{\}[^/]*$/.test(pathTemplateOf(step));
  const lastSegment = step.operation.path.split("/").findLast(Boolean) ?? "";
  const own = inputs.filter(({ field, path }) => {
    if (endsInKey) return field.in === "path" && lastSegment.includes(`{${field.wire}}`);
    // A GET has a body only where it stands for custom code, which answers for the object that it returns.
    if (!field.in && step.operation.method === "GET") return false;
    return field.in !== "path" && namesAnObject(path[path.length - 1]);
  });
  return own.map(({ path }) => path);
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Whether the identifier of `observed` is ours. `undefined` when one of the two has none. */
function hasOurIdentifier(known: Known, observed: ObservedObject): boolean | undefined {
  const identifier = known.type.attributes.find(({ name }) =>
    isOwnIdentifier(name) && memberAt(known.state, [name]) !== null && valueIn(known.type, observed, [name]) !== null
  );
  return identifier && hasOurValue(known, observed, [identifier.name]);
}

function isAnotherKey(known: Known, observed: ObservedObject, path: string[]): boolean {
  const attribute = attributeAt(known.type, path);
  const [asked, returned] = [memberAt(known.state, path), valueIn(known.type, observed, path)];
  if (!attribute || attribute.secret || asked === null || returned === null) return false;
  if (hasOurValue(known, observed, path)) return false;
  // The case of a UUID means nothing (RFC 9562).
  if (UUID.test(String(returned)) && isRespelling(asked, returned)) return false;
  if (!isConfigurable(attribute) || isOwnIdentifier(attribute.name) && !attribute.required) return true;
  // The object was renamed if it has our identifier. Without one, a server may tidy a name that users chose.
  const isOurs = hasOurIdentifier(known, observed);
  if (isOurs === undefined || isOwnIdentifier(attribute.name)) return !isRespelling(asked, returned);
  return !isOurs;
}

/** The keys by which `step` asked for the object, and for which its response has another value. */
export function contradictedKeys(resource: Resource, step: Step, known: Known, observed: ObservedObject): string[][] {
  return ownKeysOf(resource, step).filter((path) => isAnotherKey(known, observed, path));
}

/**
 * Whether `observed` goes by our key at `path` as well: in another case or punctuation, at the end of a longer name
 * such as `things/7`, or in another field, as an object with an id may be found by its slug.
 */
export function answersTo(known: Known, observed: ObservedObject, path: string[]): boolean {
  const textOf = (value: unknown): string => String(asScalar({ kind: "string" }, value) ?? "");
  const asked = textOf(memberAt(known.state, path));
  const returned = textOf(valueIn(known.type, observed, path));
  // The dots and dashes of a number are its value: 1.10 is not 11.0.
  if (/[a-z]/i.test(asked) && squashed(asked) === squashed(returned)) return true;
  if (returned.endsWith(`:${asked}`)) return true;
  return Object.entries(observed).some(([name, value]) => {
    // These name another object, such as a parent or the one that this took the place of.
    if (isAnyIdentifier(name) && !isOwnIdentifier(name) && name !== path[0]) return false;
    return textOf(value).endsWith(`/${asked}`) || typeof value === "string" && value === asked;
  });
}
