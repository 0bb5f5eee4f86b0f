/** What a call takes from its entity, besides the request itself. Pure. */
import type { Json, JsonObject } from "../../base/json.ts";
import { attributeAt, isCollection, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Binding, Field, Mapping } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { member, memberAt, type Value, withMember } from "../../model/value.ts";

const known = new WeakMap<Step, string[]>();

/** The provider's settings that root attributes of `state` stand in for. */
export function settingsIn({ attributes }: ObjectType, state: Value): JsonObject {
  return Object.fromEntries(attributes.flatMap(({ name, setting }) => {
    const value = member(state, name);
    return setting === undefined || value === null ? [] : [[setting, value as Json]];
  }));
}

/** The wire names of the request and response fields of `step` whose attribute is secret. */
export function secretFields(root: ObjectType, step: Step): string[] {
  const cached = known.get(step);
  if (cached) return cached;
  const names = new Set<string>();
  const visitBinding = (binding: Binding & Partial<Field>, holder: Type): void => {
    const attribute = binding.path
      ? attributeAt(root, binding.path)
      : attributeAt(holder, binding.attribute === undefined ? [] : [binding.attribute]);
    if (attribute?.secret && binding.wire) names.add(binding.wire);
    visitMapping(binding.mapping, attribute?.type ?? holder);
  };
  const visitMapping = (mapping: Mapping, type: Type): void => {
    if ("items" in mapping) {
      visitMapping(mapping.items, mapping.kind !== "single" && isCollection(type) ? type.element : type);
    }
    const bindings = mapping.kind === "object"
      ? [...mapping.fields, mapping.rest]
      : "variants" in mapping
      ? mapping.variants
      : [];
    for (const binding of bindings) if (binding) visitBinding(binding, type);
  };
  for (const binding of [...step.parameters, step.body, ...Object.values(step.responses)]) {
    if (binding) visitBinding(binding, root);
  }
  known.set(step, [...names]);
  return [...names];
}

/** `state` with the page, offset or cursor of `step` as `config` has it. One that a response echoed would skip pages. */
export function atFirstPage(step: Step, state: Value, config: Value): Value {
  const position = step.paging?.position;
  const input = position &&
    inputFields(step).find(({ field }) => field.wire === position.name && (field.in ?? "body") === position.in);
  return input ? withMember(state, input.path, memberAt(config, input.path)) : state;
}
