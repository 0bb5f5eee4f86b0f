/** What the schema of an update's field allows as a way to clear it. */
import { compareNumbers, isNumeric } from "../../base/number.ts";
import { matchesPattern } from "../../base/pattern.ts";
import type { Field, Writing } from "../../model/mapping.ts";
import type { Context, Holder } from "../context.ts";
import type { SchemaNode } from "../graph.ts";
import type { Member } from "../schema/tree.ts";

/** The formats that say how to show or encode a string. Every other one, such as `uuid`, has no empty value. */
const FORMATS_OF_ANY_TEXT = ["password", "byte", "binary", "string", "text", "textarea", "html", "markdown", "regex"];

function isPositive(bound: unknown): boolean {
  return isNumeric(bound) && compareNumbers(bound, 0) > 0;
}

function refusesEmptyString({ keywords = {} }: SchemaNode): boolean {
  const { enum: choices, format, minLength, pattern } = keywords;
  if (Array.isArray(choices)) return !choices.includes("");
  if (isPositive(minLength)) return true;
  if (typeof pattern === "string" && !matchesPattern(pattern, "")) return true;
  return typeof format === "string" && !FORMATS_OF_ANY_TEXT.includes(format);
}

function refusesEmpty({ tree: { kind, node, alternatives } }: Member): boolean {
  if (kind === "string" && alternatives) return alternatives.every((one) => refusesEmptyString(one.node));
  if (kind === "string" || node.type === "string") return refusesEmptyString(node);
  // The required properties of a typed object are cleared one by one. Those of free-form JSON have no types to go by.
  if (kind === "json" && node.required?.length) return true;
  return isPositive(node.keywords?.minItems) || isPositive(node.keywords?.minProperties);
}

/** What `x-specform-merges` says on a property or an operation. */
export function writingOf(context: Context, holder: Holder): Writing | undefined {
  const merges = context.get(holder, "merges");
  if (merges === undefined) return undefined;
  return merges ? "merge" : "replace";
}

/** The flags by which an update decides what to send for `member` once it is removed. */
export function clearingFlags(context: Context, member: Member): Pick<Field, "writing" | "nonEmpty" | "typed"> {
  const { kind, node } = member.tree;
  return {
    writing: writingOf(context, member.holder),
    nonEmpty: refusesEmpty(member) || undefined,
    typed: kind === "json" && (node.type !== undefined || node.variants !== undefined) || undefined,
  };
}
