/** What the mock needs to know of a step's mappings, at any depth. */
import type { Pointer } from "../../model/habits.ts";
import type { Binding, Mapping } from "../../model/mapping.ts";
import type { Step } from "../../model/model.ts";
import { type Route, stepsOf } from "./routes.ts";

/** The attribute that a mapping is for, such as `.rules[].port`. It is the same in requests and in responses. */
export type WirePath = string;

/** The place of the entity itself. */
export const ROOT: WirePath = "";

/** The place of `binding` within the object at `holder`. */
export function placeOf({ attribute }: Binding, holder: WirePath): WirePath {
  return attribute === undefined ? holder : `${holder}.${attribute}`;
}

/** The place of the elements of the array or map at `collection`. */
export function placeOfItems(collection: WirePath): WirePath {
  return `${collection}[]`;
}

/** `mapping`, and every mapping inside it. */
function* walk(mapping: Mapping, place: WirePath): Generator<[Mapping, WirePath]> {
  yield [mapping, place];
  switch (mapping.kind) {
    case "single":
      yield* walk(mapping.items, place);
      break;
    case "array":
    case "map":
      yield* walk(mapping.items, placeOfItems(place));
      break;
    case "object":
      yield* walkAll([...mapping.fields, mapping.rest], place);
      break;
    case "union":
      yield* walkAll(mapping.variants, place);
      break;
  }
}

function* walkAll(bindings: (Binding | null | undefined)[], holder: WirePath): Generator<[Mapping, WirePath]> {
  for (const binding of bindings) {
    if (binding) yield* walk(binding.mapping, placeOf(binding, holder));
  }
}

/** Whether a response of `step` has the entity as one item of an array. */
export function listsEntities(step: Step): boolean {
  return walkAll(Object.values(step.responses), ROOT).some(([mapping]) => mapping.kind === "single");
}

/** Whether the body of `step` has an object that only refers to another. */
export function holdsReferences({ body }: Step): boolean {
  return walkAll([body], ROOT).some(([mapping]) => mapping.kind === "object" && mapping.reference);
}

/** The mapping of the property at `pointer`, if one is declared. */
export function mappingAt(mapping: Mapping | undefined, [name, ...rest]: Pointer): Mapping | undefined {
  if (name === undefined) return mapping;
  if (mapping?.kind !== "object") return undefined;
  return mappingAt(mapping.fields.find(({ wire }) => wire === name)?.mapping, rest);
}

/**
 * jq programs by place. A program cannot be run backwards, but a resource that transforms a value in its requests
 * usually transforms it back in its responses. So the mock undoes the program of one direction with that of the other.
 */
export type Programs = ReadonlyMap<WirePath, string>;

/** The programs in the requests, or in the responses, of the route's resource. Other entities have none. */
export function programsOf({ resource }: Pick<Route, "resource">, direction: "requests" | "responses"): Programs {
  const steps = resource ? stepsOf(resource) : [];
  const bindings = steps.flatMap((step) => direction === "requests" ? [step.body] : Object.values(step.responses));
  const programs = new Map<WirePath, string>();
  for (const [{ jq }, place] of walkAll(bindings, ROOT)) {
    if (jq !== undefined) programs.set(place, jq);
  }
  return programs;
}
