/** Lets an attribute's custom type and plan modifiers adjust its plan, within what Terraform allows. */
import { type Attribute, isConfigurable } from "../../model/attribute.ts";
import { pathText, sameValue, type Value } from "../../model/value.ts";
import { type CustomCode, CustomCodeError } from "../custom_code.ts";
import type { Planned, Position } from "./plan_position.ts";

/** `proposed`, as the custom code of `attribute` leaves it. Throws a `CustomCodeError`. */
export function applyCustomCode(
  attribute: Attribute,
  at: Position,
  proposed: Planned,
  custom: CustomCode | undefined,
): Planned {
  if (!attribute.custom || !custom) return proposed;
  const typed = applyCustomType(attribute, at, proposed, custom);
  return applyModifiers(attribute, at, typed, custom);
}

/** Values that a custom type calls equal are equivalent: no change, and state keeps its spelling. */
function applyCustomType(attribute: Attribute, at: Position, proposed: Planned, custom: CustomCode): Planned {
  const equalsPrior = custom.areEquivalent(attribute, at.config, at.prior ?? null);
  const equalsAligned = custom.areEquivalent(attribute, at.config, at.aligned);
  return { value: equalsAligned ? at.aligned : proposed.value, changed: proposed.changed && !equalsPrior };
}

function applyModifiers(attribute: Attribute, at: Position, proposed: Planned, custom: CustomCode): Planned {
  const { config, path, prior = null } = at;
  const { value, replace, by } = custom.modify(attribute, path, { planned: proposed.value, configured: config, prior });

  // `sameValue` alone would take an unknown that a modifier handed back for another value.
  const isAsProposed = value === proposed.value || sameValue(value, proposed.value);
  if (by === undefined || isAsProposed) return { ...proposed, replace };

  const allowed = allowedInstead(attribute, at, value);
  if (allowed !== undefined) {
    throw new CustomCodeError(
      `The custom modifier "${by}" failed: Terraform lets ${pathText(path)} be planned only as ${allowed}.`,
    );
  }
  // No request carries a read-only value, so predicting one is no reason to call the API.
  const changed = isConfigurable(attribute) && !sameValue(value, prior);
  return { value, changed, replace };
}

/** What Terraform would accept here, if it would refuse `value`. Its own error would not name the modifier. */
function allowedInstead(attribute: Attribute, { config, aligned }: Position, value: Value): string | undefined {
  if (config === null) return attribute.computed ? undefined : "null, since it is neither configured nor computed";
  if (sameValue(value, config)) return undefined;
  if (aligned !== null && sameValue(value, aligned)) return undefined;
  return "its configured or its prior value";
}
