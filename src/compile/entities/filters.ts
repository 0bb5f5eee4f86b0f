/** Response filters: inputs of a data source that select among the items it fetched. */
import { type Attribute, attributeAt, nestedObject, type ObjectType } from "../../model/attribute.ts";
import type { Filter } from "../../model/model.ts";
import type { Context } from "../context.ts";
import { attributeMembers, isScalarTree, type Member } from "../schema/tree.ts";
import { type ExpandedStep, returnedMembers } from "../steps/expand.ts";
import { uniqueBy } from "../unique.ts";

function isFilter(context: Context, { holder, tree }: Member): boolean {
  return isScalarTree(tree) && context.get(holder, "response-filter") === true;
}

/** The filters that `member` is or holds: a marked scalar at the root, or in the items of a list at any depth. */
function filtersIn(context: Context, member: Member, parents: string[]): Filter[] {
  const { name, tree } = member;
  const path = [...parents, name];
  if (tree.kind === "object") return attributeMembers(tree.members).flatMap((inner) => filtersIn(context, inner, path));
  if (tree.kind === "array") {
    const properties = attributeMembers(tree.items?.members ?? []);
    return properties.filter((property) => isFilter(context, property)).map(({ name }) => ({ name, list: path }));
  }
  return parents.length === 0 && isFilter(context, member) ? [{ name }] : [];
}

/** The attribute of the list's items that `filter` compares. */
function itemAttribute(root: ObjectType, { name, list }: Filter): Attribute | undefined {
  const items = list && attributeAt(root, list);
  if (!items) return undefined;
  return nestedObject(items.type)?.attributes.find((attribute) => attribute.name === name);
}

function makeSettable(root: ObjectType, filter: Filter): void {
  const existing = attributeAt(root, [filter.name]);
  if (existing) {
    existing.optional = !existing.required;
    return;
  }
  const compared = itemAttribute(root, filter);
  if (compared) root.attributes.push({ ...compared, optional: true, computed: false });
}

/** The filters of a data source. Each gets an optional attribute in `root`. */
export function addFilters(context: Context, steps: ExpandedStep[], root: ObjectType): Filter[] | undefined {
  const found = returnedMembers(steps).flatMap((member) => filtersIn(context, member, []));
  const filters = uniqueBy(found, ({ name, list = [] }) => [...list, name].join("."));
  for (const filter of filters) {
    makeSettable(root, filter);
    context.trace?.note([filter.name], {
      flag: "required",
      holds: false,
      text: "It is a response filter.",
      places: [],
    });
  }
  return filters.length > 0 ? filters : undefined;
}
