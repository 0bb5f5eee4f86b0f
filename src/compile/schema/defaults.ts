/** Which declared defaults can be planned. */
import type { Json } from "../../base/json.ts";
import { isNumeric, isWhole, type Numeric, parseNumber } from "../../base/number.ts";
import { isSetSchema, type Member, type Tree } from "./tree.ts";

function asString(value: Json): string | undefined {
  if (typeof value === "string") return value;
  if (isNumeric(value) || typeof value === "boolean") return JSON.stringify(value);
  return undefined;
}

function asNumber(value: Json): Numeric | undefined {
  const number = typeof value === "string" ? parseNumber(value) : value;
  return isNumeric(number) ? number : undefined;
}

function asInteger(value: Json): Numeric | undefined {
  const number = asNumber(value);
  return number !== undefined && isWhole(number) ? number : undefined;
}

function asBoolean(value: Json): boolean | undefined {
  if (value === true || value === "true") return true;
  if (value === false || value === "false") return false;
  return undefined;
}

function asArray({ items, node }: Tree, value: Json): Json[] | undefined {
  if (!Array.isArray(value) || !items) return undefined;
  const elements = value.map((element) => coerce(items, element));
  if (!elements.every((element) => element !== undefined)) return undefined;
  if (!isSetSchema(node)) return elements;
  const distinct = new Map(elements.map((element) => [JSON.stringify(element), element]));
  return [...distinct.values()];
}

/**
 * `value` as the type of `tree`, allowing for the quotes that authors add or forget: `"7"` is 7 for an integer. Gives
 * `undefined` for a value that cannot be of that type, and for any object.
 */
export function coerce(tree: Tree, value: Json): Json | undefined {
  switch (tree.kind) {
    case "string":
      return asString(value);
    case "integer":
      return asInteger(value);
    case "number":
      return asNumber(value);
    case "boolean":
      return asBoolean(value);
    case "array":
      return asArray(tree, value);
    default:
      return undefined;
  }
}

/** The default of `member`: a scalar, a list of scalars, an empty list, or null for an object. */
export function plannedDefault({ holder, tree }: Member): Json | undefined {
  const value = holder.keywords?.default;
  if (value === undefined) return undefined;
  if (value === null) return tree.kind === "object" ? null : undefined;
  return coerce(tree, value);
}
