/** The attribute whose made-up value a real API is likeliest to accept. */
import type { Attribute } from "../../model/attribute.ts";
import { endsInId } from "../../model/identifier.ts";

const SAFEST_FIRST = ["description", "free text", "other value", "object"] as const;

function kindOf({ name, type }: Attribute): typeof SAFEST_FIRST[number] {
  if (name === "description") return "description";
  if (type.kind === "object") return "object";
  // An id has to be that of an object that exists.
  if (type.kind === "string" && !type.rules?.enum && !endsInId(name)) return "free text";
  return "other value";
}

/** The safest of `attributes`, and the first of those that are equally safe. */
export function safestOf(attributes: Attribute[]): Attribute | undefined {
  const rankOf = (attribute: Attribute): number => SAFEST_FIRST.indexOf(kindOf(attribute));
  return attributes.toSorted((a, b) => rankOf(a) - rankOf(b)).at(0);
}
