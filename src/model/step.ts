/** Questions about a step that both the compiler and the runtime ask. */
import type { Binding, Field } from "./mapping.ts";
import type { Step } from "./model.ts";
import type { Parameter } from "./serialisation.ts";

/** A parameter or property, with the attribute that it is tied to as names from the root. */
export interface RootField {
  field: Field & { in?: Parameter["in"] };
  path: string[];
}

/** The fields that `binding` ties to the root of the entity, looking through whatever dissolves. */
export function rootFields(binding: Binding & Partial<Field>): RootField[] {
  const path = binding.path ?? (binding.attribute === undefined ? undefined : [binding.attribute]);
  if (path) return [{ field: { wire: "", ...binding }, path }];
  const { mapping } = binding;
  if (mapping.kind === "single") return rootFields({ mapping: mapping.items });
  if (mapping.kind === "union") return mapping.variants.flatMap(rootFields);
  return mapping.kind === "object"
    ? [...mapping.fields, ...mapping.rest ? [mapping.rest] : []].flatMap(rootFields)
    : [];
}

/** The parameters of `step`, then the fields of its body. */
export function inputFields(step: Step): RootField[] {
  return [...step.parameters, ...step.body ? [step.body] : []].flatMap(rootFields);
}
