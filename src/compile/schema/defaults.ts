/** Which declared defaults can be planned. */
import type { Json } from "../../base/json.ts";
import { isNumeric, isWhole, parseNumber } from "../../base/number.ts";
import type { Member, Tree } from "./tree.ts";

/** `value` as the type of `tree`, allowing for the quotes that authors add or forget; `undefined` if it is not. */
export function typed(tree: Tree, value: Json): Json | undefined {
  switch (tree.kind) {
    case "string":
      if (typeof value === "string") return value;
      return isNumeric(value) || typeof value === "boolean" ? JSON.stringify(value) : undefined;
    case "integer":
    case "number": {
      const number = typeof value === "string" ? parseNumber(value) : value;
      return isNumeric(number) && (tree.kind === "number" || isWhole(number)) ? number : undefined;
    }
    case "boolean":
      return value === true || value === "true" ? true : value === false || value === "false" ? false : undefined;
    case "array": {
      const { items } = tree;
      if (!Array.isArray(value) || !items) return undefined;
      const list = value.map((item) => typed(items, item));
      if (list.includes(undefined)) return undefined;
      const isSet = tree.node.keywords?.format === "set";
      return (isSet ? [...new Map(list.map((item) => [JSON.stringify(item), item])).values()] : list) as Json[];
    }
    default:
      return undefined;
  }
}

/** The default of `member`: a scalar, a list of scalars, an empty list, or null for an object. */
export function plannedDefault({ holder, tree }: Member): Json | undefined {
  const value = holder.keywords?.default;
  if (value === undefined) return undefined;
  return value === null ? (tree.kind === "object" ? null : undefined) : typed(tree, value);
}
