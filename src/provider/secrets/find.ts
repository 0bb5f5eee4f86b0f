/** Finds the secrets in a value, so that they can be masked wherever a call is described. */
import { isJsonObject, own, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { type Attribute, isCollection, isJsonText, isScalar, type Type } from "../../model/attribute.ts";
import { namesLabel, soundsSecret } from "../../model/secret.ts";

/**
 * How sure it is that a value is a secret. A `likely` one stands under a key that sounds secret, or in a list or
 * object that does. Settings stand there too, such as `"use.refresh.token" = "false"`.
 */
type Secrecy = "none" | "likely" | "certain";

/** A flag, or a few characters. To mask it would garble messages, and protect nothing. */
const SETTING = /^(true|false|null|none|.{0,3})$/i;

function ifSecret(text: string, secrecy: Secrecy): string[] {
  if (secrecy === "certain") return [text];
  return secrecy === "likely" && !SETTING.test(text) ? [text] : [];
}

function secrecyOfEntry(key: string, around: Secrecy): Secrecy {
  if (around === "certain") return around;
  if (soundsSecret(key)) return "likely";
  return namesLabel(key) ? "none" : around;
}

function secrecyOfAttribute({ name, type, secret, sensitive, writeOnly }: Attribute, around: Secrecy): Secrecy {
  if (around === "certain" || sensitive || writeOnly) return "certain";
  if (secret) return isScalar(type) ? "certain" : "likely";
  const hasListedValues = isScalar(type) && type.rules?.enum !== undefined;
  return namesLabel(name) || hasListedValues ? "none" : around;
}

function secretsOf(type: Type, value: unknown, secrecy: Secrecy): string[] {
  if (typeof value === "string") {
    // An API may echo one string of free-form JSON without the rest.
    const inner = isJsonText(type) ? secretsInJson(tryParseJson(value), secrecy) : [];
    return [...ifSecret(value, secrecy), ...inner];
  }
  if (isNumeric(value)) return ifSecret(numberText(value), secrecy);
  if (type.kind === "object" && isJsonObject(value)) {
    return type.attributes.flatMap((attribute) =>
      secretsOf(attribute.type, own(value, attribute.name), secrecyOfAttribute(attribute, secrecy))
    );
  }
  if (!isCollection(type)) return [];
  return entriesOf(value).flatMap(([key, element]) => secretsOf(type.element, element, secrecyOfEntry(key, secrecy)));
}

/** Free-form JSON has no schema, so its secrets are the strings under a key that sounds like one. */
function secretsInJson(json: unknown, secrecy: Secrecy): string[] {
  if (typeof json === "string") return ifSecret(json, secrecy);
  return entriesOf(json).flatMap(([key, item]) => secretsInJson(item, secrecyOfEntry(key, secrecy)));
}

function entriesOf(value: unknown): [string, unknown][] {
  return Array.isArray(value) || isJsonObject(value) ? Object.entries(value) : [];
}

/**
 * The text of every secret scalar in `value`, which is a Terraform value or an observed one. `secret` says that the
 * whole of it is one.
 *
 * @example
 * ```ts
 * secretsIn(login, { user: "ann", password: "hunter2" }); // ["hunter2"]
 * ```
 */
export function secretsIn(type: Type, value: unknown, { secret = false } = {}): string[] {
  return secretsOf(type, value, secret ? "certain" : "none");
}

/** The keys of the maps in `value` that are sensitive, or lie in something that is. Terraform hides these too. */
export function sensitiveKeysIn(type: Type, value: unknown, { sensitive = false } = {}): string[] {
  if (type.kind === "object" && isJsonObject(value)) {
    return type.attributes.flatMap((attribute) =>
      sensitiveKeysIn(attribute.type, own(value, attribute.name), { sensitive: sensitive || attribute.sensitive })
    );
  }
  if (!isCollection(type)) return [];
  return entriesOf(value).flatMap(([key, element]) => {
    const inner = sensitiveKeysIn(type.element, element, { sensitive });
    return sensitive && type.kind === "map" ? [key, ...inner] : inner;
  });
}
