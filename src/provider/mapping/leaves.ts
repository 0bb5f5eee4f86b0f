/** The single values in a value of state or of a response, inside free-form JSON too. Pure. */
import { isJsonObject, own, tryParseJson } from "../../base/json.ts";
import { type Attribute, isCollection, isConfigurable, isJsonText, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { type Path, UNKNOWN } from "../../model/value.ts";
import { normalKey } from "./map_keys.ts";

/** Stands in a path for a key that Terraform hides. */
export const HIDDEN_KEY = "*";

/** A string, a number or a bool that configuration may set, and where it is. */
export interface Leaf {
  path: Path;
  value: unknown;
  secret: boolean;
  /** Terraform hides it, and the keys that lead to it. */
  sensitive: boolean;
  /** It lies in free-form JSON. */
  isInJson: boolean;
}

/** The leaves of the entity `value`. */
export function leavesOf(type: Type, value: unknown): Leaf[] {
  return leavesAt(type, { path: [], value, secret: false, sensitive: false, isInJson: false });
}

/** What the paths to the same place in each element have in common, since servers and users reorder elements. */
export function shapeOf(path: Path): string {
  return JSON.stringify(path.map((step) => typeof step === "number" ? 0 : step));
}

/** `type` is `undefined` inside free-form JSON. */
function leavesAt(type: Type | undefined, at: Leaf): Leaf[] {
  const { value, path } = at;
  if (value === null || value === undefined) return [];
  if (type && isJsonText(type) && typeof value === "string") {
    return leavesAt(undefined, { ...at, value: tryParseJson(value), isInJson: true });
  }
  const element = type && isCollection(type) ? type.element : undefined;
  if (Array.isArray(value)) {
    return value.flatMap((item, index) => leavesAt(element, { ...at, value: item, path: [...path, index] }));
  }
  if (!isJsonObject(value)) return [at];
  if (type?.kind === "object") {
    const settable = type.attributes.filter(isConfigurable);
    return settable.flatMap((attribute) =>
      leavesAt(attribute.type, atAttribute(at, attribute, own(value, attribute.name)))
    );
  }
  return Object.entries(value).flatMap(([key, item]) => {
    const step = { key: at.sensitive ? HIDDEN_KEY : normalKey(key) };
    return leavesAt(element, { ...at, value: item, path: [...path, step], secret: at.secret || soundsSecret(key) });
  });
}

function atAttribute(holder: Leaf, { name, secret, sensitive }: Attribute, value: unknown): Leaf {
  return {
    ...holder,
    path: [...holder.path, name],
    value,
    secret: holder.secret || Boolean(secret),
    sensitive: holder.sensitive || Boolean(sensitive || secret),
  };
}

/** Whether `value` has anything at `path`, in some or in every element. What is unknown may have. */
export function hasPartAt(value: unknown, path: Path, elements: "some" | "every" = "some"): boolean {
  if (value === null || value === undefined) return false;
  if (path.length === 0 || value === UNKNOWN) return true;
  const holder = typeof value === "string" ? tryParseJson(value) : value;
  const [step, ...rest] = path;
  if (typeof step === "number") {
    return Array.isArray(holder) && holder[elements]((item) => hasPartAt(item, rest, elements));
  }
  if (!isJsonObject(holder)) return false;
  const name = typeof step === "string" ? step : step.key;
  const parts = name === HIDDEN_KEY ? Object.values(holder) : [own(holder, name)];
  return parts.some((part) => hasPartAt(part, rest, elements));
}
