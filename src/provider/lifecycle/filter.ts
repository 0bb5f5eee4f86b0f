/** The response filters of a data source: configured values that select among fetched items. Pure. */
import { own } from "../../base/json.ts";
import { attributeAt, isScalar } from "../../model/attribute.ts";
import type { DataSource, Filter } from "../../model/model.ts";
import { member, memberAt, type Value, withMember } from "../../model/value.ts";
import { areEquivalent, asScalar } from "../compare/equivalence.ts";
import type { DecodeOptions } from "../mapping/response.ts";
import type { ObservedObject } from "../observed.ts";

/** How to read the responses of `source` under `config`. Both throw unless exactly one entity remains. */
export function filtering(source: DataSource, config: Value): Pick<DecodeOptions, "pick" | "refine"> {
  const filters = (source.filters ?? []).filter(({ name }) => member(config, name) !== null);
  const ofEntity = filters.filter(({ list }) => !list);
  const passes = (item: Value, { name }: Filter): boolean => {
    const type = attributeAt(source.type, [name])?.type;
    if (!type || !isScalar(type)) return false;
    return areEquivalent(type, asScalar(type, member(item, name)) ?? null, member(config, name));
  };
  const criteria = ofEntity.length ? ` the configured ${ofEntity.map(({ name }) => name).join(" and ")}` : "";

  const pick = (items: ObservedObject[]): ObservedObject => {
    // A property that this response does not declare belongs to another step.
    const matches = items.filter((item) =>
      ofEntity.every((filter) => own(item, filter.name) === undefined || passes(item as Value, filter))
    );
    if (matches.length === 1) return matches[0];
    throw new Error(
      matches.length
        ? `${matches.length} objects match${criteria}, where one is needed. Narrow the search.`
        : `No object matches${criteria}.`,
    );
  };
  const shrink = (observed: Value, filter: Filter): Value => {
    const items = filter.list && memberAt(observed, filter.list);
    if (!filter.list || !Array.isArray(items)) return observed;
    return withMember(observed, filter.list, items.filter((item) => passes(item, filter)));
  };
  return { pick, refine: (observed) => filters.reduce(shrink, pick([observed]) as Value) as ObservedObject };
}
