/** Reading YAML as JSON values: the 1.2 core schema with merge keys, exact numbers, and keys kept as written. */
import { isJsonObject, type Json, type JsonObject, put } from "../base/json.ts";
import { isNumeric, parseNumber } from "../base/number.ts";
import { pointerOf } from "../base/pointer.ts";
import type { Problem } from "../model/diagnostic.ts";
import { MAX_ALIAS_TEXT, MAX_ALIAS_VALUES, MAX_DEPTH, TOO_DEEP } from "./limits.ts";
import type { Outline, SourceText } from "./text.ts";
import { EVENT_ID, type NodeEvent, YamlEvents } from "./yaml_events.ts";

/** An anchored value, with what each alias of it adds to the document. */
interface Anchored {
  value: Json;
  /** How a scalar was written. */
  text?: string;
  values: number;
  characters: number;
  levels: number;
}

const WORDS = new Map<string, Json>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
]);

/** The length of `false` and of `-.inf`. Most text is longer, and so needs no closer look. */
const LONGEST_WORD = 5;

/** How deep a number that keeps its text may lie. The path to a value is tracked no further. */
const MAX_TEXTUAL_DEPTH = 2;

/** Keywords that say nothing when their value is infinite. */
const BOUNDS = /^(?:(?:exclusiveM|m)(?:in|ax)imum|max(?:Length|Items|Properties))$/;
const INFINITE = /^[+-]?\.(?:inf|Inf|INF)$/;

/**
 * The value of `source`. Aliases share their anchor's object. A number at one of the `textual` pointers (two levels
 * deep at most) keeps its text. JSON has no `.inf` or `.nan`: an infinite bound is left out, and elsewhere they stay
 * text. Duplicate keys are added to `problems`. Throws an `InputError`.
 */
export function readYaml(source: SourceText, problems: Problem[], textual: readonly string[]): Json {
  const events = new YamlEvents(source);
  const anchors = new Map<string, Anchored | "open">();
  const path: string[] = [];
  const total = { values: 0, characters: 0 };
  const aliased = { values: 0, characters: 0 };
  let deepest = 0;
  let hasDuplicates = false;
  /** How the latest node was written, if it was a scalar. */
  let written: string | undefined;

  function node(event: NodeEvent, depth: number): Json {
    const name = events.anchor(event);
    if (name === undefined) return content(event, depth);
    if (event.type === EVENT_ID.ALIAS) return alias(name, depth);
    const before = { ...total, deepest };
    anchors.set(name, "open");
    deepest = depth;
    const value = content(event, depth);
    // An anchor of the same name inside this node comes later in the text, and so wins.
    if (anchors.get(name) === "open") {
      const [values, characters] = [total.values - before.values, total.characters - before.characters];
      anchors.set(name, { value, text: written, values, characters, levels: deepest - depth });
    }
    deepest = Math.max(deepest, before.deepest);
    return value;
  }

  function alias(name: string, depth: number): Json {
    const target = anchors.get(name);
    if (!target) throw source.error(events.offset, `The alias *${name} has no anchor &${name} before it.`);
    if (target === "open") {
      throw source.error(events.offset, `The alias *${name} is inside its own anchor.`, "Use $ref for recursion.");
    }
    reach(depth + target.levels);
    for (const sum of [total, aliased]) {
      sum.values += target.values;
      sum.characters += target.characters;
    }
    if (aliased.values > MAX_ALIAS_VALUES || aliased.characters > MAX_ALIAS_TEXT) {
      const limit = `${MAX_ALIAS_VALUES.toLocaleString("en")} values or ${MAX_ALIAS_TEXT / 2 ** 20} MB of text`;
      throw source.error(events.offset, `YAML aliases expand past the limit of ${limit}.`, "Share with $ref instead.");
    }
    written = target.text;
    return target.value;
  }

  function reach(depth: number): void {
    if (depth > MAX_DEPTH) throw source.error(events.offset, TOO_DEEP);
    if (depth > deepest) deepest = depth;
  }

  function content(event: NodeEvent, depth: number): Json {
    total.values++;
    if (event.type === EVENT_ID.SCALAR) {
      written = events.text(event);
      total.characters += written.length;
      return events.isTyped(event) ? typed(written) : written;
    }
    reach(depth + 1);
    const value = event.type === EVENT_ID.MAPPING ? mapping(depth + 1) : sequence(depth + 1);
    written = undefined;
    return value;
  }

  function sequence(depth: number): Json[] {
    const items: Json[] = [];
    if (depth <= MAX_TEXTUAL_DEPTH) path[depth - 1] = "-";
    for (let item = events.member(); item; item = events.member()) items.push(node(item, depth));
    return items;
  }

  function mapping(depth: number): JsonObject {
    const object: JsonObject = {};
    /** The keys that came from `<<`, which the mapping may then write once itself. */
    let merged: Set<string> | undefined;
    for (let keyEvent = events.member(); keyEvent; keyEvent = events.member()) {
      const offset = events.offset;
      node(keyEvent, depth);
      const key = written;
      if (key === undefined) {
        throw source.error(
          offset,
          "A key must be text, not a mapping or a list.",
          "Quote text that starts with { or [.",
        );
      }
      if (depth <= MAX_TEXTUAL_DEPTH) path[depth - 1] = key;
      const valueEvent = events.member()!;
      let value = node(valueEvent, depth);
      if (key === "<<" && events.isTyped(keyEvent)) {
        merged ??= new Set();
        merge(object, value, merged, offset);
        continue;
      }
      if (Object.hasOwn(object, key)) {
        const wasMerged = merged?.delete(key);
        if (!wasMerged) hasDuplicates = true;
      }
      if (keepsItsText(value, depth)) value = written ?? value;
      if (isInfiniteBound(key, value)) delete object[key];
      else put(object, key, value);
    }
    return object;
  }

  function keepsItsText(value: Json, depth: number): boolean {
    if (depth > MAX_TEXTUAL_DEPTH || !isNumeric(value)) return false;
    return textual.includes(pointerOf(path.slice(0, depth)));
  }

  function merge(object: JsonObject, value: Json, merged: Set<string>, offset: number): void {
    for (const other of Array.isArray(value) ? value : [value]) {
      if (!isJsonObject(other)) throw source.error(offset, "The merge key << takes a mapping or a list of mappings.");
      for (const key of Object.keys(other)) {
        if (Object.hasOwn(object, key)) continue;
        put(object, key, other[key]);
        merged.add(key);
      }
    }
  }

  const root = events.root();
  if (!root) return null;
  const value = node(root, 0);
  if (events.root()) {
    throw source.error(events.offset, "The file holds more than one YAML document.", "Give each a file of its own.");
  }
  if (hasDuplicates) outlineYaml(source, problems);
  return value;
}

