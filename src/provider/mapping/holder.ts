/** How an update writes the object that holds a value, for a plan, which cannot make the request yet. Pure. */
import type { Binding, Mapping, Writing } from "../../model/mapping.ts";
import type { Path } from "../../model/value.ts";
import { inside, PARTS, type Policy, whole } from "./dialect.ts";

/** The policy of the object that has the last step of `path`; `undefined` where `mapping` has no such place. */
function holderPolicy(mapping: Mapping, path: Path, policy: Policy): Policy | undefined {
  if (path.length === 0) return undefined;
  switch (mapping.kind) {
    case "json":
      return path.some((step) => typeof step === "number") ? whole(policy) : policy;
    case "array":
      return whole(policy);
    case "single":
      return holderPolicy(mapping.items, path, policy);
    case "map":
      return inPart({ name: PARTS.entry, mapping: mapping.items }, path, policy);
    case "union": {
      const variant = mapping.variants.find(({ attribute }) => attribute === path[0]);
      return variant && holderPolicy(variant.mapping, path.slice(1), policy);
    }
    case "object": {
      const rest = mapping.rest ? [{ ...mapping.rest, wire: PARTS.additional }] : [];
      return [...mapping.fields, ...rest].map((field) => holderPolicyIn(field, path, policy)).find(Boolean);
    }
    default:
      return undefined;
  }
}

interface Part {
  name: string;
  mapping: Mapping;
  writing?: Writing;
}

function inPart({ name, mapping, writing }: Part, [step, ...rest]: Path, policy: Policy): Policy | undefined {
  if (rest.length === 0) return policy;
  return holderPolicy(mapping, rest, inside(policy, { name, path: [step], writing }));
}

/** The policy of the object that has the last step of `path`, if that lies in `field`: a property or a whole body. */
export function holderPolicyIn(
  field: Binding & { wire?: string; writing?: Writing },
  path: Path,
  policy: Policy,
): Policy | undefined {
  const { wire, attribute, mapping, writing } = field;
  if (attribute === path[0]) return inPart({ name: wire ?? "", mapping, writing }, path, policy);
  if (attribute !== undefined || field.path) return undefined;
  return holderPolicy(mapping, path, wire === undefined ? policy : inside(policy, { name: wire, writing }));
}
