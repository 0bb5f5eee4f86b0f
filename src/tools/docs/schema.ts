/** A schema as Markdown, in the form of tfplugindocs. */
import { canonicalJson, own } from "../../base/json.ts";
import { numberText } from "../../base/number.ts";
import {
  type Attribute,
  isCollection,
  isConfigurable,
  isScalar,
  nestedObject,
  type ObjectType,
  type Relation,
  type Rules,
  type Type,
} from "../../model/attribute.ts";
import { code, inline } from "./markdown.ts";

const NAMES = {
  string: "String",
  number: "Number",
  bool: "Boolean",
  list: "List",
  set: "Set",
  map: "Map",
  object: "Object",
};

const FORMATS: Record<string, string> = {
  "json": "Holds JSON, as `jsonencode` writes it.",
  "date": "A date, as `YYYY-MM-DD`.",
  "date-time": "A time in RFC 3339 form.",
  "base64": "Encoded in base64.",
};

const BOUNDS = {
  minimum: "Minimum",
  exclusiveMinimum: "Greater than",
  maximum: "Maximum",
  exclusiveMaximum: "Less than",
  multipleOf: "Multiple of",
  minLength: "Minimum length",
  maxLength: "Maximum length",
  minItems: "Minimum items",
  maxItems: "Maximum items",
  minProperties: "Minimum entries",
  maxProperties: "Maximum entries",
} as const satisfies Partial<Record<keyof Rules, string>>;

const RELATIONS = { conflicts: "Conflicts with", xor: "Set either this or", requires: "Needs" };

/** A type as in `List of String`. */
export function typeName(type: Type): string {
  return NAMES[type.kind] + (isCollection(type) ? ` of ${typeName(type.element)}` : "");
}

function innermost(type: Type): Type {
  return isCollection(type) ? innermost(type.element) : type;
}

const WRITE_ONLY_LINK =
  "[Write-only](https://developer.hashicorp.com/terraform/language/resources/ephemeral#write-only-arguments)";

/** The groups of a schema, in their order. */
const GROUPS = ["Required", "Optional", "Read-Only"] as const;

type Group = typeof GROUPS[number];

function attributeTypeName(type: Type): string {
  if (type.kind === "object") return "Attributes";
  if (nestedObject(type)) return `Attributes ${NAMES[type.kind]}`;
  return typeName(type);
}

/** What stands in parentheses after the name, as in `String, Sensitive`. */
function label({ type, sensitive, deprecated, writeOnly }: Attribute): string {
  const words = [attributeTypeName(type)];
  if (sensitive) words.push("Sensitive");
  if (deprecated) words.push("Deprecated");
  if (writeOnly) words.push(WRITE_ONLY_LINK);
  return words.join(", ");
}

/** The checks on a configured value, other than its enum. */
function ruleSentences(rules: Rules): string[] {
  const sentences: string[] = [];
  for (const [rule, words] of Object.entries(BOUNDS)) {
    const bound = rules[rule as keyof typeof BOUNDS];
    if (bound !== undefined) sentences.push(`${words}: ${numberText(bound)}.`);
  }
  if (rules.pattern) sentences.push(`Must match ${code(rules.pattern)}.`);
  if (rules.uniqueItems) sentences.push("Items must be unique.");
  return sentences;
}

/** What the values of `type` look like. Responses are not held to rules, so a read-only attribute shows none. */
function valueSentences(type: Type, group: Group): string[] {
  // A value may pass other rules in place of these, so they are no must.
  const hasAlternatives = isScalar(type) && type.otherRules !== undefined;
  const { rules = {} } = hasAlternatives ? {} : type;
  const isSettable = group !== "Read-Only";
  const sentences: string[] = [];
  const format = isScalar(type) ? own(FORMATS, type.format ?? "") : undefined;
  if (format) sentences.push(format);
  if (rules.enum?.length) {
    const values = rules.enum.map((value) => code(canonicalJson(value))).join(", ");
    sentences.push(`${isSettable ? "Allowed" : "Known"} values: ${values}.`);
  }
  if (isSettable) sentences.push(...ruleSentences(rules));
  const ofItems = isCollection(type) ? valueSentences(type.element, group) : [];
  if (ofItems.length > 0) sentences.push("Each item:", ...ofItems);
  return sentences;
}

/** `text` on one line, with a full stop unless it ends in a mark. */
function sentence(text = ""): string {
  return inline(text).replace(/[^.!?:]$/u, "$&.");
}

