/** What counts as a change to an attribute beyond its value, and which changes replace the resource. */
import { type Attribute, isObservable, someNestedAttribute } from "../../model/attribute.ts";
import { member, UNKNOWN, type Value } from "../../model/value.ts";
import type { PrivateState } from "../state/private_state.ts";
import { hasPrior, type Position } from "./plan_position.ts";

function isNewlyConfigured(at: Position): boolean {
  return at.config !== null && !hasPrior(at);
}

/** `at`, with the provider's value as its configuration if the attribute is unset and the provider supplies it. */
export function withProviderValue(attribute: Attribute, at: Position, settings: Value): Position {
  if (at.config !== null || !attribute.global) return at;
  // An object stays in the region where it was made. Editing the provider block must not replace every resource.
  if (!attribute.updatable && hasPrior(at)) return at;
  return { ...at, config: member(settings, attribute.global) };
}

/** Whether a union has switched to this variant. That is a change even when the variant is an empty object. */
export function isNewVariant(attribute: Attribute, at: Position): boolean {
  return Boolean(attribute.variant) && isNewlyConfigured(at);
}

/**
 * Whether the configuration gives a value that an import could not read and no update can send, such as an initial
 * password. It is taken at its word and only recorded: otherwise every such import would end in a replacement.
 */
export function isUnverifiableAfterImport(
  attribute: Attribute,
  at: Position,
  privateState: PrivateState | undefined,
): boolean {
  if (!privateState?.imported) return false;
  if (attribute.updatable || isObservable(attribute)) return false;
  return isNewlyConfigured(at);
}

/** Whether the change to `attribute` at `at` replaces the resource. */
export function forcesReplacement(attribute: Attribute, at: Position): boolean {
  const { config } = at;
  // Removing a value from the configuration never destroys an object. `planUnset` warns instead.
  if (config === null) return false;
  if (attribute.forceNew) return true;
  if (attribute.chosenAtCreate && isNewVariant(attribute, at)) return true;
  // An unknown object may turn out to change such an attribute, and by then an update cannot become a replacement.
  if (config === UNKNOWN) return someNestedAttribute(attribute.type, (inner) => inner.forceNew || inner.chosenAtCreate);
  return false;
}
