/** The scalar type and the checks that a schema's keywords give. */
import type { Json, JsonObject } from "../../base/json.ts";
import { isNumeric } from "../../base/number.ts";
import { compilePattern } from "../../base/pattern.ts";
import type { Rules, ScalarType } from "../../model/attribute.ts";
import type { Context } from "../context.ts";
import { coerce } from "./defaults.ts";
import { isScalarTree, type Tree } from "./tree.ts";

const UNREADABLE_PATTERN = "The pattern is not a regular expression, so it is not checked.";

const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"] as const;

type Count = `${"min" | "max"}${"Length" | "Items" | "Properties"}`;

const COUNTS: Partial<Record<Tree["kind"], Count[]>> = {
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

/** The limits on a length, or on a number of items or properties. */
function countRules({ kind, members }: Tree, keywords: JsonObject): Rules {
  // Validation counts attributes, and each of these stands for any number of properties.
  if (members.some(({ role, match, flattened }) => role === "rest" || match || flattened)) return {};
  // A constant is sent, but has no attribute to count.
  const constants = members.filter((member) => member.tree.kind === "const" && !member.dropped).length;
  const rules: Rules = {};
  for (const name of COUNTS[kind] ?? []) {
    const count = keywords[name];
    if (typeof count === "number" && count >= 0) rules[name] = Math.max(0, count - constants);
  }
  return rules;
}

function boundRules({ kind }: Tree, keywords: JsonObject): Rules {
  if (kind !== "integer" && kind !== "number") return {};
  const rules: Rules = {};
  for (const name of BOUNDS) {
    const bound = keywords[name];
    if (isNumeric(bound)) rules[name] = bound;
  }
  return rules;
}

/** The values that a closed enum allows, as its attribute holds them. */
function choicesOf(context: Context, tree: Tree): Json[] {
  const listed = tree.node.keywords?.enum;
  if (!isScalarTree(tree) || !Array.isArray(listed)) return [];
  if (context.get(tree.node, "unknown-values") === "allow") return [];
  const choices = listed.flatMap((choice) => coerce(tree, choice) ?? []);
  const holdsBooleansAsText = tree.kind === "boolean" && scalarType(tree).kind === "string";
  return holdsBooleansAsText ? choices.map(String) : choices;
}

/** The checks on a value that goes into `tree`, if there are any. */
export function rulesOf(context: Context, tree: Tree): Rules | undefined {
  const { kind, node } = tree;
  const { keywords } = node;
  if (!keywords) return undefined;
  const rules: Rules = { ...countRules(tree, keywords), ...boundRules(tree, keywords) };
  if (kind === "array" && keywords.uniqueItems === true) rules.uniqueItems = true;
  if (kind === "string" && typeof keywords.pattern === "string") {
    if (compilePattern(keywords.pattern)) rules.pattern = keywords.pattern;
    else context.warn(context.keywordOrigin(node, "pattern"), UNREADABLE_PATTERN);
  }
  const choices = choicesOf(context, tree);
  if (choices.length > 0) rules.enum = choices;
  return Object.keys(rules).length > 0 ? rules : undefined;
}

/** The checks on a scalar that may be any of several. There are none if one of those allows every value. */
export function scalarRulesOf(context: Context, tree: Tree): Pick<ScalarType, "rules" | "otherRules"> {
  // Alternatives that all list their values have had their lists joined.
  if (!tree.alternatives || tree.node.keywords?.enum) return { rules: rulesOf(context, tree) };
  const all = tree.alternatives.map((alternative) => rulesOf(context, alternative));
  if (!all.every((rules) => rules !== undefined)) return {};
  const [rules, ...otherRules] = all;
  return { rules, otherRules };
}
