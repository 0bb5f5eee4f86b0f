/** The scalar type and the checks that a schema's keywords give. */
import { isNumeric } from "../../base/number.ts";
import { compilePattern } from "../../base/pattern.ts";
import type { Rules, ScalarType } from "../../model/attribute.ts";
import type { Context } from "../context.ts";
import { typed } from "./defaults.ts";
import type { Tree } from "./tree.ts";

const UNREADABLE_PATTERN = "The pattern is not a regular expression, so it is not checked.";

const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"] as const;

const COUNTS: Partial<
  Record<Tree["kind"], readonly (keyof Rules & `${"min" | "max"}${"Length" | "Items" | "Properties"}`)[]>
> = {
  string: ["minLength", "maxLength"],
  array: ["minItems", "maxItems"],
  map: ["minProperties", "maxProperties"],
  object: ["minProperties", "maxProperties"],
};

const STRING_FORMATS = new Map<unknown, ScalarType["format"]>([
  ["date", "date"],
  ["date-time", "date-time"],
  ["binary", "base64"],
  ["ipv4", "address"],
  ["ipv6", "address"],
  ["ip", "address"],
  ["cidr", "address"],
]);

/** The Terraform type of a scalar tree, without its rules. */
export function scalarType({ kind, node }: Tree): ScalarType {
  const { format, contentMediaType } = node.keywords ?? {};
  // An enum without a type is a string, whatever it lists; the wire keeps the listed type.
  if (kind === "boolean") return { kind: node.implied && node.keywords?.enum ? "string" : "bool" };
  if (kind === "number") return { kind: "number" };
  if (kind === "integer") return { kind: "number", format: format === "int32" ? "int32" : "integer" };
  if (kind === "json" || contentMediaType === "application/json") return { kind: "string", format: "json" };
  return { kind: "string", format: STRING_FORMATS.get(format) };
}

/** The checks on a value that goes into `tree`, if there are any. */
export function rulesOf(context: Context, tree: Tree): Rules | undefined {
  const { kind, node, members } = tree;
  const { keywords } = node;
  if (!keywords) return undefined;
  const rules: Rules = {};
  // Attributes are what gets counted. A constant is sent without one, and these stand for any number of properties.
  const isCountable = !members.some(({ role, match, flattened }) => role === "rest" || match || flattened);
  const constants = members.filter((member) => member.tree.kind === "const" && !member.dropped).length;
  for (const name of isCountable ? COUNTS[kind] ?? [] : []) {
    const count = keywords[name];
    if (typeof count === "number" && count >= 0) rules[name] = Math.max(0, count - constants);
  }
  for (const name of kind === "integer" || kind === "number" ? BOUNDS : []) {
    const bound = keywords[name];
    if (isNumeric(bound)) rules[name] = bound;
  }
  if (kind === "array" && keywords.uniqueItems === true) rules.uniqueItems = true;
  if (kind === "string" && typeof keywords.pattern === "string") {
    if (compilePattern(keywords.pattern)) rules.pattern = keywords.pattern;
    else context.warn(context.keywordOrigin(node, "pattern"), UNREADABLE_PATTERN);
  }
  const isScalar = ["string", "integer", "number", "boolean"].includes(kind);
  if (isScalar && Array.isArray(keywords.enum) && context.get(node, "unknown-values") !== "allow") {
    const choices = keywords.enum.flatMap((choice) => typed(tree, choice) ?? [])
      .map((choice) => typeof choice === "boolean" && scalarType(tree).kind === "string" ? String(choice) : choice);
    if (choices.length) rules.enum = choices;
  }
  return Object.keys(rules).length ? rules : undefined;
}
