/** The API of a random world, and what a configuration demands of it. */
import { canonicalJson, isJsonObject, own, parseJson } from "../../src/base/json.ts";
import type { Api } from "../harness/mod.ts";
import { type Dice, FALLBACKS, type Node, type World } from "./world.ts";

const variantOf = (node: Node, json) => node.fields.find(({ name }) => name === json.side)!.node;
const entries = (json, each) => Object.fromEntries(Object.entries(json).map(([key, item]) => [key, each(item, key)]));
const isVacant = (json) => json === "" || (Array.isArray(json) || isJsonObject(json)) && !Object.keys(json).length;

/** RFC 7386, except that a change of variant replaces the object. */
function merged(target, patch) {
  if (!isJsonObject(patch)) return patch;
  const result = isJsonObject(target) && target.side === patch.side ? { ...target } : {};
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete result[key];
    else result[key] = merged(own(result, key), value);
  }
  return result;
}

function stored(node: Node, json, tick: () => number) {
  if (node.kind === "union") return { side: json.side, ...stored(variantOf(node, json), json, tick) };
  if (node.kind === "map") return entries(json, (item) => stored(node.item!, item, tick));
  if (node.item) {
    const items = json.map((item) => stored(node.item!, item, tick));
    return node.quirk ? items.sort((a, b) => canonicalJson(a) < canonicalJson(b) ? 1 : -1) : items;
  }
  if (node.kind !== "object") {
    if (!node.quirk) return json;
    if (node.kind === "time") return new Date(json).toISOString();
    if (node.kind === "json") return isJsonObject(json) ? { ...json, added: 1 } : json;
    return node.kind === "string" ? json.toLowerCase() : json;
  }
  return Object.fromEntries(node.fields.flatMap(({ name, role, node }) => {
    if (role === "volatile") {
      return [[name, { string: `v${tick()}`, number: tick(), boolean: tick() % 2 > 0 }[node.kind]]];
    }
    const value = json[name] ?? (role === "filled" || role === "default" ? FALLBACKS[node.kind] : undefined);
    if (value === "****") throw new Error(`The mask of ${name} was sent back.`);
    return value === undefined ? [] : [[name, stored(node, value, tick)]];
  }));
}

function shown(node: Node, json, world: World) {
  if (node.kind === "union") return { side: json.side, ...shown(variantOf(node, json), json, world) };
  if (node.kind === "map") return entries(json, (item) => shown(node.item!, item, world));
  if (node.item) return json.map((item) => shown(node.item!, item, world));
  if (node.kind !== "object") return json;
  return Object.fromEntries(node.fields.flatMap(({ name, role, node }) => {
    const value = json[name];
    if (value === undefined) {
      const empty = { list: [], set: [], map: {}, string: "" }[node.kind];
      return world.empties === "added" && empty !== undefined ? [[name, empty]] : [];
    }
    // Leaving out an empty value would claim that it has its default.
    if (role === "withheld" || world.empties === "dropped" && role !== "default" && isVacant(value)) return [];
    return [[name, role === "masked" ? "****" : shown(node, value, world)]];
  }));
}

/** Serves `world` at `/name`. Gives its objects by id. */
export function serve(api: Api, world: World, name: string) {
  const items = new Map();
  let clock = 0;
  const show = (id: string) => ({ id, ...shown(world.root, items.get(id), world) });
  const keep = (id: string, json) => {
    items.set(id, stored(world.root, json, () => ++clock));
    return { json: world.answer === "whole" ? show(id) : { id } };
  };
  api.on(`POST /${name}`, ({ json }) => ({ status: 201, ...keep(String(++clock), json) }));
  api.on(`GET /${name}/{id}`, ({ params: { id } }) => items.has(id) ? { json: show(id) } : { status: 404 });
  api.on(`PATCH /${name}/{id}`, ({ params: { id }, json }) => keep(id, merged(items.get(id), json)));
  api.on(`PUT /${name}/{id}`, ({ params: { id }, json }) => {
    const fixed = world.root.fields.filter(({ role }) => role === "fixed").map((
      { name },
    ) => [name, items.get(id)[name]]);
    return keep(id, { ...json as object, ...Object.fromEntries(fixed) });
  });
  api.on(`DELETE /${name}/{id}`, ({ params: { id } }) => ({ status: items.delete(id) ? 204 : 404 }));
  return items;
}

