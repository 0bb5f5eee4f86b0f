/** The provider's configuration, with the environment filled in. */
import { own } from "../base/json.ts";
import { isScalar } from "../model/attribute.ts";
import type { Model } from "../model/model.ts";
import { isConfigured, waysToConfigure } from "../model/security.ts";
import { member, type Value, type ValueObject } from "../model/value.ts";
import { asScalar } from "./compare/equivalence.ts";

/**
 * Throws when the root's only alternative lacks a credential. Among several, none has to be set, since an installation
 * may run without any; but one that is only half set is a mistake.
 */
function requireCredentials({ api, environment }: Model, settings: ValueObject): void {
  const isSet = (name: string): boolean => {
    const value = member(settings, name);
    return typeof value === "string" ? /[^\r\n]/.test(value) : value !== null;
  };
  const alternatives = (api.rootSecurity ?? []).map((names) => names.flatMap((name) => own(api.schemes, name) ?? []));
  const isOptional = api.rootSecurity?.some((names) => !names.length);
  const isMet = alternatives.some((schemes) => schemes.length && schemes.every((one) => isConfigured(one, isSet)));
  if (isOptional || isMet) return;
  const begun = alternatives.find((schemes) =>
    alternatives.length === 1 || schemes.flatMap(waysToConfigure).flat().some(isSet)
  );
  const lacking = begun?.find((scheme) => !isConfigured(scheme, isSet));
  if (!lacking) return;
  const ways = waysToConfigure(lacking);
  const started = ways.filter((way) => way.some(isSet));
  const advice = (started.length ? started : ways).map((way) => {
    const names = way.filter((name) => !isSet(name));
    const variables = names.map((name) => own(environment, name)).join(" and ");
    return `${names.join(" and ")} in the provider block, or the environment variable${
      names.length > 1 ? "s" : ""
    } ${variables}`;
  });
  throw new Error(`Set ${advice.join(". Or set ")}.`);
}

/** Each provider attribute: as configured, else from its environment variable, else its default. Throws for a missing credential. */
export function resolveSettings(model: Model, config: Value): ValueObject {
  const settings: ValueObject = Object.fromEntries(
    model.provider.type.attributes.map(({ name, type, default: fallback }) => {
      const variable = own(model.environment, name);
      const text = member(config, name) === null && variable ? Deno.env.get(variable) : undefined;
      if (text && type.kind === "list" && type.element.kind === "string") return [name, text.match(/[^\s,]+/g) ?? []];
      if (!text || !isScalar(type)) return [name, member(config, name) ?? fallback ?? null];
      const value = asScalar(type, text);
      if (value === undefined) throw new Error(`The environment variable ${variable} must be a ${type.kind}.`);
      return [name, value];
    }),
  );
  requireCredentials(model, settings);
  return settings;
}
