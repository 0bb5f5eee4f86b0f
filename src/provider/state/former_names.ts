/** Where the attributes of edition 1 are in edition 2. Only their names are known, since state has no schema. Pure. */
import { type Attribute, isConfigurable, type ObjectType } from "../../model/attribute.ts";
import { namesResponse, withoutDirection } from "../../model/direction.ts";
import type { Resource } from "../../model/model.ts";
import { hasAttribute } from "./regroup.ts";

/** What edition 1 calls the body of a request, and of a response, that is no object. */
const REQUEST_BODY = "request_body";
const RESPONSE_BODY = "data";

/** What it calls the variants that the document gives no name. */
const POSITIONS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

/** What has become of an attribute that an object no longer has. */
export type Fate =
  /** It held what was configured, which `attribute` has now. */
  | { kind: "written"; attribute: Attribute }
  /** It held what was read of `attribute`. */
  | { kind: "read"; attribute: Attribute }
  /** It was a variant, whose attributes are now those of the object itself. */
  | { kind: "lifted" };

/** An object of edition 2. The root may have an attribute for a whole body. */
export interface Holder {
  type: ObjectType;
  body?: Attribute;
}

/** The root object of `resource`. */
export function rootOf({ type, create }: Resource): Holder {
  const bodyName = create.map(({ body }) => body?.attribute).find((name) => name !== undefined);
  return { type, body: type.attributes.find(({ name }) => name === bodyName) };
}

/** Whether an object with the attributes `inner` wrapped the inputs of `type`. */
function wrappedInputs(type: ObjectType, inner: string[]): boolean {
  const inputs = type.attributes.filter((attribute) => isConfigurable(attribute) && !attribute.variant);
  const kept = inner.filter((name) => inputs.some((attribute) => attribute.name === name));
  return kept.length > inner.length / 2;
}

/** The attribute of `type` whose name differs from `name` only by words such as `input` and `output`. */
function twinOf(type: ObjectType, name: string): Attribute | undefined {
  const stem = withoutDirection(name);
  const twins = type.attributes.filter((attribute) => withoutDirection(attribute.name) === stem);
  return twins.length === 1 ? twins[0] : twins.find((attribute) => attribute.name === stem);
}

/** The variant that was `one`, `two` and so on, and is now named by its constant. It still has all of `inner`. */
function variantAtPosition(type: ObjectType, name: string, inner: string[]): Attribute | undefined {
  const variant = type.attributes.filter((attribute) => attribute.variant)[POSITIONS.indexOf(name)];
  if (variant?.type.kind !== "object") return undefined;
  return inner.every((one) => hasAttribute(variant.type, one)) ? variant : undefined;
}

/** The fate of `name`, which had the attributes `inner`. `undefined` says that `holder` still has it, or has lost it. */
export function fateOf({ type, body }: Holder, name: string, inner: string[]): Fate | undefined {
  if (hasAttribute(type, name)) return undefined;
  // The object has become a union, and `regroup.ts` moves this into its variant.
  if (type.attributes.some((attribute) => attribute.variant && hasAttribute(attribute.type, name))) return undefined;

  const twin = twinOf(type, name);
  // What was read is never lifted: a related object has a `name` too, and it is not ours.
  if (namesResponse(name)) return twin && { kind: "read", attribute: twin };
  if (name === RESPONSE_BODY) return body && { kind: "read", attribute: body };
  if (name === REQUEST_BODY && body) return { kind: "written", attribute: body };

  const variant = twin?.variant ? twin : variantAtPosition(type, name, inner);
  if (variant) return { kind: "written", attribute: variant };
  return wrappedInputs(type, inner) ? { kind: "lifted" } : undefined;
}
