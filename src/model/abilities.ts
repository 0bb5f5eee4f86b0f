/** What a resource can do for the values that users configure: change them in place, and see their drift. */
import { type Attribute, isConfigurable, nestedObject, type ObjectType } from "./attribute.ts";
import type { Resource } from "./model.ts";

/** The attributes of `type` that configuration sets. */
function inputsOf(type: ObjectType | undefined): Attribute[] {
  return type?.attributes.filter((attribute) => isConfigurable(attribute) && !attribute.setting) ?? [];
}

/** The inputs of `resource`, other than those that only find its object, fill a header or limit a wait. */
export function editsOf({ type, keys, update, timeouts }: Resource): Attribute[] {
  const headers = update.flatMap(({ parameters }) => parameters).filter((parameter) => parameter.in === "header");
  const others = [...keys.map(({ path }) => path[0]), ...headers.map(({ attribute }) => attribute), timeouts];
  return inputsOf(type).filter(({ name }) => !others.includes(name));
}

/** Whether an update can change `attribute`, or some part of it. */
export function changesInPlace(attribute: Attribute): boolean {
  if (attribute.forceNew) return false;
  const inner = inputsOf(nestedObject(attribute.type));
  return inner.length > 0 ? inner.some(changesInPlace) : Boolean(attribute.updatable);
}

/** Whether the API has an update, and no attribute reaches it. */
export function replacesOnEveryEdit(resource: Resource): boolean {
  const edits = editsOf(resource);
  return resource.update.length > 0 && edits.length > 0 && !edits.some(changesInPlace);
}

/** Whether a read puts some of `attribute` into another attribute or variant of `holder`, where nothing compares it. */
function isReadElsewhere(attribute: Attribute, holder: ObjectType): boolean {
  const { name, readable, secret, variant, type } = attribute;
  if (secret) return false;
  const hasTwin = holder.attributes.some((other) => other.name === `${name}_output`);
  if (!readable) return Boolean(variant) || hasTwin;
  const inner = nestedObject(type);
  return inner !== undefined && inputsOf(inner).some((part) => isReadElsewhere(part, inner));
}

/** The inputs of `resource` whose drift goes unseen, because a read puts them elsewhere. */
export function unseenInputs(resource: Resource): Attribute[] {
  if (resource.read.length === 0) return [];
  return editsOf(resource).filter((attribute) => isReadElsewhere(attribute, resource.type));
}