/** Where each value is, in a file that {@link readYaml} accepts. Duplicate keys are added to `problems`. */
export function outlineYaml(source: SourceText, problems: Problem[] = []): Outline {
  const events = new YamlEvents(source);
  const anchors = new Map<string | undefined, Node>();
  interface Node extends Outline {
    text?: string;
    isList?: boolean;
  }

  function node(event: NodeEvent, offset: number): Node {
    const name = events.anchor(event);
    if (event.type === EVENT_ID.ALIAS) return { ...anchors.get(name), offset };
    const self: Node = { offset };
    if (name !== undefined) anchors.set(name, self);
    if (event.type === EVENT_ID.SCALAR) {
      if (name !== undefined) self.text = events.text(event);
    } else if (event.type === EVENT_ID.MAPPING) self.members = mapping();
    else {
      self.isList = true;
      const items = new Map<string, Outline>();
      self.members = items;
      for (let item = events.member(); item; item = events.member()) {
        items.set(String(items.size), node(item, events.offset));
      }
    }
    return self;
  }

  function mapping(): Map<string, Outline> {
    const members = new Map<string, Outline>();
    const merges: Outline[] = [];
    for (let keyEvent = events.member(); keyEvent; keyEvent = events.member()) {
      const offset = events.offset;
      const key = node(keyEvent, offset).text ?? events.text(keyEvent);
      const value = node(events.member()!, offset);
      const first = members.get(key);
      if (first) problems.push(source.duplicate(key, first.offset, offset));
      const isMerge = key === "<<" && events.isTyped(keyEvent);
      if (!isMerge) members.set(key, value);
      else if (!value.isList) merges.push(value);
      else for (const other of value.members?.values() ?? []) merges.push(other);
    }
    for (const other of merges) {
      for (const [key, value] of other.members ?? []) if (!members.has(key)) members.set(key, value);
    }
    return members;
  }

  const root = events.root();
  return root ? node(root, events.offset) : { offset: 0 };
}

function isInfiniteBound(key: string, value: Json): boolean {
  return typeof value === "string" && value.length <= LONGEST_WORD && INFINITE.test(value) && BOUNDS.test(key);
}

/** The value of a scalar whose type follows from its text. */
function typed(text: string): Json {
  const word = text.length <= LONGEST_WORD ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  // Every number starts with a digit, a sign or a point, and no letter comes before those in ASCII.
  if (text[0] > "9") return text;
  return parseNumber(/^0(?:x[\da-fA-F]+|o[0-7]+)$/.test(text) ? BigInt(text).toString() : text) ?? text;
}
