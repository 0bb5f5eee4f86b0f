/** The provider block with which a test reaches a mock. */
import type { Api } from "../../model/http.ts";
import type { Model, Resource } from "../../model/model.ts";
import { waysToConfigure } from "../../model/security.ts";
import type { Value } from "../../model/value.ts";
import { sampleValue } from "../sample/config.ts";
import { proposeByFormat } from "../sample/formats.ts";

/** The provider attributes that meet the API's first security requirement. */
function credentialSettings({ rootSecurity, schemes }: Api): string[] {
  const requirement = rootSecurity?.[0] ?? [];
  return requirement.flatMap((name) => {
    if (!schemes[name]) return [];
    // The last way is a ready-made token, which needs no token request.
    return waysToConfigure(schemes[name]).at(-1) ?? [];
  });
}

/** The provider attributes that supply global parameters to `resource`. */
function globalSettings({ type, create, read }: Resource): string[] {
  const ofAttributes = type.attributes.map(({ global }) => global);
  const ofParameters = [...create, ...read].flatMap(({ operation }) =>
    operation.parameters.map(({ setting }) => setting)
  );
  return [...ofAttributes, ...ofParameters].filter((name) => name !== undefined);
}

/** Made-up credentials, and values for the global parameters that have no default. */
export function mockSettings(model: Model): Record<string, Value> {
  const credentials = credentialSettings(model.api);
  const globals = Object.values(model.resources).flatMap(globalSettings);
  const needed = model.provider.type.attributes.filter((attribute) => {
    if (credentials.includes(attribute.name)) return true;
    return globals.includes(attribute.name) && attribute.default === undefined;
  });
  const options = { propose: proposeByFormat };
  return Object.fromEntries(needed.map((one) => [one.name, sampleValue(one.type, one, options)]));
}
