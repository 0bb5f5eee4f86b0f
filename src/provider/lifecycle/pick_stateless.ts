/** Chooses among the items of a list for an action or an ephemeral resource, which have no keys. Pure. */
import { isScalar } from "../../model/attribute.ts";
import { CURES } from "../../model/cures.ts";
import { isOwnIdentifier, namesAnObject } from "../../model/identifier.ts";
import type { Step } from "../../model/model.ts";
import { member } from "../../model/value.ts";
import type { ObservedObject } from "../observed.ts";
import type { WorkingState } from "../steps/working_state.ts";
import { hasOurValue, valueIn } from "./same_key.ts";

/** The one of `items` that agrees with what `working` knows. Throws when there is none, or several. */
export function pickStateless(step: Step, working: WorkingState, items: ObservedObject[]): ObservedObject | undefined {
  const { method, path } = step.operation;
  // A write is answered with what it wrote, if with anything.
  if (method !== "GET" && items.length <= 1) return items.at(0);

  const { entity: { type }, state, privateState } = working;
  // A path may have the slug of a parent where its items have the id, and the server has applied it anyway.
  const inPath = step.parameters.filter((one) => one.in === "path").map((one) => one.path?.[0] ?? one.attribute);
  const comparable = type.attributes.filter(({ name, secret, type: inner }) => {
    if (secret || !isScalar(inner) || member(state, name) === null) return false;
    if (items.length === 1 && inPath.includes(name)) return false;
    return items.some((item) => valueIn(type, item, [name]) !== null);
  }).map(({ name }) => name);
  const having = (names: string[], among: ObservedObject[]): ObservedObject[] =>
    among.filter((item) => names.every((name) => hasOurValue({ type, state, privateState }, item, [name])));

  const identifiers = comparable.filter(isOwnIdentifier);
  const named = having(identifiers.length > 0 ? identifiers : comparable.filter(namesAnObject), items);
  // Other values, such as a lifetime, may differ in the right item, so they only decide among several.
  const matches = named.length > 1 ? having(comparable, named) : named;
  if (matches.length === 1) return matches[0];
  throw new Error(
    `${method} ${path} returned ${items.length} items, of which ${matches.length} agree with the configuration, ` +
      `where one is needed. Set a value that tells it from the others, or select it with ${CURES.transformFromApi}.`,
  );
}
