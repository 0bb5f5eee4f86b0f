/** What became of the values that the server had filled into list elements, after an update went without them. Pure. */
import type { ObjectType } from "../../model/attribute.ts";
import { CURES } from "../../model/cures.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { type Path, pathText, type Value } from "../../model/value.ts";
import { type Leaf, leavesOf, shapeOf } from "../mapping/leaves.ts";
import type { ObservedObject } from "../observed.ts";

/** An update that was accepted with only what is configured in its lists. */
export interface Stripped {
  /** What the refused request was made from. */
  value: Value;
  config: Value;
  observed: ObservedObject;
}

/** The same in every element, since servers reorder them. */
function idOf({ path, value }: Leaf): string {
  return JSON.stringify([shapeOf(path), value]);
}

function isInElement({ path }: Leaf): boolean {
  return path.some((step) => typeof step === "number");
}

function placeText(path: Path): string {
  return pathText(path).replace(/\[\d+\]/g, "[*]");
}

/** A warning for each root attribute in which a filled value is now another, or gone. It quotes no value. */
export function lostFilledWarnings(type: ObjectType, { value, config, observed }: Stripped): Diagnostic[] {
  const accountedFor = new Set([config, observed].flatMap((one) => leavesOf(type, one)).map(idOf));
  const isComparable = ({ path, secret, isInJson, value }: Leaf): boolean =>
    !secret && !isInJson && value !== "" && Object.hasOwn(observed, String(path[0]));
  const lost = leavesOf(type, value).filter(isInElement).filter(isComparable)
    .filter((leaf) => !accountedFor.has(idOf(leaf)));

  return [...Map.groupBy(lost, ({ path }) => path[0])].map(([root, leaves]) => {
    const places = new Set(leaves.map(({ path }) => placeText(path)));
    return {
      severity: "warning",
      summary: "Values that the API had filled in have changed",
      detail: "The API refused the update with the values that it had filled into a list, and accepted it with only " +
        `what is configured. These are now different: ${[...places].join(", ")}. Configure those that must stay. ` +
        `If the elements only refer to other objects, put \`${CURES.reference}: true\` on the list in the update's body.`,
      path: [root],
    };
  });
}
