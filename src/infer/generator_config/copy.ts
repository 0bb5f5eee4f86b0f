/** An entity's own copy of an operation, which its aliases, ignores and descriptions can change without harm to others. */
import { isJsonObject, type Json, type JsonObject } from "../../base/json.ts";
import { pointerOf } from "../../base/pointer.ts";
import { PREFIX } from "../../compile/annotation_schemas.ts";
import { type Context, objectOr } from "../../compile/context.ts";
import type { SchemaNode } from "../../compile/graph.ts";
import { snakeCase } from "../../compile/wasm.ts";
import { propertiesOf, unwrap } from "../bodies.ts";
import type { Call } from "../survey.ts";
import type { Entry } from "./read.ts";

/** Something that a mapping says of one attribute or parameter. */
export interface Tweak {
  /** Names in snake case, from the root. */
  path: string[];
  keywords: JsonObject;
  /** It is about a parameter, and never a property. */
  alias?: boolean;
  text: string;
  /** Where it stands in the entity's `schema`. */
  pointer: string;
}

/** What `entry` says of its attributes. */
export function tweaksOf({ schema: { ignores = [], attributes = {} } = {} }: Entry): Tweak[] {
  const tweak = (text: string, keywords: JsonObject, ...keys: string[]): Tweak => ({
    path: text.split(".").map(snakeCase),
    keywords,
    text,
    pointer: pointerOf(keys),
  });
  return [
    ...Object.entries(attributes.aliases ?? {}).map(([text, name]) => ({
      ...tweak(text, { [`${PREFIX}name-override`]: name }, "attributes", "aliases", text),
      path: [snakeCase(text)],
      alias: true,
    })),
    ...ignores.map((text, index) => tweak(text, { [`${PREFIX}terraform-ignore`]: true }, "ignores", String(index))),
    ...Object.entries(attributes.overrides ?? {})
      .map(([text, override]) => tweak(text, { ...override }, "attributes", "overrides", text)),
  ];
}

/** A tweak, and the names that still lead to its attribute. */
type Pending = [tweak: Tweak, rest: string[]];

const mapValues = (object: JsonObject, change: (value: Json, key: string) => Json): JsonObject =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** Copies the operations of one entity. */
export class Copier {
  /** The tweaks that have found their attribute. */
  readonly applied = new Set<Tweak>();

  /** A response that is a bare list becomes the attribute `listName`, if that is given. */
  constructor(readonly context: Context, readonly tweaks: Tweak[], readonly listName?: string) {}

  #reference({ at: [file, pointer] }: SchemaNode): JsonObject {
    const fragment = pointer.split("/").map(encodeURIComponent).join("/");
    return { $ref: `${file ? this.context.graph.files[file] : ""}#${fragment}` };
  }

  #keywords(tweaks: Tweak[]): JsonObject {
    for (const tweak of tweaks) this.applied.add(tweak);
    return Object.assign({}, ...tweaks.map(({ keywords }) => keywords));
  }

  /** `node`, written out as far down as `pending` reach. Paths may also start at `entity`, inside an envelope. */
  #schema(node: SchemaNode, pending: Pending[], entity?: SchemaNode, depth = 0): JsonObject {
    const { nodes } = this.context.graph;
    const isEnvelope = entity && entity !== node && depth < 3;
    const here = entity === node && depth ? [...pending, ...this.#fromRoot()] : pending;
    if (node.variants || !node.properties && node.items === undefined || !here.length && !entity) {
      return this.#reference(node);
    }
    const inner = isEnvelope ? entity : undefined;
    const properties = propertiesOf(this.context, node).map(({ wire, name, node }) => {
      const matching = here.filter(([, rest]) => rest[0] === name);
      const deeper = matching.flatMap(([tweak, rest]): Pending[] => rest.length > 1 ? [[tweak, rest.slice(1)]] : []);
      const own = matching.filter(([, rest]) => rest.length === 1).map(([tweak]) => tweak);
      return [wire, { ...this.#schema(node, deeper, inner, depth + 1), ...this.#keywords(own) }];
    });
    const { type = "object", nullable, required, additional, items } = node;
    return {
      ...node.keywords,
      type: nullable ? [type, "null"] : type,
      ...node.properties && { properties: Object.fromEntries(properties) },
      ...required && { required },
      ...items !== undefined && { items: this.#schema(nodes[items], here, inner, depth + 1) },
      ...additional !== undefined &&
        { additionalProperties: typeof additional === "number" ? this.#reference(nodes[additional]) : additional },
    };
  }

  #fromRoot(): Pending[] {
    return this.tweaks.filter(({ alias }) => !alias).map((tweak) => [tweak, tweak.path]);
  }

  #body(call: Call, node: SchemaNode): JsonObject {
    const { listName } = this;
    if (listName && node === call.response && node.type === "array") {
      const pending = this.#fromRoot().map(([tweak, path]): Pending => [tweak, path.slice(+(path[0] === listName))]);
      const own = this.#keywords(pending.filter(([, rest]) => !rest.length).map(([tweak]) => tweak));
      return { ...this.#schema(node, pending), ...own, [`${PREFIX}wrapped-attribute`]: listName };
    }
    const isMain = node === call.request || node === call.response;
    return isMain ? this.#schema(node, this.#fromRoot(), unwrap(this.context, call, node)) : this.#reference(node);
  }

  /** A part of the graph's document as OpenAPI again. */
  #restore(value: Json, schema: (node: SchemaNode) => JsonObject): Json {
    if (Array.isArray(value)) return value.map((item) => this.#restore(item, schema));
    if (!isJsonObject(value)) return value;
    const { $at: _, ...rest } = value;
    return mapValues(
      rest,
      (member, key) =>
        key === "schema" && typeof member === "number"
          ? schema(this.context.graph.nodes[member])
          : this.#restore(member, schema),
    );
  }

  #parameter(parameter: JsonObject): JsonObject {
    const name = snakeCase(String(parameter.name));
    const alias = this.tweaks.find(({ alias, path }) => alias && path[0] === name);
    const attribute = alias ? snakeCase(String(Object.values(alias.keywords)[0])) : name;
    const own = this.tweaks.filter((tweak) => tweak.alias ? tweak === alias : tweak.path.join(".") === attribute);
    return { ...objectOr(this.#restore(parameter, (node) => this.#reference(node))), ...this.#keywords(own) };
  }

  /** The operation of `call`, with all that it has from its path item. */
  copy(call: Call): JsonObject {
    const { keywords, pathItem: { servers } } = call.operation;
    const { parameters: _, [`${PREFIX}entity-operation`]: _steps, ...rest } = keywords;
    return {
      ...servers !== undefined && { servers },
      ...objectOr(this.#restore(rest, (node) => this.#body(call, node))),
      parameters: call.parameters.map((parameter) => this.#parameter(parameter)),
    };
  }
}
