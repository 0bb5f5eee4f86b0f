/** The provider's configuration, with the environment filled in. */
import type { Model } from "../model/model.ts";
import { own } from "../model/json.ts";
import { member, type Value, type ValueObject } from "../model/value.ts";
import { asScalar } from "./meaning.ts";

/** Each provider attribute: as configured, else from its environment variable, else its default. Throws for a missing credential. */
export function resolveSettings(model: Model, config: Value): ValueObject {
  const settings: ValueObject = Object.fromEntries(
    model.provider.type.attributes.map(({ name, type, default: fallback }) => {
      const variable = own(model.environment, name);
      const text = member(config, name) === null && variable ? Deno.env.get(variable) : undefined;
      if (!text || type.kind === "object" || "element" in type) return [name, member(config, name) ?? fallback ?? null];
      const value = asScalar(type, text);
      if (value === undefined) throw new Error(`The environment variable ${variable} must be a ${type.kind}.`);
      return [name, value];
    }),
  );
  const missing = model.api.credentials.find((name) => settings[name] === null || settings[name] === "");
  if (missing) {
    throw new Error(`Set ${missing} in the provider block, or the environment variable ${model.environment[missing]}.`);
  }
  return settings;
}
