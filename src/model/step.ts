/** Questions about a step that both the compiler and the runtime ask. */
import type { Field, Slot } from "./mapping.ts";
import type { Step } from "./model.ts";
import type { Parameter } from "./serialisation.ts";

/** A parameter or property, with the attribute that it is tied to as names from the root. */
export interface RootField {
  field: Field & { in?: Parameter["in"] };
  path: string[];
}

/** The fields that `slot` ties to the root of the entity, looking through whatever dissolves. */
export function rootFields(slot: Slot & Partial<Field>): RootField[] {
  const path = slot.path ?? (slot.attribute === undefined ? undefined : [slot.attribute]);
  if (path) return [{ field: { wire: "", ...slot }, path }];
  const { shape } = slot;
  if (shape.kind === "single") return rootFields({ shape: shape.items });
  if (shape.kind === "union") return shape.variants.flatMap(rootFields);
  return shape.kind === "object" ? [...shape.fields, ...shape.rest ? [shape.rest] : []].flatMap(rootFields) : [];
}

/** The parameters of `step`, then the fields of its body. */
export function inputFields(step: Step): RootField[] {
  return [...step.parameters, ...step.body ? [step.body] : []].flatMap(rootFields);
}
