/** The forms in which schemas and JSON output are recorded, and what a later release may change in them. */

/** One type's attributes by dotted path, each as `TYPE FLAG...`, with its schema version. */
export interface Block {
  version: number;
  attributes: Record<string, string>;
}

/** Blocks by kind and name, as in `resource library_book`. */
export type Schema = Record<string, Block>;

interface Attribute {
  type?: unknown;
  nested_type?: { nesting_mode: string; attributes?: Record<string, Attribute> };
  [flag: string]: unknown;
}

/** One provider in the output of `terraform providers schema -json`. */
// deno-lint-ignore no-explicit-any
type ProviderSchema = Record<string, any>;

const KINDS = {
  resource_schemas: "resource",
  data_source_schemas: "data",
  ephemeral_resource_schemas: "ephemeral",
  list_resource_schemas: "list",
  action_schemas: "action",
  resource_identity_schemas: "identity",
};

/** Terraform's flags, and the word that is recorded for each. */
const FLAGS = {
  required: "required",
  required_for_import: "required",
  optional: "optional",
  optional_for_import: "optional",
  computed: "computed",
  sensitive: "sensitive",
  write_only: "write_only",
};

/** A type of Terraform as one word, such as `list(object(name:string))`. */
function typeText(type: unknown): string {
  if (typeof type === "string") return type;
  if (Array.isArray(type)) return `${type[0]}(${typeText(type[1])})`;
  return Object.entries(type as object).map(([name, inner]) => `${name}:${typeText(inner)}`).join(",");
}

function flatten(attributes: Record<string, Attribute> = {}, prefix = ""): [string, string][] {
  return Object.entries(attributes).flatMap(([name, attribute]) => {
    const nested = attribute.nested_type;
    const type = nested ? `nested(${nested.nesting_mode})` : typeText(attribute.type);
    const flags = Object.entries(FLAGS).filter(([flag]) => attribute[flag]).map(([, word]) => word);
    return [[prefix + name, [type, ...flags].join(" ")], ...flatten(nested?.attributes, `${prefix}${name}.`)];
  });
}

function compactBlock({ version = 0, block, attributes }: ProviderSchema): Block {
  if (block?.block_types) throw new Error("The compact form has no place for nested blocks yet.");
  return { version, attributes: Object.fromEntries(flatten(block?.attributes ?? attributes)) };
}

/** A function is recorded as one attribute, so that any change of its signature is a change of type. */
function compactFunction({ parameters = [], return_type }: ProviderSchema): Block {
  const types = parameters.map(({ type }: Attribute) => typeText(type));
  return { version: 0, attributes: { signature: `(${types.join(",")})->${typeText(return_type)}` } };
}

/** What Terraform prints of one provider, without descriptions and deprecations. */
export function compactSchema(provider: ProviderSchema): Schema {
  const schema: Schema = { provider: compactBlock(provider.provider) };
  for (const [key, kind] of Object.entries(KINDS)) {
    for (const name in provider[key]) schema[`${kind} ${name}`] = compactBlock(provider[key][name]);
  }
  for (const name in provider.functions) schema[`function ${name}`] = compactFunction(provider.functions[name]);
  return schema;
}

function attributeBreak(released: string, current: string | undefined): string | undefined {
  if (current === undefined) return "is gone";
  const [[oldType, ...was], [newType, ...is]] = [released.split(" "), current.split(" ")];
  const gained = (flag: string) => !was.includes(flag) && is.includes(flag);
  const lost = (flag: string) => was.includes(flag) && !is.includes(flag);
  const isSettable = (flags: string[]) => flags.includes("required") || flags.includes("optional");
  if (oldType !== newType) return "has another type";
  if (gained("required")) return "is newly required";
  if (isSettable(was) && !isSettable(is)) return "can no longer be set";
  if (lost("computed")) return "is no longer computed";
  // Unset, it was planned as null, and would now be unknown. A required one was never unset.
  if (gained("computed") && was.includes("optional")) return "is newly computed";
  if (gained("sensitive") || lost("sensitive")) return "changed its sensitivity";
  if (gained("write_only") || lost("write_only")) return "changed whether it is write-only";
  return undefined;
}

function blockBreaks(released: Block, current: Block | undefined): string[] {
  if (!current) return ["is gone"];
  const breaks = current.version < released.version ? ["has a lower version"] : [];
  for (const [path, was] of Object.entries(released.attributes)) {
    const reason = attributeBreak(was, current.attributes[path]);
    if (reason) breaks.push(`${path} ${reason} (${was} -> ${current.attributes[path] ?? "nothing"})`);
  }
  for (const [path, is] of Object.entries(current.attributes)) {
    if (path in released.attributes || !is.split(" ").includes("required")) continue;
    // A required child of a new object asks nothing of a configuration that does not have that object.
    const parent = path.split(".").slice(0, -1).join(".");
    if (parent === "" || parent in released.attributes) breaks.push(`${path} is new and required`);
  }
  return breaks;
}

/** Each way in which `current` could fail a configuration or a state that worked with `released`. */
export function schemaBreaks(released: Schema, current: Schema): string[] {
  return Object.entries(released).flatMap(([name, block]) =>
    blockBreaks(block, current[name]).map((reason) => `${name}: ${reason}`)
  );
}

/** Members of `--json` output whose type is promised, but not their value. */
const FREE_MEMBERS = ["message", "fix", "file", "pointer", "text", "line", "column", "start", "end"];

/** The output of a `--json` flag, with wording and places reduced to their types. */
export function jsonForm(text: string): unknown {
  return JSON.parse(text, (key, value) => FREE_MEMBERS.includes(key) && value !== null ? `<${typeof value}>` : value);
}

/** The places of `released` that `current` lacks or has changed. It may have more members and more items. */
export function jsonLosses(released: unknown, current: unknown, path = "$"): string[] {
  if (typeof released !== "object" || released === null) return released === current ? [] : [path];
  if (typeof current !== "object" || current === null) return [path];
  if (Array.isArray(released) !== Array.isArray(current)) return [path];
  if (Array.isArray(released) && Array.isArray(current)) {
    const isKept = (item: unknown) => current.some((other) => jsonLosses(item, other).length === 0);
    return released.flatMap((item, index) => isKept(item) ? [] : [`${path}[${index}]`]);
  }
  return Object.entries(released).flatMap(([key, value]) =>
    jsonLosses(value, (current as Record<string, unknown>)[key], `${path}.${key}`)
  );
}
