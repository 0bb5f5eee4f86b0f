/** Write-only arguments: their values go from configuration into requests, and nowhere else. */
import { isCollection, someNestedAttribute, type Type } from "../../model/attribute.ts";
import { isValueObject, member, sameValue, type Value, type ValueObject } from "../../model/value.ts";
import type { Source } from "./request.ts";

const found = new WeakMap<Type, boolean>();

function hasWriteOnly(type: Type): boolean {
  if (!found.has(type)) found.set(type, someNestedAttribute(type, ({ writeOnly }) => writeOnly));
  return found.get(type) ?? false;
}

/** `source` with each write-only value where its request field looks for it. */
export function withWriteOnly(type: Type, source: Source): Source {
  const { value, prior, config } = source;
  if (!hasWriteOnly(type)) return source;
  if (Array.isArray(value) && Array.isArray(config) && isCollection(type)) {
    // An array is sent whole, so what its elements were before does not matter.
    const items = value.map((item, index) =>
      withWriteOnly(type.element, { value: item, prior: null, config: config[index] ?? null })
    );
    return { value: items.map((item) => item.value), prior, config: items.map((item) => item.config) };
  }
  if (!isValueObject(value) || !isValueObject(config)) return source;
  const at = (name: string): Source => ({
    value: member(value, name),
    prior: member(prior, name),
    config: member(config, name),
  });
  const parts = new Map<string, Source>();
  if (type.kind === "object") {
    for (const { name, type: inner, writeOnly, companion } of type.attributes) {
      const secret = companion ? member(config, companion) : writeOnly ? member(config, name) : null;
      const version = at(type.attributes.find(({ versionOf }) => versionOf === name)?.name ?? "");
      // Under an unchanged version it counts as the server's, so that a PATCH leaves it alone.
      const isCurrent = version.value !== null && sameValue(version.value, version.prior);
      if (secret === null) parts.set(name, withWriteOnly(inner, at(name)));
      else parts.set(name, { value: secret, prior: isCurrent ? secret : null, config: isCurrent ? null : secret });
    }
  } else if (isCollection(type)) {
    for (const key of Object.keys(value)) parts.set(key, withWriteOnly(type.element, at(key)));
  }
  const joined = (side: keyof Source, base: ValueObject): ValueObject => ({
    ...base,
    ...Object.fromEntries(
      [...parts].filter(([, part]) => part[side] !== null).map(([name, part]) => [name, part[side]]),
    ),
  });
  return {
    value: joined("value", value),
    config: joined("config", config),
    prior: isValueObject(prior) ? joined("prior", prior) : prior,
  };
}

/** `state` with each write-only argument null, as Terraform demands of state that was saved before it became one. */
export function withoutWriteOnly(type: Type, state: Value): Value {
  if (!hasWriteOnly(type)) return state;
  if (Array.isArray(state) && isCollection(type)) return state.map((item) => withoutWriteOnly(type.element, item));
  if (!isValueObject(state)) return state;
  return Object.fromEntries(
    Object.entries(state).map(([name, item]) => {
      if (isCollection(type)) return [name, withoutWriteOnly(type.element, item)];
      const attribute = type.kind === "object" ? type.attributes.find((one) => one.name === name) : undefined;
      return [name, attribute?.writeOnly ? null : attribute ? withoutWriteOnly(attribute.type, item) : item];
    }),
  );
}
