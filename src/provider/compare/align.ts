/** Lines a configuration up with the state that was made from it. */
import { isCollection, nestedObject, type Type } from "../../model/attribute.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { pairElements } from "./pairing.ts";

/** The elements of `config` in the order of `elements`, with null for an element that none of them configures. */
export function configsOf(type: Type, config: Value, elements: Value[]): Value[] {
  const configs = Array.isArray(config) ? config : [];
  if (!isCollection(type)) return configs;
  // Terraform keeps the order of a list, but not that of a set.
  if (type.kind === "list" && configs.length === elements.length) return configs;

  const aligned: Value[] = elements.map(() => null);
  pairElements(type.element, configs, elements, { against: "state" }).forEach((partner, index) => {
    if (partner) aligned[partner.index] = configs[index];
  });
  return aligned;
}

/** `config`, with each array of objects in the order that it has in `state`. */
export function linedUp(type: Type, config: Value, state: Value): Value {
  // Only a nested attribute has parts that are configured or unset one by one.
  const nested = nestedObject(type);
  if (!nested) return config;
  if (isCollection(type) && Array.isArray(config) && Array.isArray(state)) {
    return configsOf(type, config, state).map((element, index) => linedUp(type.element, element, state[index]));
  }
  if (!isValueObject(config)) return config;

  const parts = isCollection(type)
    ? Object.keys(config).map((name) => ({ name, type: type.element }))
    : nested.attributes;
  return Object.fromEntries(
    parts.map(({ name, type }) => [name, linedUp(type, member(config, name), member(state, name))]),
  );
}
