/** How the server of a world takes a write into an object, and what it shows of one. */
import { createHash } from "node:crypto";
import { canonicalJson, isEmptyJson, isJsonObject, own } from "../../src/base/json.ts";
import { FALLBACKS, type Field, type Node, type World } from "./world.ts";

/** A request that the server refuses although its document allows it. */
export class Refusal extends Error {}

const MASK = "****";
const HASH_PREFIX = "$2b$";

export const variantOf = (node: Node, json) => node.fields.find(({ name }) => name === json.side)!.node;
const entries = (json, each) => Object.fromEntries(Object.entries(json).map(([key, item]) => [key, each(item, key)]));

/** A map or free-form object after a write. Null removes an entry where the server merges, and is data elsewhere. */
function writtenEntries(node: Node, before, sent, world: World, write) {
  const result = isJsonObject(before) && node.merges ? { ...before } : {};
  for (const [key, item] of Object.entries(sent)) {
    if (item !== null) result[key] = write(own(result, key), item);
    else if (node.merges || world.nulls === "dropped") delete result[key];
    else if (world.nulls === "stored") result[key] = null;
    else throw new Refusal(`${key} may not be null`);
  }
  return result;
}

function writtenObject(node: Node, before, sent, world: World) {
  const result = node.merges ? { ...before } : {};
  for (const { name, role, nullable, node: inner } of node.fields) {
    const value = sent[name];
    if (role === "fixed" && before) {
      if (before[name] !== undefined) result[name] = before[name];
      continue;
    }
    if (value === undefined) continue;
    const isStandIn = value === MASK || typeof value === "string" && value.startsWith(HASH_PREFIX);
    if (isStandIn) throw new Error(`What hid ${name} was sent back.`);
    if (value === null && !nullable && inner.kind !== "json") throw new Error(`${name} was sent as null.`);
    if (value === null) delete result[name];
    else result[name] = written(inner, before?.[name] ?? undefined, value, world);
  }
  const lacks = (name: string) => result[name] === undefined && sent[name] === undefined && !(node.merges && before);
  const missing = node.fields.find(({ name, role }) => role === "required" && lacks(name));
  if (missing) throw new Error(`The required ${missing.name} is missing.`);
  return result;
}

/** The value after `sent` is written over `before`. Throws a `Refusal`, or an error for a request that is wrong. */
export function written(node: Node, before, sent, world: World) {
  switch (node.kind) {
    case "union":
      // A change of variant replaces the object.
      return {
        ...writtenObject(variantOf(node, sent), before?.side === sent.side ? before : undefined, sent, world),
        side: sent.side,
      };
    case "object":
      return writtenObject(node, before, sent, world);
    case "map":
      return writtenEntries(node, before, sent, world, (old, item) => written(node.item!, old, item, world));
    case "list":
    case "set":
      return sent.map((item) => written(node.item!, undefined, item, world));
    case "json":
      if (!isJsonObject(sent)) return sent;
      return writtenEntries(node, before, sent, world, (old, item) => written(node, old, item, world));
    default:
      return sent;
  }
}

/** `json` with the server's quirks applied, and the values that it fills in. */
export function stored(node: Node, json, tick: () => number) {
  if (json === null) return null;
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
    return value === undefined ? [] : [[name, stored(node, value, tick)]];
  }));
}

function shownField({ name, role, node }: Field, value, world: World, salt: number) {
  if (value === undefined) {
    const empty = { list: [], set: [], map: {}, string: "" }[node.kind];
    return world.empties === "added" && empty !== undefined ? [[name, empty]] : [];
  }
  if (role === "withheld") return [];
  // Leaving out an empty value would claim that it has its default.
  if (world.empties === "dropped" && role !== "default" && isEmptyJson(value)) return [];
  if (role === "masked") return [[name, MASK]];
  if (role !== "hashed" || value === "") return [[name, shown(node, value, world, salt)]];
  return [[name, HASH_PREFIX + createHash("sha256").update(salt + value).digest("hex").slice(0, 24)]];
}

/** What a response has for the stored `json`. */
export function shown(node: Node, json, world: World, salt: number) {
  if (json === null) return null;
  if (node.kind === "union") return { side: json.side, ...shown(variantOf(node, json), json, world, salt) };
  if (node.kind === "map") return entries(json, (item) => shown(node.item!, item, world, salt));
  if (node.item) return json.map((item) => shown(node.item!, item, world, salt));
  if (node.kind !== "object") return json;
  return Object.fromEntries(node.fields.flatMap((field) => shownField(field, json[field.name], world, salt)));
}
