/** The provider's configuration, with the environment filled in. */
import { isJsonObject, own, tryParseJson } from "../base/json.ts";
import { type Attribute, isScalar, type Type } from "../model/attribute.ts";
import type { Model } from "../model/model.ts";
import { isConfigured, type Security, type SecurityScheme, waysToAdvise, waysToConfigure } from "../model/security.ts";
import { member, type Value, type ValueObject } from "../model/value.ts";
import { asScalar } from "./compare/equivalence.ts";

/**
 * Each provider attribute: as configured, else from its environment variable, else its default. Throws for a variable
 * of the wrong type, and for a missing credential.
 */
export function resolveSettings(model: Model, config: Value): ValueObject {
  const settings: ValueObject = Object.fromEntries(
    model.provider.type.attributes.map((attribute) => [attribute.name, resolveSetting(model, attribute, config)]),
  );
  requireCredentials(model, settings);
  return settings;
}

function resolveSetting({ environment }: Model, attribute: Attribute, config: Value): Value {
  const configured = member(config, attribute.name);
  if (configured !== null) return configured;
  return fromEnvironment(own(environment, attribute.name), attribute.type) ?? attribute.default ?? null;
}

/** The map of strings that `text` spells as a JSON object. The error never quotes it, since it may hold a credential. */
function mapFromJson(variable: string, text: string): ValueObject {
  const json = tryParseJson(text);
  if (isJsonObject(json) && Object.values(json).every((value) => typeof value === "string")) return json as ValueObject;
  throw new Error(
    `The environment variable ${variable} must be a JSON object whose values are strings, such as {"X-Team": "blue"}.`,
  );
}

/** The value of `variable` as a `type`. `undefined` when it is missing or "", or when text cannot give that type. */
function fromEnvironment(variable: string | undefined, type: Type): Value | undefined {
  if (!variable) return undefined;
  const text = Deno.env.get(variable);
  if (!text) return undefined;
  // Commas or whitespace separate the elements, as in "read,write" or "read write".
  if (type.kind === "list" && type.element.kind === "string") return text.match(/[^\s,]+/g) ?? [];
  if (type.kind === "map" && type.element.kind === "string") return mapFromJson(variable, text);
  if (!isScalar(type)) return undefined;
  const value = asScalar(type, text);
  if (value === undefined) throw new Error(`The environment variable ${variable} must be a ${type.kind}.`);
  return value;
}

/** Whether the setting of that name has a value. */
type HasValue = (setting: string) => boolean;

/** Throws when the document's root asks for a credential that `settings` lack. The error says what to set. */
function requireCredentials({ api, environment }: Model, settings: ValueObject): void {
  const hasValue: HasValue = (name) => {
    const value = member(settings, name);
    // `file()` gives only a line break for a file without a token.
    return typeof value === "string" ? /[^\r\n]/.test(value) : value !== null;
  };
  const scheme = lackingScheme(api, hasValue);
  if (!scheme) return;

  const ways = waysToAdvise(scheme);
  const begun = ways.filter((way) => way.some(hasValue));
  // Someone who has set a client id wants to hear of the client secret, not of the other flows.
  const advised = begun.length > 0 ? begun : ways;
  const advice = advised.map((way) => whereToSet(way.filter((name) => !hasValue(name)), environment));
  throw new Error(`Set ${advice.join(". Or set ")}.`);
}

/** The scheme whose credentials must be set, and are not. */
function lackingScheme({ rootSecurity = [], schemes }: Security, hasValue: HasValue): SecurityScheme | undefined {
  // An alternative without schemes is OpenAPI's way to make credentials optional.
  if (rootSecurity.some((names) => names.length === 0)) return undefined;

  const alternatives = rootSecurity.map((names) => names.flatMap((name) => own(schemes, name) ?? []));
  const firstLacking = (alternative: SecurityScheme[]): SecurityScheme | undefined =>
    alternative.find((scheme) => !isConfigured(scheme, hasValue));
  const isMet = alternatives.some((alternative) => alternative.length > 0 && !firstLacking(alternative));
  if (isMet) return undefined;
  if (alternatives.length === 1) return firstLacking(alternatives[0]);

  // Among several, none has to be set, since an installation may run without any. One that is half set is a mistake.
  // A client certificate is no sign of that, since a gateway may want it whatever the API does.
  const isBegun = (scheme: SecurityScheme): boolean =>
    scheme.kind !== "mutualTLS" && waysToConfigure(scheme).flat().some(hasValue);
  const halfSet = alternatives.find((alternative) => alternative.some(isBegun));
  return halfSet && firstLacking(halfSet);
}

function whereToSet(names: string[], environment: Model["environment"]): string {
  const variables = names.map((name) => own(environment, name));
  const noun = names.length > 1 ? "variables" : "variable";
  return `${names.join(" and ")} in the provider block, or the environment ${noun} ${variables.join(" and ")}`;
}
