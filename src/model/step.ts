/** Questions about a step that both the compiler and the runtime ask. */
import type { Operation } from "./http.ts";
import type { Binding, Field, Mapping } from "./mapping.ts";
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

/** The method and path of an operation, as messages name it: `GET /hives/{id}`. */
export function callName({ method, path }: Operation): string {
  return `${method} ${path}`;
}

/** The path of `step` without the names of its parameters: `/hives/{}` for `/hives/{hive_id}/`. */
export function pathTemplateOf(step: Step): string {
  return step.operation.path.replace(/\{[^}]*\}/g, "{}").replace(/\/$/, "");
}

/** The mapping of the items, when `binding` has the entity as one item of a list. */
export function itemsMappingOf({ mapping, attribute, path }: Binding): Mapping | undefined {
  if (attribute !== undefined || path) return undefined;
  if (mapping.kind === "single") return mapping.items;
  return mapping.kind === "object" ? mapping.fields.map(itemsMappingOf).find(Boolean) : undefined;
}

/** The fields of the items, when `step` returns the entity as one item of a list. */
export function itemFields({ responses }: Step): RootField[] {
  const mappings = Object.values(responses).flatMap((binding) => (binding && itemsMappingOf(binding)) ?? []);
  return mappings.flatMap((mapping) => rootFields({ mapping }));
}
