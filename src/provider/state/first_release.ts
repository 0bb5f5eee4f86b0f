/**
 * Carries over notes that the first release wrote. A digest covers an object's attributes by position and skips its
 * secrets, so it differs where a later release has added an attribute, retyped one or judged its secrecy otherwise.
 */
import { type Attribute, isCollection, isScalar, type Type } from "../../model/attribute.ts";
import { soundsSecret } from "../../model/secret.ts";
import { digest } from "../compare/fingerprint.ts";
import { ANY_ECHO, type Notes, storableDigest } from "./private_state.ts";
import { afterFirstComparison } from "./uncompared.ts";

/** The first release guessed by name for strings alone, and `param-sensitive: false` did not stop it. */
function wasSecret({ name, type, sensitive, writeOnly }: Attribute): boolean {
  if (sensitive || writeOnly) return true;
  return type.kind === "string" && soundsSecret(name);
}

/** `type` as the first release compiled it, in all that a digest depends on. */
export function firstType(type: Type): Type {
  if (isScalar(type)) return type;
  if (type.wasEmptyObject) return { kind: "object", attributes: [] };
  if (isCollection(type)) return { ...type, element: firstType(type.element) };
  const attributes = type.attributes
    .filter(({ added }) => !added)
    .map((attribute) => ({ ...attribute, type: firstType(attribute.type), secret: wasSecret(attribute) }));
  return { ...type, attributes };
}

/** `notes` with today's echo, if the first release made another of `observed`, or the first edition made none. */
export function withRenewedEcho(attribute: Attribute, stored: Notes | undefined, observed: unknown): Notes | undefined {
  const notes = stored?.uncompared ? afterFirstComparison(attribute, stored, observed) : stored;
  if (notes?.echo === undefined || observed === undefined) return notes;
  const { type, secret } = attribute;
  const isNewlyPlain = wasSecret(attribute) && !secret;
  const firstEcho = isNewlyPlain ? ANY_ECHO : digest(firstType(type), observed);
  if (notes.echo !== firstEcho) return notes;
  return { ...notes, echo: secret ? ANY_ECHO : storableDigest(type, observed) };
}
