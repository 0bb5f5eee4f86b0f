/** What a call takes from its entity, besides the request itself. Pure. */
import type { Json, JsonObject } from "../../base/json.ts";
import { attributeAt, type ObjectType, type Type } from "../../model/attribute.ts";
import type { Field, Shape, Slot } from "../../model/mapping.ts";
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
  const visitSlot = (slot: Slot & Partial<Field>, holder: Type): void => {
    const attribute = slot.path
      ? attributeAt(root, slot.path)
      : attributeAt(holder, slot.attribute === undefined ? [] : [slot.attribute]);
    if (attribute?.secret && slot.wire) names.add(slot.wire);
    visitShape(slot.shape, attribute?.type ?? holder);
  };
  const visitShape = (shape: Shape, type: Type): void => {
    if ("items" in shape) visitShape(shape.items, shape.kind !== "single" && "element" in type ? type.element : type);
    const slots = shape.kind === "object" ? [...shape.fields, shape.rest] : "variants" in shape ? shape.variants : [];
    for (const slot of slots) if (slot) visitSlot(slot, type);
  };
  for (const slot of [...step.parameters, step.body, ...Object.values(step.responses)]) if (slot) visitSlot(slot, root);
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
