/** Finds the key of a data source's object from its name. */
import type { ApiResponse } from "../../api/call.ts";
import { attributeAt, type ScalarType } from "../../model/attribute.ts";
import { CURES } from "../../model/cures.ts";
import type { DataSource, Lookup } from "../../model/model.ts";
import { member, type Value } from "../../model/value.ts";
import { asScalar } from "../compare/equivalence.ts";
import { scalarText } from "../state/identity.ts";
import type { StepRunner } from "../steps/runner.ts";

/** An error lists this many of the objects that share a name. */
const MAX_SHOWN = 5;

/** The look-up that `config` asks for, by setting its name and not the key. */
export function chosenLookup({ lookups = [] }: DataSource, config: Value): Lookup | undefined {
  return lookups.find(({ name, key }) => member(config, name) !== null && member(config, key) === null);
}

function itemsIn(runner: StepRunner, { step }: Lookup, response: ApiResponse): Value[] {
  let items: Value[] = [];
  runner.receive(step, response, {
    partial: false,
    pick(all) {
      items = all as Value[];
      return undefined;
    },
  });
  return items;
}

/** The keys of the items that have exactly the name `wanted`. A server may take a filter for a search, or ignore it. */
function keysOfMatches(source: DataSource, { name, key }: Lookup, items: Value[], wanted: Value): Value[] {
  const type = attributeAt(source.type, [key])!.type as ScalarType;
  const matches = items.filter((item) => member(item, name) === wanted);
  const keys = matches.map((item) => asScalar(type, member(item, key)) ?? null);
  // An item comes twice when the list shifts between two pages.
  return [...new Set(keys)];
}

/** The key of the one object that has the configured name. Throws when there are none or several, or may be. */
export async function lookUpKey(source: DataSource, lookup: Lookup, runner: StepRunner): Promise<Value> {
  const { name, key, step } = lookup;
  const wanted = member(runner.inputs.config ?? null, name);
  const response = await runner.query(step);
  const items = itemsIn(runner, lookup, response);
  const keys = keysOfMatches(source, lookup, items, wanted);

  const list = `${step.operation.method} ${step.operation.path}`;
  const having = `the ${name} ${JSON.stringify(wanted)}`;
  if (keys.length > 1) {
    const shown = keys.slice(0, MAX_SHOWN).map(scalarText).join(", ") + (keys.length > MAX_SHOWN ? ", …" : "");
    throw new Error(
      `${keys.length} objects have ${having}, where one is needed. Set ${key} instead, to one of ${shown}.`,
    );
  }
  if (response.doubt?.kind === "first page" || items.length === lookup.limit) {
    throw new Error(
      `${list} seems to have more pages, and the document does not say how to get them, so it is not known which objects have ` +
        `${having}. Give the operation an ${CURES.pagination}, or set ${key} instead.`,
    );
  }
  if (keys.length === 0) throw new Error(`No object that ${list} returns has ${having}. Names are compared exactly.`);
  if (keys[0] === null) throw new Error(`${list} returned the object that has ${having} without its ${key}.`);
  return keys[0];
}
