/** The text of example files. */
import { shellQuote } from "../../base/shell.ts";
import { type Attribute, attributeAt, isScalar, type ObjectType, type Type } from "../../model/attribute.ts";
import type { FunctionSchema } from "../../model/contract.ts";
import { identityParts } from "../../model/identity.ts";
import type { Model, Resource } from "../../model/model.ts";
import { waysToConfigure } from "../../model/security.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { requiredProviders } from "../../package/address.ts";
import { sampleConfig, sampleValue } from "../sample/config.ts";
import { type Body, Expression, hclBlock, hclValue, Nested, type Term } from "../sample/hcl.ts";

/** What decides whether a value is written out, or left to a variable. */
type Flags = Pick<Attribute, "required" | "sensitive" | "writeOnly">;

function needsVariable(value: Value, { required, sensitive, writeOnly }: Flags): boolean {
  // Null means that no valid sample was found.
  if (value === null) return Boolean(required);
  return Boolean(sensitive || writeOnly);
}

/** The settings that the provider's example shows: the credentials of its first way to authenticate, and any URL. */
function neededSettings({ api }: Model): string[] {
  const firstRequirement = api.rootSecurity?.find((names) => names.length > 0);
  const names = firstRequirement ?? Object.keys(api.schemes).slice(0, 1);
  const settings: string[] = [];
  for (const scheme of names.flatMap((name) => api.schemes[name] ?? [])) {
    if (scheme.kind === "basic") settings.push(scheme.username, scheme.password);
    else settings.push(...waysToConfigure(scheme)[0] ?? []);
  }
  settings.push(...api.requiredSettings ?? []);
  if (!api.server) settings.push("server_url");
  return settings;
}

/** Actions and lists take their attributes in a `config` block, which is left out when it would be empty. */
function configBlock(attributes: Record<string, Term>): Body {
  return Object.keys(attributes).length > 0 ? { config: new Nested(attributes) } : {};
}

/** Writes the examples of one provider. No two of them declare the same variable, so they can share a folder. */
export class Examples {
  readonly #taken = new Set<string>();
  #declared: string[] = [];

  constructor(readonly model: Model) {}

  #variable(path: string[], type: Type, { sensitive, writeOnly }: Flags): Expression {
    const stem = path.join("_").replace(/\W/g, "_");
    let name = stem;
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}_${count}`;
    this.#taken.add(name);
    this.#declared.push(hclBlock("variable", [name], {
      type: new Expression(type.kind),
      ...sensitive && { sensitive },
      ...writeOnly && { ephemeral: true },
    }));
    return new Expression(`var.${name}`);
  }

  /** `value` with a variable for each secret, and for each scalar of which no valid sample was found. */
  #term(type: Type, value: Value, path: string[], flags: Flags): Term {
    if (type.kind === "object") return value === null ? null : this.#body(type, value, path, flags);
    if (isScalar(type)) return needsVariable(value, flags) ? this.#variable(path, type, flags) : value;
    const item = (one: Value): Term => this.#term(type.element, one, path, { ...flags, required: true });
    if (Array.isArray(value)) return value.map(item);
    if (!isValueObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, item(one)]));
  }

  #body(type: ObjectType, value: Value, path: string[], outer: Flags = {}): Record<string, Term> {
    const set = type.attributes.filter(({ name }) => Object.hasOwn(value as object, name));
    return Object.fromEntries(set.map((one) => [
      one.name,
      this.#term(one.type, member(value, one.name), [...path, one.name], {
        sensitive: outer.sensitive || one.sensitive,
        writeOnly: outer.writeOnly || one.writeOnly,
        required: one.required || one.notNull,
      }),
    ]));
  }

  /** `block`, after the variables that were declared since the last file. */
  #file(block: string): string {
    return [...this.#declared.splice(0), block].join("\n");
  }

  /** The provider's requirement and configuration, with the credentials of its first way to authenticate. */
  provider(address: string): string {
    const { name, provider: { type } } = this.model;
    const needed = neededSettings(this.model);
    const attributes = type.attributes.map((one) => needed.includes(one.name) ? { ...one, required: true } : one);
    const shown = { ...type, attributes };
    const block = hclBlock("provider", [name], this.#body(shown, sampleConfig(shown), [name]));
    return `${requiredProviders(this.model, address)}\n\n${this.#file(block)}`;
  }

  /** A block such as `resource "TYPE" "example"`, with the variables that it uses. */
  block(keyword: string, name: string, type: ObjectType): string {
    const path = keyword === "resource" ? [name] : [keyword, name];
    const attributes = this.#body(type, sampleConfig(type, { examples: true }), path);
    let body: Body = attributes;
    if (keyword === "action") body = configBlock(attributes);
    if (keyword === "list") body = { provider: new Expression(this.model.name), ...configBlock(attributes) };
    return this.#file(hclBlock(keyword, [name, "example"], body));
  }

  /** A call of the function `name`. */
  call(name: string, { parameters }: FunctionSchema): string {
    const args = parameters.map((parameter) => hclValue(sampleValue(parameter.type, parameter), "  "));
    const value = new Expression(`provider::${this.model.name}::${name}(${args.join(", ")})`);
    return hclBlock("output", [name], { value });
  }
}

/** Stands for a key of which no valid sample was found. */
const PLACEHOLDER = "...";

function sampleKey(resource: Resource, path: string[]): Value {
  const attribute = attributeAt(resource.type, path);
  if (!attribute) return PLACEHOLDER;
  // The example of a secret may be a real one.
  const hint = attribute.sensitive ? { name: attribute.name } : attribute;
  return sampleValue(attribute.type, hint) ?? PLACEHOLDER;
}

/** A sample import id: a lone key as it is, and otherwise a JSON object of the keys. */
function sampleImportId(resource: Resource): string {
  const keys = resource.keys.map((key): [string, Value] => [key.name, sampleKey(resource, key.path)]);
  const json = JSON.stringify(Object.fromEntries(keys));
  if (keys.length > 1 || resource.importJson) return json;
  // A resource without keys takes any text.
  if (keys.length === 0) return "default";
  const [[, value]] = keys;
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const looksLikeJson = /^\s*\{/.test(text);
  const hasControlCharacter = /\p{Cc}/u.test(text);
  return looksLikeJson || hasControlCharacter ? json : text;
}

/** The ways to import `resource`, by file name. There are none when it cannot be read. */
export function importExamples(name: string, resource: Resource): Record<string, string> {
  if (resource.read.length === 0) return {};
  const id = sampleImportId(resource);
  const to = new Expression(`${name}.example`);
  const files: Record<string, string> = {
    "import.sh": `terraform import ${to.text} ${shellQuote(id)}\n`,
    "import-by-string-id.tf": hclBlock("import", [], { to, id }),
  };
  const identity = identityParts(resource).map(({ name, key }) => [name, sampleKey(resource, key.path)]);
  if (identity.length > 0) {
    files["import-by-identity.tf"] = hclBlock("import", [], { to, identity: Object.fromEntries(identity) });
  }
  return files;
}
