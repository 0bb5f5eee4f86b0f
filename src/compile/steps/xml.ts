/** Reads OpenAPI's `xml` objects into the schemas by which the client writes and reads XML. */
import type { Json, JsonObject } from "../../base/json.ts";
import { isNumeric, numberText } from "../../base/number.ts";
import { isXmlName, type XmlSchema, type XmlSchemaId } from "../../model/xml.ts";
import { type Context, EntityError, objectOr, textOr } from "../context.ts";
import { lineageOf, type SchemaNode } from "../graph.ts";

/** OpenAPI has had a word for text nodes only since 3.2. Earlier documents say it by an extension such as `x-text`. */
const TEXT_EXTENSION = /^x-(\w+-)?text$/;

/** The DOM's name for a text node. */
const TEXT_NAME = "#text";

const NODE_TYPES = ["attribute", "text", "cdata", "none"] as const;

function nodeTypeOf(xml: JsonObject, { type }: SchemaNode): XmlSchema["node"] {
  if (xml.nodeType === "element") return undefined;
  const stated = NODE_TYPES.find((nodeType) => nodeType === xml.nodeType);
  if (stated) return stated;
  if (xml.attribute === true) return "attribute";
  const isMarkedText = Object.keys(xml).some((key) => TEXT_EXTENSION.test(key) && xml[key] === true);
  if (isMarkedText || xml.name === TEXT_NAME) return "text";
  return type === "array" && xml.wrapped !== true ? "none" : undefined;
}

function choiceText(choice: Json): string {
  return isNumeric(choice) ? numberText(choice) : String(choice);
}

function choicesOf({ keywords = {} }: SchemaNode): string[] | undefined {
  if (keywords.const !== undefined) return [choiceText(keywords.const)];
  return Array.isArray(keywords.enum) ? keywords.enum.map(choiceText) : undefined;
}

/** Gathers the schemas that the bodies of one operation reach, each once. */
export class XmlSchemas {
  readonly #context: Context;
  readonly #ids = new Map<SchemaNode, XmlSchemaId>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** The id that `node` has in {@link XmlSchemas.all}. */
  idOf(node: SchemaNode): XmlSchemaId {
    if (!this.#ids.has(node)) this.#ids.set(node, this.#ids.size);
    return this.#ids.get(node)!;
  }

  /** Every schema that was given an id, and all that those refer to. Throws an `EntityError` for a name that XML forbids. */
  all(): XmlSchema[] {
    const schemas: XmlSchema[] = [];
    // The loop also visits the schemas that it adds.
    for (const node of this.#ids.keys()) schemas.push({ ...this.#placement(node), ...this.#structure(node) });
    // A document may bind a prefix in one schema and use it in another, whose element is not inside the first.
    for (const schema of schemas.filter(({ prefix, namespace }) => prefix && !namespace)) {
      schema.namespace = schemas.find(({ prefix, namespace }) => prefix === schema.prefix && namespace)?.namespace;
    }
    return schemas;
  }

  /** Throws an `EntityError` unless the root element of a request whose schema is `node` has a name. */
  checkRootName(node: SchemaNode, label: string): void {
    const isNamed = (one: SchemaNode): boolean => {
      const { name, component } = this.#placement(one);
      return name !== undefined || component !== undefined;
    };
    if (isNamed(node)) return;
    if (node.variants?.every(({ schema }) => isNamed(this.#context.schema(schema, node.at)))) return;
    const fix = "Give the schema `xml: { name: ... }`.";
    throw new EntityError(`${label} takes XML, and nothing names its root element`, node.at, fix);
  }

  #placement(node: SchemaNode): XmlSchema {
    const xml = objectOr(node.keywords?.xml);
    const nodeType = nodeTypeOf(xml, node);
    const name = nodeType === "text" || nodeType === "cdata" ? undefined : textOr(xml.name);
    const prefix = textOr(xml.prefix);
    for (const written of [name, prefix]) {
      if (written === undefined || isXmlName(written)) continue;
      const at = this.#context.keywordOrigin(node, "xml");
      throw new EntityError(`${JSON.stringify(written)} is not a valid name in XML`, at, "Correct the `xml` object.");
    }
    const component = lineageOf(this.#context.graph, node).find((one) => one.name && isXmlName(one.name))?.name;
    const implied = this.#isNamedAsComponent(node) ? component : undefined;
    return { name: name ?? implied, component, namespace: textOr(xml.namespace), prefix, node: nodeType };
  }

  /** Since OpenAPI 3.2 a component names its node wherever it is used. Before, the property that refers to it does. */
  #isNamedAsComponent({ name, base, local, variants }: SchemaNode): boolean {
    const isPlacedByReference = base !== undefined && local?.includes("xml");
    if (name === undefined || variants || isPlacedByReference) return false;
    return /^3\.[2-9]/.test(String(this.#context.graph.document.openapi));
  }

  #structure(node: SchemaNode): XmlSchema {
    const { type, properties, required = [], items, family } = node;
    const idOf = (id: number): XmlSchemaId => this.idOf(this.#context.schema(id, node.at));
    const additional = typeof node.additional === "number" ? node.additional : node.undeclared?.at(0);
    const variants = node.variants ?? family?.children;
    return {
      type: type === "null" ? undefined : type,
      properties: properties?.map(({ name, schema }) => ({
        wire: name,
        schema: idOf(schema),
        required: required.includes(name),
      })),
      additional: additional === undefined ? undefined : idOf(additional),
      items: items === undefined ? undefined : idOf(items),
      variants: variants?.map(({ schema, tags }) => ({ schema: idOf(schema), tags })),
      discriminator: node.discriminator ?? family?.discriminator,
      choices: choicesOf(node),
    };
  }
}
