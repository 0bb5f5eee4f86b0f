/**
 * Chooses the variant of a union by which a value is written or read. It looks one level deep only, since trying each
 * variant in full would take exponential time in a recursive schema.
 */
import type { XmlProperty } from "../../model/xml.ts";
import { propertySlot, type Slot } from "./slot.ts";

/** How well a value fits one variant. */
export interface Fit {
  /** The discriminator and the constants that agree, less those that do not. */
  constants: number;
  /** How much of the value the variant has a place for. */
  matched: number;
  /** The required properties that the value lacks. */
  missing: number;
}

/** The fit of a variant that takes the value, and has nothing more to show for it. */
export const POSSIBLE: Fit = { constants: 0, matched: 0, missing: 0 };

/** The fit of a variant whose type the value has. */
export const MATCHING: Fit = { ...POSSIBLE, matched: 1 };

/** The fit of a scalar variant whose type `text` has. */
export function fitOfScalar({ schema: { choices } }: Slot, text: string, otherwise: Fit): Fit {
  return choices ? { ...otherwise, constants: choices.includes(text) ? 1 : -1 } : otherwise;
}

/** The fit of an object variant. `textOf` gives a property as text, and `undefined` when the value lacks it. */
export function fitOfObject(slot: Slot, textOf: (property: Slot) => string | undefined): Fit {
  const fit = { ...POSSIBLE };
  const properties: (Partial<XmlProperty> & { wire: string })[] = [...slot.schema.properties ?? []];
  // A variant need not declare its discriminator.
  if (slot.tag && !properties.some(({ wire }) => wire === slot.tag?.wire)) properties.push({ wire: slot.tag.wire });
  for (const { wire, schema, required } of properties) {
    const property = propertySlot(slot, wire, schema);
    const text = textOf(property);
    if (text === undefined) {
      if (required) fit.missing++;
      continue;
    }
    fit.matched++;
    const { choices } = property.schema;
    if (slot.tag?.wire === wire && slot.tag.values.includes(text)) fit.constants++;
    else if (choices?.length === 1) fit.constants += choices[0] === text ? 1 : -1;
  }
  return fit;
}

/** The first of the `candidates` that fit best; `undefined` when `fitOf` rules them all out. */
export function bestFit<T>(candidates: T[], fitOf: (candidate: T) => Fit | undefined): T | undefined {
  const possible = candidates.flatMap((candidate) => {
    const fit = fitOf(candidate);
    return fit ? [{ candidate, ...fit }] : [];
  });
  possible.sort((a, b) => b.constants - a.constants || b.matched - a.matched || a.missing - b.missing);
  return possible.at(0)?.candidate;
}
