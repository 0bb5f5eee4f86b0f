/** Whether a read shows the object that we wrote, or one that only answers to the same key. Pure. */
import { isScalar, type Type } from "../../model/attribute.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { isEmpty } from "../compare/empty.ts";
import { areEquivalent, asScalar, normalised } from "../compare/equivalence.ts";
import { isMask } from "../secrets/masks.ts";

/** How many of the configured values a read shows as they are, and how many otherwise. */
export interface Resemblance {
  agreements: number;
  conflicts: number;
}

/** One place in the three values that are compared. */
export interface Comparison {
  config: Value;
  /** What the response to the create had. A server that changed a value may have said so there. */
  answered: Value;
  shown: Value;
}

type Verdict = "agrees" | "conflicts";

function partOf({ config, answered, shown }: Comparison, name: string): Comparison {
  return { config: member(config, name), answered: member(answered, name), shown: member(shown, name) };
}

function verdictsOn(type: Type, comparison: Comparison): Verdict[] {
  const { config, answered, shown } = comparison;
  if (isEmpty(type, config) || shown === null) return [];
  if (type.kind === "object") {
    const open = type.attributes.filter(({ secret }) => !secret);
    return open.flatMap(({ name, type }) => verdictsOn(type, partOf(comparison, name)));
  }
  if (type.kind === "map" && isValueObject(config)) {
    return Object.keys(config).flatMap((key) => verdictsOn(type.element, partOf(comparison, key)));
  }
  if (!isScalar(type)) {
    // Servers reorder and extend lists, so an element that is found counts, and one that is not says nothing.
    if (!Array.isArray(config) || !Array.isArray(shown)) return [];
    const isShown = (element: Value): boolean =>
      shown.some((item) => isOurs(resemblanceOf(type.element, { config: element, answered: null, shown: item })));
    return config.every(isShown) ? ["agrees"] : [];
  }

  const isShownAs = (value: Value): boolean =>
    value !== null && areEquivalent(type, asScalar(type, value) ?? value, asScalar(type, shown) ?? shown, {
      guessFormat: true,
    });
  if (isShownAs(config) || isShownAs(answered)) return ["agrees"];
  // Servers add keys to free-form JSON, hide values and tidy text. That tells neither way.
  if (type.format === "json" || isMask(shown, config, { secret: false })) return [];
  const isTidied = typeof config === "string" && typeof shown === "string" && normalised(config) === normalised(shown);
  return isTidied ? [] : ["conflicts"];
}

/** Compares what a read has `shown` with what was configured. */
export function resemblanceOf(type: Type, comparison: Comparison): Resemblance {
  const verdicts = verdictsOn(type, comparison);
  const agreements = verdicts.filter((verdict) => verdict === "agrees").length;
  return { agreements, conflicts: verdicts.length - agreements };
}

/** Whether a read shows something that we wrote, and nothing that we did not. */
export function isOurs({ agreements, conflicts }: Resemblance): boolean {
  return agreements > 0 && conflicts === 0;
}

/** Whether a read may show our object. A server or a person may change some of the values, but hardly most of them. */
export function isPlausible({ agreements, conflicts }: Resemblance): boolean {
  return conflicts <= agreements;
}
