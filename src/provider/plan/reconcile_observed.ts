/** Brings what a response says of one value into the attribute's terms, before any rule compares it. */
import { messageOf } from "../../base/error.ts";
import { isJsonObject } from "../../base/json.ts";
import { isScalar, type Type } from "../../model/attribute.ts";
import type { Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { asScalar } from "../compare/equivalence.ts";
import type { Observed } from "../observed.ts";
import { isMask } from "../secrets/masks.ts";
import { knownValue, type Position } from "./reconcile_position.ts";
import { report, type Walk } from "./reconcile_walk.ts";

/** `position`, with an `observed` that is of the attribute's type, or null, or `undefined` where it tells nothing. */
export function interpretObserved(walk: Walk, position: Position): Position {
  const typed = typedObserved(walk, position);
  const observed = applyCustomEquality(walk, position, typed);
  return observed === position.observed ? position : { ...position, observed };
}

function typedObserved(walk: Walk, position: Position): Observed {
  const { attribute, observed } = position;
  if (observed === null || observed === undefined) return observed;
  const converted = asType(attribute.type, observed);
  if (converted !== undefined) return converted;
  // Some APIs return "" for an unset number, or [] for an empty map.
  if (isEmpty(attribute.type, observed)) return null;
  // A mask is a string, whatever the type of the value behind it.
  if (isMask(observed, undefined, { secret: Boolean(attribute.secret) })) return undefined;
  report(walk, "mistyped", position);
  return undefined;
}

/** `observed` as a value of `type`, or `undefined` when it is none. Its parts are converted when they are visited. */
function asType(type: Type, observed: Observed): Observed {
  if (isScalar(type)) return asScalar(type, observed) as Observed;
  if (type.kind === "object" || type.kind === "map") return isJsonObject(observed) ? observed : undefined;
  return Array.isArray(observed) ? observed : undefined;
}

/** `observed`, or the known value when the attribute's custom type says that the two are equal. */
function applyCustomEquality(walk: Walk, position: Position, observed: Observed): Observed {
  if (!position.attribute.custom?.type || observed === undefined) return observed;
  const known = knownValue(position);
  try {
    const isEqual = walk.custom?.areEquivalent(position.attribute, known, observed as Value);
    return isEqual ? known as Observed : observed;
  } catch (error) {
    // The response may hold the only copy of an id, so the walk goes on.
    walk.findings.push({
      kind: "failed",
      path: position.path,
      planned: null,
      observed: messageOf(error),
      secret: false,
    });
    return undefined;
  }
}
