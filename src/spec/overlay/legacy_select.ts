/** What the parts of a legacy JSONPath select. `legacy_path.ts` builds them from text. */
import { isJsonObject, type Json } from "../../base/json.ts";
import { compareNumbers, isNumeric } from "../../base/number.ts";
import { valueAt } from "../../base/pointer.ts";
import { isContainer } from "../rewrite.ts";

/** A value, and the keys that lead to it. */
export interface Node {
  value: Json;
  keys: string[];
}

/** What holds throughout one evaluation of a path. */
export interface Scope {
  root: Json;
  /** What a filter on an object tests. On an array it always tests the items. */
  objectFilterTests: "object" | "members";
}

/** One part of a path, such as `.name` or `[0]`: from a node to those that it selects there. */
export type Selector = (node: Node, scope: Scope) => Node[];

/** The expression of a filter. */
export type Condition = (value: Json, scope: Scope) => boolean;

/** An operator that compares two values. */
export type Comparator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** What `selectors` select from `value`, each going on from the nodes of the one before. */
export function select(selectors: Selector[], value: Json, scope: Scope): Node[] {
  let nodes: Node[] = [{ value, keys: [] }];
  for (const selector of selectors) nodes = nodes.flatMap((node) => selector(node, scope));
  return nodes;
}

/** `*` */
export function children({ value, keys }: Node): Node[] {
  if (!isContainer(value)) return [];
  return Object.entries(value).map(([key, member]) => ({ value: member, keys: [...keys, key] }));
}

/** `..`, which includes the node itself. */
export function descendants(node: Node): Node[] {
  return [node, ...children(node).flatMap(descendants)];
}

/** `.name` or `['name']`. A number without leading zeros also names an item of an array. */
export function byName(name: string): Selector {
  const isIndex = /^(?:0|[1-9]\d*)$/.test(name);
  return ({ value, keys }) => {
    if (!isJsonObject(value) && !isIndex) return [];
    const member = valueAt(value, [name]);
    return member === undefined ? [] : [{ value: member, keys: [...keys, name] }];
  };
}

/** `[2]`, or `[-1]` for the last. */
export function byIndex(index: number): Selector {
  return (node, scope) => {
    const position = index < 0 ? children(node).length + index : index;
    return byName(String(position))(node, scope);
  };
}

/** The same bound of a slice, in the reversed array. */
function mirrored(bound: number | undefined): number | undefined {
  return bound === undefined ? undefined : -bound - 1;
}

/** `[start:end:step]`. Throws a `SyntaxError` for a step of 0. */
export function bySlice(start: number | undefined, end: number | undefined, step = 1): Selector {
  if (step === 0) throw new SyntaxError("the step of a slice may not be 0");
  return (node) => {
    if (!Array.isArray(node.value)) return [];
    const items = children(node);
    const range = step > 0 ? items.slice(start, end) : items.reverse().slice(mirrored(start), mirrored(end));
    return range.filter((_, index) => index % step === 0);
  };
}

/** `[?(condition)]` */
export function byFilter(condition: Condition): Selector {
  return (node, scope) => {
    const testsChildren = Array.isArray(node.value) || scope.objectFilterTests === "members";
    const tested = testsChildren ? children(node) : [node];
    return tested.filter(({ value }) => condition(value, scope));
  };
}

/** Whether `a comparator b` holds. Only numbers have an order; other values are equal or not. */
export function holds(a: Json, comparator: Comparator, b: Json): boolean {
  const order = isNumeric(a) && isNumeric(b) ? compareNumbers(a, b) : undefined;
  const isEqual = order === undefined ? a === b : order === 0;
  const isLess = order !== undefined && order < 0;
  const isGreater = order !== undefined && order > 0;
  switch (comparator) {
    case "==":
      return isEqual;
    case "!=":
      return !isEqual;
    case "<":
      return isLess;
    case "<=":
      return isLess || isEqual;
    case ">":
      return isGreater;
    case ">=":
      return isGreater || isEqual;
  }
}
