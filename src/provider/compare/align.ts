/** Lines a configuration up with the state that was made from it. */
import { isCollection, type Type } from "../../model/attribute.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { pairElements } from "./pairing.ts";

/** The elements of `config` in the order of `elements`. Terraform keeps the order of a list, but not that of a set. */
export function configsOf(type: Type, config: Value, elements: Value[]): Value[] {
  const configs = Array.isArray(config) ? config : [];
  if (!(isCollection(type)) || type.kind === "list" && configs.length === elements.length) return configs;
  const lined: Value[] = elements.map(() => null);
  pairElements(type.element, configs, elements, { against: "state" }).forEach((partner, index) => {
    if (partner) lined[partner.index] = configs[index];
  });
  return lined;
}

/** `config`, with each array in the order that it has in `state`. */
export function linedUp(type: Type, config: Value, state: Value): Value {
  const isNested = type.kind === "object" || isCollection(type) && type.element.kind === "object";
  if (!isNested) return config;
  if (Array.isArray(state) && Array.isArray(config) && isCollection(type)) {
    return configsOf(type, config, state).map((item, index) => linedUp(type.element, item, state[index]));
  }
  if (!isValueObject(config)) return config;
  const parts = type.kind === "object"
    ? type.attributes
    : Object.keys(config).map((name) => ({ name, type: type.element }));
  return Object.fromEntries(
    parts.map(({ name, type }) => [name, linedUp(type, member(config, name), member(state, name))]),
  );
}
