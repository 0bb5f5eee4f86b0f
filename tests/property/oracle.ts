/** Judges what the server of a world holds. It asks the server, and never the provider. */
import assert from "node:assert/strict";
import { canonicalJson, isEmptyJson, own, parseJson } from "../../src/base/json.ts";
import type { Server } from "./server.ts";
import { stored, variantOf } from "./store.ts";
import { FALLBACKS, type Field, type Node } from "./world.ts";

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

function isEmpty(node: Node, json): boolean {
  if (json === undefined || isEmptyJson(json)) return true;
  return node.kind === "object" && node.fields.every(({ name, node }) => isEmpty(node, json[name]));
}

/** A place in a configuration, and the places at which the user was warned that a removed value stays. */
interface At {
  path: string;
  told: ReadonlySet<string>;
  /** It lies in a value that stayed, so what is not configured here may be left from that. */
  inLeftover?: boolean;
}

function inside(at: At, step: string): At {
  const path = at.path && !step.startsWith("[") ? `${at.path}.${step}` : at.path + step;
  return { ...at, path, inLeftover: at.inLeftover || at.told.has(path) };
}

function honoursField({ role, node }: Field, config, json, at: At): boolean {
  if (role === "volatile" || role === "foreign") return true;
  if (config !== null) return honours(node, config, json, at);
  if (role === "filled" || at.inLeftover) return true;
  return honours(node, role === "default" ? FALLBACKS[node.kind] : null, json, at);
}

/** Whether the server's `json` has what `config` sets, and nothing else unless the server fills it or the user was told. */
export function honours(node: Node, config, json, at: At = { path: "", told: new Set() }): boolean {
  if (isEmpty(node, config) && isEmpty(node, json)) return true;
  if (json === undefined || json === null) return false;
  // An object that cannot be null is cleared member by member.
  if (config === null && node.kind !== "object") return false;
  switch (node.kind) {
    case "union":
      return config[json.side] !== null &&
        honours(variantOf(node, json), config[json.side], json, inside(at, json.side));
    case "map":
      return Object.keys(config).length === Object.keys(json).length &&
        Object.keys(config).every((key) => honours(node.item!, config[key], own(json, key), inside(at, `["${key}"]`)));
    case "list":
    case "set":
      if (config.length !== json.length) return false;
      return node.kind === "list" && !node.quirk
        ? config.every((item, index) => honours(node.item!, item, json[index], inside(at, `[${index}]`)))
        : matchable(config, json, (a, b) => honours(node.item!, a, b, inside(at, "[*]")));
    case "object":
      return node.fields.every((field) =>
        honoursField(field, config?.[field.name] ?? null, json[field.name], inside(at, field.name))
      );
    default:
      return canonicalJson(stored(node, node.kind === "json" ? parseJson(config) : config, () => 0)) ===
        canonicalJson(json);
  }
}

/** Whether the document leaves a request a way to take the value of `field` from a server that keeps what is left out. */
function canBeCleared({ nullable, node }: Field): boolean {
  return Boolean(nullable) || ["string", "json", "list", "set", "map"].includes(node.kind);
}

/** The paths at which `json` holds a value that `config` does not set and that no request could have taken away. */
export function unavoidableLeftovers(node: Node, config, json, at: At = { path: "", told: new Set() }): string[] {
  if (json === undefined || json === null) return [];
  if (node.kind === "union") {
    return unavoidableLeftovers(variantOf(node, json), config?.[json.side] ?? null, json, inside(at, json.side));
  }
  if (node.kind === "map") {
    return Object.keys(config ?? {}).flatMap((key) =>
      unavoidableLeftovers(node.item!, config[key], own(json, key), inside(at, `["${key}"]`))
    );
  }
  return node.fields.flatMap((field) => {
    const [value, held, place] = [config?.[field.name] ?? null, json[field.name], inside(at, field.name)];
    const stays = value === null && held !== undefined && (node.merges || at.inLeftover) && !canBeCleared(field);
    const inner = unavoidableLeftovers(field.node, value, held, { ...place, inLeftover: stays || at.inLeftover });
    return stays ? [place.path, ...inner] : inner;
  });
}

/** Checks that the server holds the objects at `keys` and the bystanders as they were made, and nothing else. */
export function assertOnlyOursChanged(server: Server, keys: string[]): void {
  for (const [key, text] of server.bystanders) {
    assert.ok(server.objects.has(key), `the bystander ${key} was deleted`);
    assert.equal(canonicalJson(server.objects.get(key)), text, `the bystander ${key} was changed`);
    assert.ok(!server.parts.has(key), `the bystander ${key} was given a part`);
  }
  assert.deepEqual(server.managed.sort(), keys.toSorted(), "an object is orphaned, or is not the one in state");
}
