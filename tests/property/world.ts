/** Random schemas, each with its server's quirks, and random configurations for them. */
import { canonicalJson } from "../../src/base/json.ts";
import { parseNumber } from "../../src/base/number.ts";
import { crudPaths } from "../harness/mod.ts";

/** A seeded source of choices. */
export class Dice {
  constructor(private state: number) {}

  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  }
  chance = (share: number) => this.next() < share;
  pick = <T>(list: readonly T[]): T => list[Math.floor(this.next() * list.length)];
  shuffle = <T>(list: readonly T[]): T[] =>
    list.map((item) => [this.next(), item] as const).sort((a, b) => a[0] - b[0]).map(([, item]) => item);
}

/** `filled` is set by the server when it is not sent; `volatile` is read-only and changes with every write. */
export type Role = "required" | "optional" | "filled" | "default" | "masked" | "withheld" | "volatile" | "fixed";

export interface Field {
  name: string;
  role: Role;
  node: Node;
}

export interface Node {
  kind: "string" | "number" | "boolean" | "time" | "json" | "object" | "list" | "set" | "map" | "union";
  /** The server lower-cases a string, reverses an array, or adds a key to JSON. */
  quirk: boolean;
  fields: Field[];
  item?: Node;
}

export interface World {
  root: Node;
  method: "put" | "patch";
  answer: "whole" | "id";
  empties: "kept" | "dropped" | "added";
}

const SCALARS = ["string", "string", "number", "boolean", "time", "json"] as const;
const CONTAINERS = ["object", "list", "list", "set", "map", "union"] as const;

const POOLS = {
  string: ["a", "B", "c d", "Web.Example.com", "", "é/%"],
  number: [0, 1, -2, 0.1, parseNumber("9007199254740993")],
  boolean: [true, false],
  time: ["2030-01-01T01:00:00+01:00", "2031-05-06T07:08:09Z"],
  json: ['{"a":1}', '{ "b": [1, 2], "a": {"c": "x"} }', '{"a":{"d":2}}', "[3]", '"text"'],
};

/** What the server fills in, and what the document declares as a default. */
export const FALLBACKS = { string: "auto", number: 300, boolean: true };

function randomFields(dice: Dice, depth: number): Field[] {
  return dice.shuffle(["name", "alpha", "beta", "gamma", "delta"]).slice(dice.pick([1, 2, 3, 4])).map((name) => {
    const node = randomNode(dice, depth + 1);
    const roles: Role[] = ["required", "optional", "optional"];
    if (node.kind in FALLBACKS) roles.push("filled", "default", "volatile");
    if (node.kind === "string") roles.push("masked", "withheld");
    if (depth === 0) roles.push("fixed");
    return { name, node, role: dice.pick(roles) };
  });
}

function randomNode(dice: Dice, depth: number): Node {
  const kind = depth > 3 || dice.chance(0.25 + depth * 0.15) ? dice.pick(SCALARS) : dice.pick(CONTAINERS);
  const node: Node = { kind, quirk: dice.chance(0.4), fields: [] };
  const object = (): Node => ({ kind: "object", quirk: false, fields: randomFields(dice, depth) });
  if (kind === "object") return object();
  if (kind === "union") node.fields = ["left", "right"].map((name) => ({ name, role: "optional", node: object() }));
  if (kind === "list" || kind === "set" || kind === "map") {
    node.item = dice.chance(0.65)
      ? object()
      : { kind: dice.pick(["string", "number"]), quirk: dice.chance(0.3), fields: [] };
  }
  return node;
}

export function randomWorld(dice: Dice): World {
  return {
    root: { kind: "object", quirk: false, fields: randomFields(dice, 0) },
    method: dice.pick(["put", "patch"]),
    answer: dice.pick(["whole", "whole", "id"]),
    empties: dice.pick(["kept", "dropped", "added"]),
  };
}

