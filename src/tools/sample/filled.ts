/** A sample that a real server can take. Documents often require less than their servers do. */
import { type Attribute, isConfigurable, nestedObject, type ObjectType } from "../../model/attribute.ts";
import { isAnyIdentifier, isOwnIdentifier } from "../../model/identifier.ts";
import type { Resource, Step } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import type { ValueObject } from "../../model/value.ts";
import { attributesToSet } from "./attributes.ts";
import { isValidConfig, sampleConfig } from "./config.ts";
import { sampledType } from "./elements.ts";
import { ownNamesOf } from "./names.ts";
import type { Proposer } from "./scalar.ts";
import { safestOf } from "./safest.ts";

/** The root attributes that the bodies of `steps` carry. */
export function bodyAttributesOf(steps: Step[]): string[] {
  return steps.flatMap(inputFields).filter(({ field }) => !field.in).map(({ path }) => path[0]);
}

function withRequired(type: ObjectType, chosen: Attribute[]): ObjectType {
  const attributes = type.attributes.map((one) => {
    const replacement = chosen.find(({ name }) => name === one.name);
    return replacement ? { ...replacement, required: true } : one;
  });
  return { ...type, attributes };
}

/** The keys that are optional to create: those that are path parameters afterwards, unless the server issues them. */
function optionalKeysOf(resource: Resource, type: ObjectType): Attribute[] {
  const laterSteps = [...resource.read, ...resource.update, ...resource.delete];
  const pathParameters = laterSteps.flatMap(inputFields).filter(({ field }) => field.in === "path");
  const body = bodyAttributesOf(resource.create);
  return type.attributes.filter(({ name, optional, computed, global, default: fallback }) => {
    if (!optional || !pathParameters.some(({ path }) => path[0] === name)) return false;
    if (!computed) return true;
    return body.includes(name) && !isAnyIdentifier(name) && !global && fallback === undefined;
  });
}

/** `attribute`, whose object or elements are filled too. */
function withFilledInside(attribute: Attribute, names: string[]): Attribute {
  const { type } = attribute;
  const object = nestedObject(type);
  if (!object) return attribute;
  const filled = withFilled(object, object.attributes, names);
  return { ...attribute, type: "element" in type ? { ...type, element: filled } : filled };
}

/** `type`, of which a sample sets a name among `fields`, and at least something. */
function withFilled(type: ObjectType, fields: Attribute[], names: string[]): ObjectType {
  const needed = attributesToSet(type, {}).filter((one) => fields.includes(one));
  const usable = fields.filter((one) => isConfigurable(one) && !one.deprecated && !one.variant && !one.versionOf);
  const texts = usable.filter(({ type }) => type.kind === "string" && !type.format);
  const [naming] = names.flatMap((name) => texts.filter((text) => text.name === name));
  // After `name`, the others are only stand-ins for it.
  const isNamed = needed.some(({ name }) => names.includes(name)) && naming?.name !== names[0];
  if (isNamed) return type;
  if (naming) return withRequired(type, [naming]);
  const metadata = usable.find(({ name, type }) => name === "metadata" && hasName(nestedObject(type), names));
  if (metadata) return withRequired(type, [withFilledInside(metadata, names)]);
  // What is needed may be only an envelope, with nothing required inside.
  if (needed.length === 1) return withRequired(type, [withFilledInside(needed[0], names)]);
  if (needed.length > 0) return type;
  const safest = safestOf(usable.filter(({ name }) => !isOwnIdentifier(name)));
  return safest ? withRequired(type, [withFilledInside(safest, names)]) : type;
}

function hasName(type: ObjectType | undefined, names: string[]): boolean {
  return type?.attributes.some((one) => isConfigurable(one) && names.includes(one.name)) ?? false;
}

/** A configuration of `resource` with what it requires, its keys, a name, and something in its body. */
export function filledSample(typeName: string, resource: Resource, propose: Proposer): ValueObject {
  const sampled = sampledType(resource);
  const keyed = withRequired(sampled, optionalKeysOf(resource, sampled));
  const body = bodyAttributesOf(resource.create);
  const fields = keyed.attributes.filter(({ name }) => body.includes(name));
  const filled = withFilled(keyed, fields, ownNamesOf(typeName));
  const sample = sampleConfig(filled, { propose });
  // What was added may conflict with what is required.
  return isValidConfig(sampled, sample) ? sample : sampleConfig(keyed, { propose });
}
