/** Samples of a resource that adds elements to a shared collection. */
import { type Attribute, isCollection, isConfigurable, isScalar, type ObjectType } from "../../model/attribute.ts";
import { isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import type { Block, Resource } from "../../model/model.ts";
import { withoutHabitValues } from "./habits.ts";

/** `elements`, where each has to say which one it is. Documents often require nothing, but `{}` names no element. */
function withNamedElements(elements: Attribute): Attribute {
  const { type } = elements;
  if (!isCollection(type) || type.element.kind !== "object") return elements;
  const inputs = type.element.attributes.filter((one) => isConfigurable(one) && isScalar(one.type));
  if (inputs.some(({ required }) => required)) return elements;
  const naming = inputs.find(({ name }) => namesAnObject(name)) ?? inputs.find(({ name }) => isOwnIdentifier(name)) ??
    inputs.at(0);
  const attributes = type.element.attributes.map((one) => one === naming ? { ...one, required: true } : one);
  return { ...elements, type: { ...type, element: { ...type.element, attributes } } };
}

/** The type to make samples of `block` from. */
export function sampledType(block: Block | Resource): ObjectType {
  if (!("create" in block)) return block.type;
  const type = withoutHabitValues(block, block.type);
  const written = block.membership?.written;
  return { ...type, attributes: type.attributes.map((one) => one.name === written ? withNamedElements(one) : one) };
}
