/**
 * What the mock takes from the model's mappings: where a habit applies, where a jq program hides the form of the wire,
 * and whether a body is a list. They never decide what is valid.
 */
import type { Pointer } from "../../model/habits.ts";
import type { Binding, Field, Mapping, Writing } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { itemsMappingOf } from "../../model/step.ts";

/** The mappings of one place on the wire. There may be none, or several. */
export type Hints = Mapping[];

/** `mapping`, and the variants that it may be. */
function formsOf(mapping: Mapping): Mapping[] {
  return mapping.kind === "union" ? [mapping, ...mapping.variants.flatMap((one) => formsOf(one.mapping))] : [mapping];
}

/** The mappings of whole bodies. */
export function hintsOf(bindings: (Binding | null | undefined)[]): Hints {
  return bindings.flatMap((binding) => binding ? formsOf(binding.mapping) : []);
}

/** The fields that are the property `name`. */
export function fieldsIn(hints: Hints, name: string): Field[] {
  return hints.flatMap((one) => one.kind === "object" ? one.fields.filter(({ wire }) => wire === name) : []);
}

/** The mappings of a property, or with a number those of an array's items. */
export function hintsIn(hints: Hints, key: string | number): Hints {
  const items = hints.flatMap((one) => "items" in one ? formsOf(one.items) : []);
  return typeof key === "number" ? items : [...hintsOf(fieldsIn(hints, key)), ...items];
}

/** Whether the server merges the property `name` or replaces it, where the document says. */
export function writingOf(hints: Hints, name: string): Writing | undefined {
  return fieldsIn(hints, name).find(({ writing }) => writing)?.writing;
}

/** What `step`, as an update, does with a value that its body does not mention. A mask is applied afterwards. */
export function modeOf({ operation, onlyChanged, mask }: Step): Writing {
  return mask !== undefined || operation.method === "PUT" && !onlyChanged ? "replace" : "merge";
}

/** Whether a jq program stands between the document's schema and the wire. */
export function isTransformed(hints: Hints): boolean {
  return hints.some(({ jq }) => jq !== undefined);
}

/** Whether what is sent is kept as it came: a program made it, or users write it as JSON text, with any properties. */
export function isKeptAsSent(hints: Hints): boolean {
  return isTransformed(hints) || hints.some(({ kind }) => kind === "json");
}

/** Whether the place only refers to another object. */
export function isReference(hints: Hints): boolean {
  return hints.some((one) => one.kind === "object" && one.reference);
}

/** Whether one of `bindings` has the entity as one item of an array. */
export function isListed(bindings: (Binding | null | undefined)[]): boolean {
  return bindings.some((binding) => binding && itemsMappingOf(binding));
}

/** Whether a response of `step` has the entity as one item of an array. */
export function listsEntities(step: Step): boolean {
  return isListed(Object.values(step.responses));
}

/** The mapping of the property at `pointer`, if one is declared. */
export function mappingAt(mapping: Mapping | undefined, [name, ...rest]: Pointer): Mapping | undefined {
  if (name === undefined) return mapping;
  if (mapping?.kind !== "object") return undefined;
  return mappingAt(mapping.fields.find(({ wire }) => wire === name)?.mapping, rest);
}

/** A place on the wire, and the attribute that the model ties to it. */
export interface Bound {
  pointer: Pointer;
  /** Its names from the root, joined by dots. */
  attribute: string;
}

/** Each place in `binding` that has an attribute, outside collections. A list of the entity adds nothing to a pointer. */
export function* boundPlaces(binding: Binding, pointer: Pointer = [], holder: string[] = []): Generator<Bound> {
  const { mapping, attribute, path, aliases = [] }: Binding & Partial<Field> = binding;
  const names = path ?? (attribute === undefined ? holder : [...holder, attribute]);
  if (names !== holder) yield* [names, ...aliases].map((one) => ({ pointer, attribute: one.join(".") }));
  if (mapping.kind === "single") yield* boundPlaces({ mapping: mapping.items }, pointer, names);
  if (mapping.kind === "union") { for (const one of mapping.variants) yield* boundPlaces(one, pointer, names); }
  if (mapping.kind !== "object") return;
  for (const field of mapping.fields) yield* boundPlaces(field, [...pointer, field.wire], names);
}
