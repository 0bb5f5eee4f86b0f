/** What the update of a test may change. */
import { type Attribute, nestedObject, type ObjectType } from "../../model/attribute.ts";
import type { Model } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { sampledType } from "../sample/elements.ts";
import { bodyAttributesOf } from "../sample/filled.ts";
import { withAttribute } from "../sample/habits.ts";
import { namesAnotherObject, type Target } from "./body_parents.ts";
import type { Parent } from "./parents.ts";

function frozen(attribute: Attribute): Attribute {
  return { ...attribute, updatable: false };
}

/** `type`, in which each attribute that `isFrozen` is not updatable, at any depth of objects. */
function withFrozen(type: ObjectType, isFrozen: (attribute: Attribute) => boolean): ObjectType {
  const attributes = type.attributes.map((one) => {
    if (isFrozen(one)) return frozen(one);
    return one.type.kind === "object" ? { ...one, type: withFrozen(one.type, isFrozen) } : one;
  });
  return { ...type, attributes };
}

/** `path`, cut at its first collection. An update changes a collection as a whole. */
function upToCollection(type: ObjectType, [name, ...rest]: string[]): string[] {
  const inner = type.attributes.find((one) => one.name === name)?.type;
  const isObject = inner !== undefined && nestedObject(inner) === inner;
  return isObject && rest.length > 0 ? [name, ...upToCollection(inner, rest)] : [name];
}

/** The type of `typeName`, in which only fields of the body are updatable, and no key or reference to `parents`. */
export function editableType(model: Model, typeName: string, parents: Parent[], { isOnServer }: Target): ObjectType {
  const resource = model.resources[typeName];
  const body = bodyAttributesOf(resource.update);
  // A parameter says how to make the call, so a change to it shows nothing of the object.
  const parameters = resource.update.flatMap(inputFields).filter(({ path }) => !body.includes(path[0]));
  const paths = [...parameters, ...resource.keys, ...parents].map(({ path }) => path);
  const sampled = sampledType(resource);
  const type = paths.reduce((result, path) => withAttribute(result, upToCollection(result, path), frozen), sampled);
  // A server refuses a made-up id.
  return isOnServer ? withFrozen(type, (attribute) => namesAnotherObject(model, typeName, attribute)) : type;
}