/** Whether each of `wanted` can have one of `have` to itself. */
export function matchable(wanted: unknown[], have: unknown[], fits: (a, b) => boolean): boolean {
  const owners = new Map<number, number>();
  const place = (index: number, tried: Set<number>): boolean =>
    have.some((candidate, slot) => {
      if (tried.has(slot) || !fits(wanted[index], candidate)) return false;
      tried.add(slot);
      return (!owners.has(slot) || place(owners.get(slot)!, tried)) && Boolean(owners.set(slot, index));
    });
  return wanted.every((_, index) => place(index, new Set()));
}

function isBlank(node: Node, json): boolean {
  if (json === undefined || json === null || isVacant(json)) return true;
  return node.kind === "object" && node.fields.every(({ name, node }) => isBlank(node, json[name]));
}

/** Whether the server's `json` has what `config` sets, and nothing that it leaves out unless the server fills it. */
export function honours(node: Node, config, json): boolean {
  if (isBlank(node, config) && isBlank(node, json)) return true;
  if (config === null || json === undefined) return false;
  switch (node.kind) {
    case "union":
      return config[json.side] !== null && honours(variantOf(node, json), config[json.side], json);
    case "map":
      return Object.keys(config).length === Object.keys(json).length &&
        Object.keys(config).every((key) => honours(node.item!, config[key], own(json, key)));
    case "list":
    case "set":
      if (config.length !== json.length) return false;
      return node.kind === "list" && !node.quirk
        ? config.every((item, index) => honours(node.item!, item, json[index]))
        : matchable(config, json, (a, b) => honours(node.item!, a, b));
    case "object":
      return node.fields.every(({ name, role, node }) => {
        // What is removed from a value that no update carries stays on the server, with a warning.
        if (role === "fixed" && (node.fields.length || node.item?.fields.length)) return true;
        if (role === "volatile" || role === "filled" && config[name] === null) return true;
        return honours(node, config[name] ?? (role === "default" ? FALLBACKS[node.kind] : null), json[name]);
      });
    default:
      return canonicalJson(stored(node, node.kind === "json" ? parseJson(config) : config, () => 0)) ===
        canonicalJson(json);
  }
}

/** Ways to change, on the server, one value that `config` sets and that responses show. */
function changes(node: Node, config, json, set: (value) => void): (() => void)[] {
  if (config === null || json === undefined) return [];
  switch (node.kind) {
    case "union":
      return changes(variantOf(node, json), config[json.side], json, set);
    case "map":
      return Object.keys(config).flatMap((key) => [
        () => delete json[key],
        ...changes(node.item!, config[key], json[key], (value) => json[key] = value),
      ]);
    case "list":
    case "set":
      // Where the server reorders, only the elements that are alone in fitting their configuration are told apart.
      return config.flatMap((item) => {
        const fitting = [...json.keys()].filter((index) => honours(node.item!, item, json[index]));
        const [index] = fitting;
        const inner = fitting.length === 1
          ? changes(node.item!, item, json[index], (value) => json[index] = value)
          : [];
        return [() => json.splice(index, 1), ...inner];
      });
    case "object":
      return node.fields.filter(({ role }) => role !== "masked" && role !== "withheld")
        .flatMap(({ name, node }) => changes(node, config[name], json[name], (value) => json[name] = value));
    default:
      return [
        () => set({ string: "drift", number: 42, boolean: !json, time: "1999-01-01T00:00:00Z", json: 42 }[node.kind]),
      ];
  }
}

/** Changes one configured value of `json`. Gives false when there is none. */
export function drift(dice: Dice, root: Node, config, json): boolean {
  const possible = changes(root, config, json, () => {});
  if (possible.length) dice.pick(possible)();
  return possible.length > 0;
}