/** The attributes that a relation of `attribute` names, other than itself. */
function relatedNames(attribute: Attribute, { paths }: Relation): string[] {
  const names = paths.map((path) => path.filter((name) => name !== "..").join("."));
  return names.filter((name) => name !== attribute.name);
}

/** What someone who configures `attribute` needs to know. */
function usageSentences(attribute: Attribute, variable: string | undefined): string[] {
  const sentences: string[] = [];
  if (attribute.default !== undefined && !attribute.sensitive) {
    sentences.push(`Default: ${code(canonicalJson(attribute.default))}.`);
  }
  if (attribute.global) sentences.push(`Defaults to the provider's ${code(attribute.global)}.`);
  if (attribute.notNull) sentences.push("Must be set when its parent is.");
  if (attribute.variant) sentences.push("An alternative: set only one.");
  for (const relation of attribute.relations ?? []) {
    const names = relatedNames(attribute, relation);
    if (names.length > 0) sentences.push(`${RELATIONS[relation.kind]} ${names.map(code).join(", ")}.`);
  }
  if (attribute.forceNew) sentences.push("Changing it replaces the resource.");
  if (attribute.chosenAtCreate) sentences.push("Choosing it in place of another replaces the resource.");
  const form = attribute.type.kind === "map" ? ", as a JSON object" : "";
  if (variable) sentences.push(`Environment variable: ${code(variable)}${form}.`);
  return sentences;
}

function listItem(attribute: Attribute, group: Group, variable: string | undefined): string {
  const parts = [`- ${code(attribute.name)} (${label(attribute)})`];
  const description = sentence(attribute.description);
  if (description) parts.push(description);
  if (attribute.deprecated) parts.push(`**Deprecated:** ${sentence(attribute.deprecated)}`);
  parts.push(...valueSentences(attribute.type, group));
  if (group !== "Read-Only") parts.push(...usageSentences(attribute, variable));
  return parts.join(" ");
}

/** How a schema is shown. */
export interface SchemaOptions {
  /** For each root attribute, the environment variable that stands in for it. */
  environment?: Record<string, string>;
  /** The heading's line. Default: `## Schema`. */
  heading?: string;
}

/** One object of a schema. */
interface Section {
  type: ObjectType;
  path: string[];
  /** The group of the attribute that holds it. The root has none. */
  parentGroup?: Group;
  environment?: Record<string, string>;
  groupTitle(group: Group): string;
}

function groupOf(attribute: Attribute, parentGroup: Group | undefined): Group {
  if (parentGroup === "Read-Only" || !isConfigurable(attribute)) return "Read-Only";
  return attribute.required ? "Required" : "Optional";
}

/** The paragraphs of one object, followed by those of the objects inside it. */
function sectionParagraphs({ type, path, parentGroup, environment, groupTitle }: Section): string[] {
  const shown = type.attributes.filter(({ hidden }) => !hidden).sort((a, b) => a.name < b.name ? -1 : 1);
  if (shown.length === 0) return ["It has no attributes."];
  const paragraphs: string[] = [];
  const nested: string[] = [];
  for (const group of GROUPS) {
    const items: string[] = [];
    for (const attribute of shown.filter((one) => groupOf(one, parentGroup) === group)) {
      const item = listItem(attribute, group, own(environment, attribute.name));
      const inner = innermost(attribute.type);
      if (inner.kind !== "object") {
        items.push(item);
        continue;
      }
      const innerPath = [...path, attribute.name];
      const anchor = ["nestedatt", ...innerPath].join("--");
      items.push(`${item} (see [below for nested schema](#${anchor}))`);
      const section: Section = { type: inner, path: innerPath, parentGroup: group, groupTitle: (name) => `${name}:` };
      nested.push(`<a id="${anchor}"></a>\n### Nested Schema for ${code(innerPath.join("."))}`);
      nested.push(sectionParagraphs(section).join("\n\n"));
    }
    if (items.length > 0) paragraphs.push(groupTitle(group), items.join("\n"));
  }
  return [...paragraphs, ...nested];
}

/** The attributes of `type` under Required, Optional and Read-Only, followed by each nested schema. */
export function schemaMarkdown(type: ObjectType, { environment, heading = "## Schema" }: SchemaOptions = {}): string {
  const [hashes] = heading.split(" ");
  const groupTitle = (group: Group): string => `${hashes}# ${group}`;
  return [heading, ...sectionParagraphs({ type, path: [], environment, groupTitle })].join("\n\n");
}
