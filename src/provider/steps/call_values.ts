/** What a call takes from its entity, besides the request itself. Pure. */
import type { Json, JsonObject } from "../../base/json.ts";
import { type Attribute, attributeAt, isCollection, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Binding, Field, Mapping } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { member, memberAt, type Value, withMember } from "../../model/value.ts";

/** A step's mappings can be large, and each instance of a resource asks again. */
const secretFieldsCache = new WeakMap<Step, string[]>();

/** The provider's settings that root attributes of `state` stand in for. */
export function settingsIn({ attributes }: ObjectType, state: Value): JsonObject {
  return Object.fromEntries(attributes.flatMap(({ name, setting }) => {
    const value = member(state, name);
    return setting === undefined || value === null ? [] : [[setting, value as Json]];
  }));
}

function findSecretFields(root: ObjectType, step: Step): string[] {
  const names = new Set<string>();

  function attributeOf({ path, attribute }: Binding, holder: Type): Attribute | undefined {
    if (path) return attributeAt(root, path);
    return attribute === undefined ? undefined : attributeAt(holder, [attribute]);
  }

  function visitBinding(binding: Binding & Partial<Field> | null | undefined, holder: Type): void {
    if (!binding) return;
    const attribute = attributeOf(binding, holder);
    if (attribute?.secret && binding.wire) names.add(binding.wire);
    visitMapping(binding.mapping, attribute?.type ?? holder);
  }

  function visitMapping(mapping: Mapping, type: Type): void {
    switch (mapping.kind) {
      case "single":
        return visitMapping(mapping.items, type);
      case "array":
      case "map":
        return visitMapping(mapping.items, isCollection(type) ? type.element : type);
      case "object":
        return [...mapping.fields, mapping.rest].forEach((binding) => visitBinding(binding, type));
      case "union":
        return mapping.variants.forEach((variant) => visitBinding(variant, type));
    }
  }

  for (const binding of [...step.parameters, step.body, ...Object.values(step.responses)]) visitBinding(binding, root);
  return [...names];
}

/** The wire names of the request and response fields of `step` whose attribute is secret. */
export function secretFields(root: ObjectType, step: Step): string[] {
  const names = secretFieldsCache.get(step) ?? findSecretFields(root, step);
  secretFieldsCache.set(step, names);
  return names;
}

/** `state` with the page, offset or cursor of `step` as `config` has it. One that a response echoed would skip pages. */
export function atFirstPage(step: Step, state: Value, config: Value): Value {
  const position = step.paging?.position;
  if (!position) return state;
  const input = inputFields(step).find(({ field }) =>
    field.wire === position.name && (field.in ?? "body") === position.in
  );
  return input ? withMember(state, input.path, memberAt(config, input.path)) : state;
}
