/** Finds the secrets in a value, so that they can be masked wherever a call is described. */
import { isJsonObject, own, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { isCollection, isJsonText, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";

function secretsInJson(json: unknown, secret: boolean): string[] {
  if (typeof json === "string") return secret ? [json] : [];
  if (!Array.isArray(json) && !isJsonObject(json)) return [];
  return Object.entries(json).flatMap(([key, item]) => secretsInJson(item, secret || soundsSecret(key)));
}

/** The text of every secret scalar in `value`, a value or what was seen of one. */
export function secretsIn(type: Type, value: unknown, secret = false): string[] {
  if (typeof value === "string") {
    const inner = isJsonText(type) ? secretsInJson(tryParseJson(value), secret) : [];
    return secret ? [value, ...inner] : inner;
  }
  if (isNumeric(value)) return secret ? [numberText(value)] : [];
  if (type.kind === "object" && isJsonObject(value)) {
    return type.attributes.flatMap((one) => secretsIn(one.type, own(value, one.name), secret || Boolean(one.secret)));
  }
  if (!isCollection(type) || !Array.isArray(value) && !isJsonObject(value)) return [];
  return Object.values(value).flatMap((item) => secretsIn(type.element, item, secret));
}