function schemaOf(node: Node, update = false) {
  switch (node.kind) {
    case "time":
      return { type: "string", format: "date-time" };
    case "json":
      return {};
    case "list":
    case "set":
      return { type: "array", items: schemaOf(node.item!), format: node.kind === "set" ? "set" : undefined };
    case "map":
      return { type: "object", additionalProperties: schemaOf(node.item!) };
    case "union":
      return {
        oneOf: node.fields.map(({ name, node }) => {
          const schema = schemaOf(node);
          return { ...schema, title: name, properties: { side: { const: name }, ...schema.properties } };
        }),
      };
    case "object": {
      const fields = node.fields.filter(({ role }) => !update || role !== "fixed");
      const extra = ({ role, node }: Field) => ({
        default: role === "default" ? FALLBACKS[node.kind] : undefined,
        format: role === "masked" || role === "withheld" ? "password" : schemaOf(node).format,
        readOnly: role === "volatile" || undefined,
      });
      return {
        type: "object",
        properties: Object.fromEntries(
          fields.map((field) => [field.name, { ...schemaOf(field.node), ...extra(field) }]),
        ),
        required: fields.filter(({ role }) => role === "required").map(({ name }) => name),
      };
    }
    default:
      return { type: node.kind };
  }
}

/** The paths of `world` as the entity `name`, at `/name`. */
export function pathsOf({ root, method }: World, name: string) {
  return crudPaths({ entity: name, path: `/${name}`, schema: schemaOf(root), update: schemaOf(root, true), method });
}

/** What is left of a configuration once a server has had it. A set cannot hold two elements that are alike in this. */
function essence(node: Node, config): string {
  if (config === null) return "";
  if (node.item) {
    const part = ([key, item]) => `${node.kind === "map" ? key : ""}<${essence(node.item!, item)}>`;
    return Object.entries(config).map(part).sort().join();
  }
  return node.fields.length
    ? node.fields.map(({ name, role, node: inner }) => {
      const value = config[name] ?? (role === "filled" || role === "default" ? FALLBACKS[inner.kind] : null);
      const text = role === "masked" || role === "withheld" ? "" : essence(inner, value);
      return text || node.kind === "union" && value ? `${name}(${text})` : "";
    }).join("")
    : config === ""
    ? ""
    : canonicalJson(config);
}

/** A configuration for `node`, which keeps much of `before` when that is given. */
export function randomConfig(dice: Dice, node: Node, before?) {
  if (before !== undefined && before !== null && dice.chance(0.3)) return before;
  switch (node.kind) {
    case "object":
      return Object.fromEntries(node.fields.map(({ name, role, node }) => {
        if (role === "fixed" && before && (before[name] === null || dice.chance(0.85))) return [name, before[name]];
        const isSet = role === "required" || role === "fixed" && before || role !== "volatile" && dice.chance(0.65);
        return [name, isSet ? randomConfig(dice, node, before?.[name]) : null];
      }));
    case "union": {
      const chosen = dice.pick(node.fields);
      return { left: null, right: null, [chosen.name]: randomConfig(dice, chosen.node, before?.[chosen.name]) };
    }
    case "map": {
      const keys = ["k", "a.b", "constructor"].filter(() => dice.chance(0.55));
      const old = (key: string) => before && Object.hasOwn(before, key) ? before[key] : undefined;
      return Object.fromEntries(keys.map((key) => [key, randomConfig(dice, node.item!, old(key))]));
    }
    case "list":
    case "set": {
      const olds = dice.shuffle([...before ?? [undefined], undefined, undefined]).filter(() => dice.chance(0.65));
      const items = olds.map((old) => randomConfig(dice, node.item!, old));
      return node.kind === "list"
        ? items
        : [...new Map(items.map((item) => [essence(node.item!, item), item])).values()];
    }
    default:
      return dice.pick(POOLS[node.kind] as unknown[]);
  }
}
