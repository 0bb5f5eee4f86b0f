/** Finds the secrets in a value, so that they can be masked wherever a call is described. */
import { isJsonObject, own, tryParseJson } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { isCollection, isJsonText, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";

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
  if (typeof value === "string") {
    // An API may echo one string of free-form JSON without the rest.
    const inner = isJsonText(type) ? secretsInJson(tryParseJson(value), { secret }) : [];
    return secret ? [value, ...inner] : inner;
  }
  if (isNumeric(value)) return secret ? [numberText(value)] : [];
  if (type.kind === "object" && isJsonObject(value)) {
    return type.attributes.flatMap((attribute) => {
      const isSecret = secret || Boolean(attribute.secret);
      return secretsIn(attribute.type, own(value, attribute.name), { secret: isSecret });
    });
  }
  if (isCollection(type)) {
    return entriesOf(value).flatMap(([, element]) => secretsIn(type.element, element, { secret }));
  }
  return [];
}

/** Free-form JSON has no schema, so its secrets are the strings under a key that sounds like one. */
function secretsInJson(json: unknown, { secret }: { secret: boolean }): string[] {
  if (typeof json === "string") return secret ? [json] : [];
  return entriesOf(json).flatMap(([key, item]) => secretsInJson(item, { secret: secret || soundsSecret(key) }));
}

function entriesOf(value: unknown): [string, unknown][] {
  return Array.isArray(value) || isJsonObject(value) ? Object.entries(value) : [];
}
