/** Random configurations for a world. */
import { canonicalJson, parseJson } from "../../src/base/json.ts";
import { parseNumber } from "../../src/base/number.ts";
import type { Dice } from "./dice.ts";
import { FALLBACKS, isSecret, type Node } from "./world.ts";

const POOLS = {
  string: ["a", "B", "c d", "Web.Example.com", "", "é/%"],
  number: [0, 1, -2, 0.1, parseNumber("9007199254740993")],
  boolean: [true, false],
  time: ["2030-01-01T01:00:00+01:00", "2031-05-06T07:08:09Z"],
  json: ['{"a":1}', '{ "b": [1, 2], "a": {"c": "x"} }', '{"a":{"d":2}}', "[3]", '"text"'],
};

/** Each has the word "hunter", which nothing else has, so that a leak can be searched for. */
const SECRETS = ["hunter-one", "hunter Two", "é/hunter*3"];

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
      const text = isSecret(role) ? "" : essence(inner, value);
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
        if (role === "volatile" || role === "foreign") return [name, null];
        const isSet = role === "required" || role === "fixed" && before || dice.chance(0.65);
        if (!isSet) return [name, null];
        // Nobody could tell a removed value from the server's own default if the two were equal.
        if (role === "filled" && node.kind === "boolean") return [name, !FALLBACKS.boolean];
        return [name, isSecret(role) ? dice.pick([...SECRETS, ""]) : randomConfig(dice, node, before?.[name])];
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

/** The JSON that another client would send for `config`. */
export function toJson(node: Node, config) {
  const each = (pairs, nodeOf) =>
    Object.fromEntries(
      pairs.filter(([, item]) => item !== null).map(([key, item]) => [key, toJson(nodeOf(key), item)]),
    );
  const fieldNode = (key: string) => node.fields.find(({ name }) => name === key)!.node;
  switch (node.kind) {
    case "union": {
      const side = config.left === null ? "right" : "left";
      return { side, ...toJson(fieldNode(side), config[side]) };
    }
    case "object":
      return each(Object.entries(config), fieldNode);
    case "map":
      return each(Object.entries(config), () => node.item);
    case "list":
    case "set":
      return config.map((item) => toJson(node.item!, item));
    case "json":
      return parseJson(config);
    default:
      return config;
  }
}
