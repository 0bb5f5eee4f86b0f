/** What counts as a secret. */
import { type Attribute, someAttribute } from "./attribute.ts";

const SECRET_NAME = /(password|passphrase|secret|token|credentials?|(api|private|secret|access)[_-]?key)$/i;

/** Whether `name`, in any case style, is that of a value which APIs tend to take once or issue once. */
export function soundsSecret(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** Whether the attribute is a secret, or has one anywhere inside it. */
export function holdsSecret({ secret, type }: Pick<Attribute, "secret" | "type">): boolean {
  return Boolean(secret) || someAttribute(type, (inner) => inner.secret);
}
