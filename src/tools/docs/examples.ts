/** The text of example files. */
import { type Attribute, attributeAt, isCollection, type ObjectType, type Type } from "../../model/attribute.ts";
import type { FunctionSchema } from "../../model/contract.ts";
import { identityParts } from "../../model/identity.ts";
import type { Model, Resource } from "../../model/model.ts";
import { waysToConfigure } from "../../model/security.ts";
import { isValueObject, member, type Value } from "../../model/value.ts";
import { requiredProviders } from "../../package/address.ts";
import { sampleConfig, sampleValue } from "../sample/config.ts";
import { type Body, Expression, hclBlock, hclValue, Nested, type Term } from "../sample/hcl.ts";

/** Writes the examples of one provider. No two of them declare the same variable, so they can share a folder. */
export class Examples {
  readonly #taken = new Set<string>();
  #declared: string[] = [];

  constructor(readonly model: Model) {}

  #variable(path: string[], type: Type, { sensitive, writeOnly }: Partial<Attribute>): Expression {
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
  #term(type: Type, value: Value, path: string[], flags: Partial<Attribute>): Term {
    if (type.kind === "object") return value === null ? null : this.#body(type, value, path, flags);
    if (!isCollection(type)) {
      const isOpen = value === null ? flags.required : flags.sensitive || flags.writeOnly;
      return isOpen ? this.#variable(path, type, flags) : value;
    }
    const item = (one: Value): Term => this.#term(type.element, one, path, { ...flags, required: true });
    if (!isValueObject(value)) return Array.isArray(value) ? value.map(item) : value;
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, item(one)]));
  }

  #body(type: ObjectType, value: Value, path: string[], outer: Partial<Attribute> = {}): Record<string, Term> {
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

  #file(block: string): string {
    return [...this.#declared.splice(0), block].join("\n");
  }

  /** The provider's requirement and configuration, with the credentials of its first way to authenticate. */
  provider(address: string): string {
    const { name, provider: { type }, api } = this.model;
    const schemes = api.rootSecurity?.find((names) => names.length) ?? Object.keys(api.schemes).slice(0, 1);
    const credentials = schemes.flatMap((scheme) => api.schemes[scheme] ?? []).flatMap((scheme) =>
      scheme.kind === "basic" ? [scheme.username, scheme.password] : waysToConfigure(scheme)[0] ?? []
    );
    const needed = [...credentials, ...api.server ? [] : ["server_url"]];
    const attributes = type.attributes.map((one) => needed.includes(one.name) ? { ...one, required: true } : one);
    const shown = { ...type, attributes };
    const block = hclBlock("provider", [name], this.#body(shown, sampleConfig(shown), [name]));
    return `${requiredProviders(this.model, address)}\n\n${this.#file(block)}`;
  }

  /** A block such as `resource "TYPE" "example"`, with the variables that it uses. */
  block(keyword: string, name: string, type: ObjectType): string {
    const path = keyword === "resource" ? [name] : [keyword, name];
    const body = this.#body(type, sampleConfig(type, { examples: true }), path);
    const config: Body = Object.keys(body).length ? { config: new Nested(body) } : {};
    const whole = keyword === "list"
      ? { provider: new Expression(this.model.name), ...config }
      : keyword === "action"
      ? config
      : body;
    return this.#file(hclBlock(keyword, [name, "example"], whole));
  }

  /** A call of the function `name`. */
  call(name: string, { parameters }: FunctionSchema): string {
    const args = parameters.map((parameter) => hclValue(sampleValue(parameter.type, parameter), "  "));
    const value = new Expression(`provider::${this.model.name}::${name}(${args.join(", ")})`);
    return hclBlock("output", [name], { value });
  }
}

function keyValue(resource: Resource, path: string[]): Value {
  const attribute = attributeAt(resource.type, path);
  // The example of a secret may be a real one.
  const hint = attribute?.sensitive ? { name: attribute.name } : attribute;
  return (attribute && hint && sampleValue(attribute.type, hint)) ?? "...";
}

/** The ways to import `resource`, by file name. There are none when it cannot be read. */
export function importExamples(name: string, resource: Resource): Record<string, string> {
  if (!resource.read.length) return {};
  const parts = resource.keys.map((key): [string, Value] => [key.name, keyValue(resource, key.path)]);
  const first = parts[0]?.[1] ?? "default";
  const bare = typeof first === "string" ? first : JSON.stringify(first);
  const isBare = parts.length < 2 && !resource.importJson && !/^\s*\{|\p{Cc}/u.test(bare);
  const id = isBare ? bare : JSON.stringify(Object.fromEntries(parts));
  const to = new Expression(`${name}.example`);
  const identity = identityParts(resource).map(({ name, key }) => [name, keyValue(resource, key.path)]);
  return {
    "import.sh": `terraform import ${to.text} '${id.replaceAll("'", `'\\''`)}'\n`,
    "import-by-string-id.tf": hclBlock("import", [], { to, id }),
    ...identity.length > 0 &&
      { "import-by-identity.tf": hclBlock("import", [], { to, identity: Object.fromEntries(identity) }) },
  };
}
