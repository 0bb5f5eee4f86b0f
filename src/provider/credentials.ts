/** The secrets in the provider's own configuration. */
import { configuredSecrets, settingNames } from "../api/auth/auth.ts";
import { secretsInUrls } from "../api/config.ts";
import type { JsonObject } from "../base/json.ts";
import { isScalar } from "../model/attribute.ts";
import type { Model } from "../model/model.ts";
import { isValueObject, member, type Value } from "../model/value.ts";
import { secretsIn } from "./secrets/find.ts";

/** The secrets among `settings`, which need be neither valid nor wholly known. */
export function secretsInSettings({ api, provider }: Model, settings: Value): string[] {
  if (!isValueObject(settings)) return [];
  // A user name and a client id are sensitive too, but an error needs them. Their scheme knows what is secret.
  const ofSchemes = new Set(Object.values(api.schemes).flatMap(settingNames));
  const others = provider.type.attributes.filter(({ name, type, sensitive }) =>
    sensitive && isScalar(type) && !ofSchemes.has(name)
  );
  return [
    ...configuredSecrets(api, settings as JsonObject),
    ...secretsInUrls(settings as JsonObject),
    ...others.flatMap(({ name, type }) => secretsIn(type, member(settings, name), { secret: true })),
  ];
}
