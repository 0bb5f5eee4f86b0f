/** The response filters of a data source: configured values that select among fetched items. Pure. */
import { own } from "../../base/json.ts";
import { attributeAt, isScalar } from "../../model/attribute.ts";
import type { DataSource, Filter } from "../../model/model.ts";
import { member, memberAt, type Value, withMember } from "../../model/value.ts";
import { areEquivalent, asScalar } from "../compare/equivalence.ts";
import type { DecodeOptions } from "../mapping/response.ts";
import type { ObservedObject } from "../observed.ts";

/** A filter that is configured. */
interface ActiveFilter extends Filter {
  passes(item: Value): boolean;
}

function activeFilters(source: DataSource, config: Value): ActiveFilter[] {
  return (source.filters ?? []).filter(({ name }) => member(config, name) !== null).map((filter) => ({
    ...filter,
    passes(item: Value): boolean {
      const type = attributeAt(source.type, [filter.name])?.type;
      if (!type || !isScalar(type)) return false;
      return areEquivalent(type, asScalar(type, member(item, filter.name)) ?? null, member(config, filter.name));
    },
  }));
}

/** The one item that passes `filters`. Throws when there are none or several. */
function onlyMatch(items: ObservedObject[], filters: ActiveFilter[]): ObservedObject {
  // A property that this response does not declare belongs to another step.
  const matches = items.filter((item) =>
    filters.every(({ name, passes }) => own(item, name) === undefined || passes(item as Value))
  );
  if (matches.length === 1) return matches[0];
  const criteria = filters.length > 0 ? ` the configured ${filters.map(({ name }) => name).join(" and ")}` : "";
  if (matches.length === 0) throw new Error(`No object matches${criteria}.`);
  throw new Error(`${matches.length} objects match${criteria}, where one is needed. Narrow the search.`);
}

/** `entity` with only the passing items in the list that `filter` is about. */
function withListFiltered(entity: Value, { list, passes }: ActiveFilter): Value {
  if (!list) return entity;
  const items = memberAt(entity, list);
  return Array.isArray(items) ? withMember(entity, list, items.filter(passes)) : entity;
}

/** How to read the responses of `source` under `config`. Both members throw unless exactly one entity remains. */
export function filtering(source: DataSource, config: Value): Pick<DecodeOptions, "pick" | "refine"> {
  const filters = activeFilters(source, config);
  const onEntity = filters.filter(({ list }) => !list);
  return {
    pick: (items) => onlyMatch(items, onEntity),
    refine(observed: ObservedObject): ObservedObject {
      const entity = onlyMatch([observed], onEntity) as Value;
      return filters.reduce(withListFiltered, entity) as ObservedObject;
    },
  };
}
