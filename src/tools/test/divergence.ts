/** Where a refresh shows something else than was applied. Pure. */
import type { Json } from "../../base/json.ts";
import { type Attribute, isConfigurable, nestedObject, type ObjectType } from "../../model/attribute.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { fingerprint } from "../../provider/compare/fingerprint.ts";

/** One value that the server does not hold as it was applied. */
export interface Divergence {
  /** Attribute names from the root. */
  path: string[];
  /** Absent for a secret. */
  sent?: Json;
  shown?: Json;
  /** The two are lists of the same elements. */
  isReordered: boolean;
}

/** One value in three places. */
interface Versions {
  config: Value;
  applied: Value;
  refreshed: Value;
}

function partsOf({ config, applied, refreshed }: Versions, part: (value: Value) => Value): Versions {
  return { config: part(config), applied: part(applied), refreshed: part(refreshed) };
}

/** The objects in a value of `attribute`, if the two states have the same ones. */
function pairedObjects({ type }: Attribute, versions: Versions): Versions[] | undefined {
  const { applied, refreshed } = versions;
  if (type.kind === "object") return isValueObject(applied) && isValueObject(refreshed) ? [versions] : undefined;
  if (!Array.isArray(applied) || !Array.isArray(refreshed) || applied.length !== refreshed.length) return undefined;
  return applied.map((_, index) => partsOf(versions, (list) => Array.isArray(list) ? list[index] ?? null : null));
}

function divergencesAt(attribute: Attribute, versions: Versions, isInSecret: boolean): Divergence[] {
  const { name, type, computed } = attribute;
  const { config, applied, refreshed } = versions;
  const isServersChoice = config === null && computed && attribute.default === undefined;
  if (isServersChoice || fingerprint(type, applied) === fingerprint(type, refreshed)) return [];

  const isSecret = isInSecret || Boolean(attribute.secret);
  const loosely = (value: Value): string => fingerprint(type, value, { loose: true });
  const isReordered = type.kind === "list" && loosely(applied) === loosely(refreshed);
  const object = nestedObject(type);
  const objects = object && !isReordered ? pairedObjects(attribute, versions) : undefined;
  if (!object || !objects) {
    const values = isSecret || object ? {} : { sent: applied as Json, shown: refreshed as Json };
    return [{ path: [name], isReordered, ...values, ...refreshed === null && { shown: null } }];
  }
  const inner = objects.flatMap((one) => divergencesOf(object, one, isSecret));
  return inner.map((divergence) => ({ ...divergence, path: [name, ...divergence.path] }));
}

/** The configured or defaulted values of `type` in which the refreshed state differs from the applied one. */
export function divergencesOf(type: ObjectType, versions: Versions, isInSecret = false): Divergence[] {
  const all = type.attributes.filter(isConfigurable).flatMap((attribute) =>
    divergencesAt(attribute, partsOf(versions, (object) => member(object, attribute.name)), isInSecret)
  );
  return [...new Map(all.map((divergence) => [divergence.path.join("."), divergence])).values()];
}
