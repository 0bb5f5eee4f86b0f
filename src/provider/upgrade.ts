/** Fits state that was saved under any earlier schema to the present one. Pure. */
import type { Attribute, Type } from "../model/attribute.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { canonicalJson, isJsonObject, type Json, own, tryParseJson } from "../model/json.ts";
import type { Resource } from "../model/model.ts";
import { memberAt, type Path, pathText, sameValue, type Value } from "../model/value.ts";
import { isEmpty } from "./blank.ts";
import { asScalar } from "./meaning.ts";

/** Whether `type` holds a secret, which a refresh cannot be trusted to bring back. */
function isIrreplaceable({ secret, type }: Pick<Attribute, "secret" | "type">): boolean {
  if (secret) return true;
  return type.kind === "object"
    ? type.attributes.some(isIrreplaceable)
    : "element" in type && isIrreplaceable({ type: type.element });
}

/** `json` as a value of `type`, or `undefined` when something would be lost. `lose` hears of each attribute that is. */
function convert(
  type: Type,
  json: Json,
  path: Path,
  lose: (attribute: Attribute, path: Path) => void,
): Value | undefined {
  if (json === null) return null;
  const isText = "format" in type && type.format === "json";
  if (isText) return typeof json === "string" && tryParseJson(json) !== undefined ? json : canonicalJson(json);
  const isArray = type.kind === "list" || type.kind === "set";
  if (Array.isArray(json) && !isArray) return json.length > 1 ? undefined : convert(type, json[0] ?? null, path, lose);
  if (type.kind !== "object" && !("element" in type)) {
    const scalar = asScalar(type, json);
    // "007" is not 7.
    return typeof json === "string" && scalar !== undefined &&
        !sameValue(asScalar({ kind: "string" }, scalar) ?? null, json)
      ? undefined
      : scalar;
  }
  const parsed = typeof json === "string" ? tryParseJson(json) : undefined;
  if (isArray ? Array.isArray(parsed) : isJsonObject(parsed)) return convert(type, parsed ?? null, path, lose);
  if (type.kind === "object") {
    if (!isJsonObject(json)) return undefined;
    return Object.fromEntries(type.attributes.map((attribute) => {
      const old = own(json, attribute.name) ?? null;
      const value = convert(attribute.type, old, [...path, attribute.name], lose);
      if (value === undefined && !isEmpty(attribute.type, old)) lose(attribute, [...path, attribute.name]);
      return [attribute.name, value ?? null];
    }));
  }
  if (type.kind === "map") {
    if (!isJsonObject(json)) return undefined;
    const entries = Object.entries(json).map((
      [key, item],
    ) => [key, convert(type.element, item, [...path, { key }], lose)]);
    return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
  }
  const items = (Array.isArray(json) ? json : [json]).map((item, index) =>
    convert(type.element, item, [...path, index], lose)
  );
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** Drops removed attributes, nulls new ones and converts the rest. Fails rather than lose an identifier or a secret. */
export function upgradeState(resource: Resource, saved: Json): { state: Value; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const keys = resource.keys.map(({ path }) => pathText(path));
  const refuse = (name: string, cause: string): void => {
    const detail =
      `${name} ${cause}, and a refresh cannot bring it back. Go back to the earlier version of the provider, ` +
      "or remove the resource from state and import it.";
    diagnostics.push({ severity: "error", summary: "Saved state does not fit the new schema", detail });
  };
  const state = convert(resource.type, saved, [], (attribute, path) => {
    const name = pathText(path);
    if (keys.includes(name)) return;
    if (isIrreplaceable(attribute)) return refuse(name, "has a type that its saved value cannot take");
    const detail =
      `${name} has a type that its saved value cannot take. It is null until a refresh or an apply fills it.`;
    diagnostics.push({ severity: "warning", summary: "A saved value was dropped", detail });
  }) ?? null;
  for (const { name, path, default: fallback } of resource.keys) {
    if (fallback === undefined && memberAt(state, path) === null) {
      refuse(name, "identifies the object, but saved state has no usable value for it");
    }
  }
  return { state, diagnostics };
}
