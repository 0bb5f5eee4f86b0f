/** Finds the computed values that an update does not change, so that a plan need not show them as unknown. */
import { type Attribute, isConfigurable, nestedObject, type ObjectType } from "../../model/attribute.ts";
import { isAnyIdentifier, isOwnIdentifier } from "../../model/identifier.ts";
import type { Context } from "../context.ts";
import { stabilise } from "./keys.ts";

/** When, or by whom, the object was made: `created`, `created_at`, `creation_time`, `date_created`, `creator`. */
const OF_CREATION = [
  /^(created|creation|inserted)(_(at|on|by|date|time|timestamp|utc|id|user))*$/,
  /^(create_(date|time)|(date|time)_created|creator(_id)?)$/,
];

/** What an object lies in. */
const CONTAINER = /^(account|organi[sz]ation|org|owner|parent|project|tenant|workspace)(_id)?$/;

/** What a server may change in any write, even in a part that the write leaves as it is. */
const VOLATILE = /(^|_)(updated?|modified|changed|version|revision|generation|etag|status|state|count)(_|$)/;

function inputsOf(holder: ObjectType): string[] {
  return holder.attributes.filter((attribute) => isConfigurable(attribute) && !attribute.hidden).map(({ name }) =>
    name
  );
}

/** The inputs that name the object which `attribute` shows: `owner_id` and `owner_type` for `owner`. */
function inputsNaming({ name, type }: Attribute, holder: ObjectType): string[] {
  const isObject = type.kind === "object" || type.kind === "string" && type.format === "json";
  if (!isObject) return [];
  const inputs = inputsOf(holder);
  if (!inputs.includes(`${name}_id`)) return [];
  return inputs.filter((input) => input.startsWith(`${name}_`));
}

/** The inputs that could move the object out of `container`: those that name it, or any other object. */
function inputsMoving(container: Attribute, { attributes }: ObjectType): string[] {
  const noun = container.name.replace(/_id$/, "");
  const mayMove = ({ name, readFrom }: Attribute): boolean =>
    name.startsWith(noun) || isAnyIdentifier(name) || readFrom !== undefined;
  return attributes.filter((attribute) => isConfigurable(attribute) && mayMove(attribute)).map(({ name }) => name);
}

function hasIdentifier({ attributes }: ObjectType): boolean {
  return attributes.some(({ name }) => isOwnIdentifier(name));
}

function follow(context: Context, attribute: Attribute, path: string[], inputs: string[]): void {
  attribute.follows = inputs;
  const text = `An update keeps its value, unless it changes ${inputs.join(" or ")}.`;
  context.trace?.note(path, { flag: "stable", holds: false, text, places: [] });
}

function decide(context: Context, attribute: Attribute, holder: ObjectType, path: string[]): void {
  const { name } = attribute;
  const naming = inputsNaming(attribute, holder);
  const isInPart = path.length > 1 && hasIdentifier(holder) && inputsOf(holder).length > 0;
  if (naming.length > 0) {
    follow(context, attribute, path, naming);
  } else if (isInPart) {
    // A part with an identifier is an object of its own, such as a tag, which other changes leave alone.
    if (!VOLATILE.test(name)) follow(context, attribute, path, inputsOf(holder));
  } else if (OF_CREATION.some((pattern) => pattern.test(name))) {
    stabilise(context, attribute, path, "Its name says that it is set when the object is created.");
  } else if (CONTAINER.test(name)) {
    const movers = inputsMoving(attribute, holder);
    if (movers.length > 0) follow(context, attribute, path, movers);
    else stabilise(context, attribute, path, "It is what the object lies in, and no input names another object.");
  }
}

/** Decides for each computed attribute of `type` that is still open, also inside those that users configure. */
export function keepUnchangingValues(context: Context, type: ObjectType, parents: string[] = []): void {
  for (const attribute of type.attributes) {
    const path = [...parents, attribute.name];
    const inner = nestedObject(attribute.type);
    if (isConfigurable(attribute)) {
      if (inner) keepUnchangingValues(context, inner, path);
    } else if (attribute.computed && attribute.stable === undefined) {
      decide(context, attribute, type, path);
    }
  }
}
