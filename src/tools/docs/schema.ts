/** A schema as Markdown, in the form of tfplugindocs. */
import { canonicalJson, own } from "../../base/json.ts";
import { numberText } from "../../base/number.ts";
import {
  type Attribute,
  isCollection,
  isConfigurable,
  type ObjectType,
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

function label({ type, sensitive, deprecated, writeOnly }: Attribute): string {
  const name = type.kind === "object"
    ? "Attributes"
    : isCollection(type) && type.element.kind === "object"
    ? `Attributes ${NAMES[type.kind]}`
    : typeName(type);
  const link =
    "[Write-only](https://developer.hashicorp.com/terraform/language/resources/ephemeral#write-only-arguments)";
  return [name, sensitive && "Sensitive", deprecated && "Deprecated", writeOnly && link].filter(Boolean).join(", ");
}

function constraints(type: Type, settable: boolean): string[] {
  const { rules = {} } = type;
  const notes = "format" in type ? [own(FORMATS, type.format ?? "") ?? ""] : [];
  if (rules.enum?.length) {
    const values = rules.enum.map((value) => code(canonicalJson(value))).join(", ");
    notes.push(`${settable ? "Allowed" : "Known"} values: ${values}.`);
  }
  if (settable) {
    for (const [rule, words] of Object.entries(BOUNDS)) {
      const bound = rules[rule as keyof typeof BOUNDS];
      if (bound !== undefined) notes.push(`${words}: ${numberText(bound)}.`);
    }
    if (rules.pattern) notes.push(`Must match ${code(rules.pattern)}.`);
    if (rules.uniqueItems) notes.push("Items must be unique.");
  }
  const each = isCollection(type) ? constraints(type.element, settable) : [];
  return [...notes, ...each.length ? ["Each item:", ...each] : []].filter(Boolean);
}

function sentence(text = ""): string {
  return inline(text).replace(/[^.!?:]$/u, "$&.");
}

function notes(attribute: Attribute, settable: boolean, variable: string | undefined): string[] {
  const { description, deprecated, type, default: fallback, sensitive, global, relations = [] } = attribute;
  const about = [sentence(description), deprecated && `**Deprecated:** ${sentence(deprecated)}`];
  const use = [
    fallback !== undefined && !sensitive && `Default: ${code(canonicalJson(fallback))}.`,
    global && `Defaults to the provider's ${code(global)}.`,
    attribute.notNull && "Must be set when its parent is.",
    attribute.variant && "An alternative: set only one.",
    ...relations.map(({ kind, paths }) => {
      const names = paths.map((path) => path.filter((step) => step !== "..").join("."))
        .filter((name) => name !== attribute.name);
      return names.length > 0 && `${RELATIONS[kind]} ${names.map(code).join(", ")}.`;
    }),
    attribute.forceNew && "Changing it replaces the resource.",
    variable && `Environment variable: ${code(variable)}.`,
  ];
  return [...about, ...constraints(type, settable), ...settable ? use : []].filter((note): note is string => !!note);
}

/** How a schema is shown. */
export interface SchemaOptions {
  /** For each root attribute, the environment variable that stands in for it. */
  environment?: Record<string, string>;
  /** The heading's line. Default: `## Schema`. */
  heading?: string;
}

function sections(type: ObjectType, path: string[], open: boolean, options: SchemaOptions): string[] {
  const shown = type.attributes.filter(({ hidden }) => !hidden).sort((a, b) => a.name < b.name ? -1 : 1);
  const groupOf = (one: Attribute): string =>
    !open || !isConfigurable(one) ? "Read-Only" : one.required ? "Required" : "Optional";
  const [parts, nested]: string[][] = [[], []];
  for (const group of ["Required", "Optional", "Read-Only"]) {
    const settable = group !== "Read-Only";
    const items = shown.filter((one) => groupOf(one) === group).map((attribute) => {
      const { name } = attribute;
      const variable = path.length ? undefined : own(options.environment ?? {}, name);
      const words = [`- ${code(name)} (${label(attribute)})`, ...notes(attribute, settable, variable)];
      const inner = innermost(attribute.type);
      if (inner.kind !== "object") return words.join(" ");
      const below = [...path, name];
      const anchor = ["nestedatt", ...below].join("--");
      nested.push(
        `<a id="${anchor}"></a>\n### Nested Schema for ${code(below.join("."))}`,
        sections(inner, below, settable, options).join("\n\n"),
      );
      return `${words.join(" ")} (see [below for nested schema](#${anchor}))`;
    });
    if (items.length) {
      parts.push(path.length ? `${group}:` : `${options.heading?.split(" ")[0] ?? "##"}# ${group}`, items.join("\n"));
    }
  }
  return shown.length ? [...parts, ...nested] : ["It has no attributes."];
}

/** The attributes of `type` under Required, Optional and Read-Only, followed by each nested schema. */
export function schemaMarkdown(type: ObjectType, options: SchemaOptions = {}): string {
  return [options.heading ?? "## Schema", ...sections(type, [], true, options)].join("\n\n");
}
