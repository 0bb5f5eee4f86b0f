/** Questions about a step that both the compiler and the runtime ask. */
import type { Binding, Field } from "./mapping.ts";
import type { Step } from "./model.ts";
import type { Parameter } from "./serialisation.ts";

/** A parameter or property, with the attribute that it is tied to as names from the root. */
export interface RootField {
  field: Field & { in?: Parameter["in"] };
  path: string[];
}

/** The fields that `binding` ties to the root of the entity, looking through whatever is flattened. */
export function rootFields(binding: Binding & Partial<Field>): RootField[] {
  const { mapping, attribute, path } = binding;
  if (path) return [{ field: { wire: "", ...binding }, path }];
  if (attribute !== undefined) return [{ field: { wire: "", ...binding }, path: [attribute] }];
  if (mapping.kind === "single") return rootFields({ mapping: mapping.items });
  if (mapping.kind === "union") return mapping.variants.flatMap(rootFields);
  if (mapping.kind !== "object") return [];
  return [...mapping.fields.flatMap(rootFields), ...mapping.rest ? rootFields(mapping.rest) : []];
}

/** The parameters of `step`, then the fields of its body. */
export function inputFields({ parameters, body }: Step): RootField[] {
  return [...parameters.flatMap(rootFields), ...body ? rootFields(body) : []];
}
