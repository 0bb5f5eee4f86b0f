/** Where the attributes of edition 1 are in edition 2. Only their names are known, since state has no schema. Pure. */
import { type Attribute, isConfigurable, type ObjectType } from "../../model/attribute.ts";
import { namesResponse, withoutDirection } from "../../model/direction.ts";
import type { Binding } from "../../model/mapping.ts";
import type { Resource } from "../../model/model.ts";
import { hasAttribute } from "./regroup.ts";

/** What edition 1 calls the body of a request, and of a response, that is no object. */
export const REQUEST_BODY = "request_body";
const RESPONSE_BODY = "data";

/** What it calls the variants that the document gives no name. */
const POSITIONS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

/** What has become of an attribute that an object no longer has. */
export type Fate =
  /** It held what was configured, which `attribute` has now. */
  | { kind: "written"; attribute: Attribute }
  /** It held what was read of `attribute`. */
  | { kind: "read"; attribute: Attribute }
  /** It was a variant or an envelope, whose attributes are now those of the object itself. */
  | { kind: "lifted"; onlyRead: boolean };

/** An object of edition 2. The root may have an attribute for a whole body. */
export interface Holder {
  type: ObjectType;
  body?: Attribute;
  /** The properties that wrap the root in requests, and in responses, as {@link lettersOf} spells them. */
  envelopes?: { written: string[]; read: string[] };
}

/** What the name of a property and that of its attribute have in common. */
function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

function envelopesIn(binding: Binding | null | undefined): string[] {
  if (!binding || binding.attribute !== undefined || binding.path) return [];
  const { mapping } = binding;
  if (mapping.kind === "single") return envelopesIn({ mapping: mapping.items });
  if (mapping.kind !== "object") return [];
  const flattened = mapping.fields.filter((field) => field.attribute === undefined && !field.path);
  const wrappers = flattened.filter((field) => field.mapping.kind !== "const");
  return wrappers.flatMap((field) => [lettersOf(field.wire), ...envelopesIn(field)]);
}

/** The root object of `resource`. */
export function rootOf({ type, create, read }: Resource): Holder {
  const bodyName = create.map(({ body }) => body?.attribute).find((name) => name !== undefined);
  const responses = [...create, ...read].flatMap(({ responses }) => Object.values(responses));
  const envelopes = { written: create.flatMap(({ body }) => envelopesIn(body)), read: responses.flatMap(envelopesIn) };
  return { type, body: type.attributes.find(({ name }) => name === bodyName), envelopes };
}

/** Whether an object with the attributes `inner` wrapped the inputs of `type`. */
function wrappedInputs(type: ObjectType, inner: string[]): boolean {
  const inputs = type.attributes.filter((attribute) => isConfigurable(attribute) && !attribute.variant);
  const kept = inner.filter((name) => inputs.some((attribute) => attribute.name === name));
  return kept.length > inner.length / 2;
}

/** Whether one of `inner` is an attribute of `type` that only responses have, so that they filled its holder. */
function holdsOutput(type: ObjectType, inner: string[]): boolean {
  return type.attributes.some((attribute) => inner.includes(attribute.name) && !isConfigurable(attribute));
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
export function fateOf({ type, body, envelopes }: Holder, name: string, inner: string[]): Fate | undefined {
  if (hasAttribute(type, name)) return undefined;
  // The object has become a union, and `regroup.ts` moves this into its variant.
  if (type.attributes.some((attribute) => attribute.variant && hasAttribute(attribute.type, name))) return undefined;

  if (inner.length > 0 && envelopes?.written.includes(lettersOf(name))) return { kind: "lifted", onlyRead: false };
  if (inner.length > 0 && envelopes?.read.includes(lettersOf(name))) return { kind: "lifted", onlyRead: true };

  const twin = twinOf(type, name);
  // What was read is never lifted: a related object has a `name` too, and it is not ours.
  if (namesResponse(name)) return twin && { kind: "read", attribute: twin };
  if (name === RESPONSE_BODY) return body && { kind: "read", attribute: body };
  if (name === REQUEST_BODY && body) return { kind: "written", attribute: body };

  const variant = twin?.variant ? twin : variantAtPosition(type, name, inner);
  if (variant) return { kind: "written", attribute: variant };
  // The responses' type kept the name, and the requests' had to give way.
  if (twin && name === `${twin.name}_input`) return { kind: "written", attribute: twin };
  return wrappedInputs(type, inner) ? { kind: "lifted", onlyRead: holdsOutput(type, inner) } : undefined;
}
