/** What counts as a secret. */
import { type Attribute, isScalar, someAttribute, type Type } from "./attribute.ts";

const SECRET_NAME = /(password|passphrase|secret|token|credentials?|(api|private|secret|access)[_-]?key)$/i;

/** A list or an object such as `required_credentials` or `reset_password` is a rule about secrets, and holds none. */
const POLICY_NAME = /^(required?|allow(ed)?|supported|enabled?|generate|reset|rotate)_/;

const CREDENTIAL_HEADER = /authorization|cookie|session|signature|-auth$/i;

const LABEL_NAME = /^(id|type|kind|name)$|[_-](id|type)$|[a-z](Id|Type)$/;

/** Whether `name`, in any case style, is that of a value which APIs tend to take once or issue once. */
export function soundsSecret(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** Whether a header carries credentials under a name that does not sound secret. */
export function isCredentialHeader(name: string): boolean {
  return CREDENTIAL_HEADER.test(name);
}

/** Whether an attribute is taken for a secret by its name alone. A number or a flag, such as `max_token`, is not. */
export function looksSecret(name: string, type: Type): boolean {
  if (!soundsSecret(name)) return false;
  if (isScalar(type)) return type.kind === "string";
  return !POLICY_NAME.test(name);
}

/** Whether `name`, inside something like `credentials`, is that of the part which says what it is or whose. */
export function namesLabel(name: string): boolean {
  return LABEL_NAME.test(name);
}

/** Whether the attribute is a secret, or has one anywhere inside it. */
export function holdsSecret({ secret, type }: Pick<Attribute, "secret" | "type">): boolean {
  return Boolean(secret) || someAttribute(type, (inner) => inner.secret);
}
