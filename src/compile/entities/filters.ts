/** Response filters: inputs of a data source that select among the items it fetched. */
import { attributeAt, nestedObject, type ObjectType } from "../../model/attribute.ts";
import type { Filter } from "../../model/model.ts";
import type { Context } from "../context.ts";
import { exposed } from "../schema/entity_root.ts";
import type { Member } from "../schema/tree.ts";
import { type ExpandedStep, outputsOf } from "../steps/expand.ts";

const SCALARS = ["string", "integer", "number", "boolean"];

/** The marked scalars among `members` and in the items of their lists, through objects. */
function marked(context: Context, members: Member[], path: string[]): Filter[] {
  const isFilter = ({ holder, tree }: Member): boolean =>
    SCALARS.includes(tree.kind) && context.get(holder, "response-filter") === true;
  return exposed(members).flatMap((member): Filter[] => {
    const { name, tree } = member;
    if (tree.kind === "object") return marked(context, tree.members, [...path, name]);
    if (tree.kind !== "array") return !path.length && isFilter(member) ? [{ name }] : [];
    return exposed(tree.items?.members ?? []).filter(isFilter).map((item) => ({
      name: item.name,
      list: [...path, name],
    }));
  });
}

/** The filters of a data source. Each gets an optional attribute in `root`. */
export function addFilters(context: Context, exchanges: ExpandedStep[], root: ObjectType): Filter[] | undefined {
  const all = marked(context, exchanges.flatMap(outputsOf).map(({ body }) => body), []);
  const filters = [...new Map(all.map((filter) => [JSON.stringify(filter), filter])).values()];
  for (const { name, list } of filters) {
    const existing = attributeAt(root, [name]);
    const items = list && attributeAt(root, list);
    const source = items && nestedObject(items.type)?.attributes.find((attribute) => attribute.name === name);
    context.trace?.note([name], { flag: "required", holds: false, text: "It is a response filter.", places: [] });
    if (existing) existing.optional = !existing.required;
    else if (source) root.attributes.push({ ...source, optional: true, computed: false });
  }
  return filters.length ? filters : undefined;
}
