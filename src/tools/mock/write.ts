/** What a body does to the JSON that the mock has stored. Pure. */
import { isJsonObject, type Json, type JsonObject, own, put } from "../../base/json.ts";
import type { JsonPath } from "../../base/pointer.ts";
import type { Writing } from "../../model/mapping.ts";
import { type Hints, hintsIn, isKeptAsSent, isTransformed, writingOf } from "./mappings.ts";
import { WHOLE } from "./object.ts";
import { Schema } from "./schema.ts";
import { bestAlternatives, formOf } from "./variants.ts";

/** How one place of a body is written. */
export interface Target {
  schema: Schema;
  hints: Hints;
  /** What becomes of a value that the body does not mention: `merge` keeps it, and `replace` drops it. */
  mode: Writing;
  /** The mode of the values inside, where the document says that it is another. */
  inner?: Writing;
}

/** The form of `sent`. A part of a value may fit several, and is then of the one that `stored` has. */
function formsOf({ schema, hints }: Target, stored: Json | undefined, sent: Json): { form: Schema; before?: Schema } {
  if (isKeptAsSent(hints)) return { form: Schema.ANY, before: Schema.ANY };
  if (stored === undefined || schema.alternatives.length === 1) return { form: formOf(schema, sent) };
  const before = formOf(schema, stored);
  const isSame = bestAlternatives(schema, sent).some((one) => one.schema === before);
  return { form: isSame ? before : formOf(schema, sent), before };
}

/** `kept`, with the properties of `sent` that a client may set. */
function withSent(form: Schema, kept: JsonObject, sent: JsonObject, target: Target): JsonObject {
  const object = { ...kept };
  for (const [name, value] of Object.entries(sent)) {
    const property = form.properties.get(name);
    if (property ? property.isReadOnly : !form.isOpen) continue;
    if (value === null && !property && target.mode === "merge") {
      delete object[name];
      continue;
    }
    const mode = writingOf(target.hints, name) ?? target.inner ?? target.mode;
    const inner = { schema: property ?? form.additional, hints: hintsIn(target.hints, name), mode };
    put(object, name, writtenValue(inner, own(kept, name), value));
  }
  return object;
}

function withDefaults({ properties }: Schema, object: JsonObject): JsonObject {
  const defaults = [...properties].filter(([name, { keywords, isReadOnly }]) =>
    (keywords.default ?? null) !== null && !isReadOnly && own(object, name) === undefined
  );
  return { ...object, ...Object.fromEntries(defaults.map(([name, { keywords }]) => [name, keywords.default])) };
}

function writtenValue(target: Target, stored: Json | undefined, sent: Json): Json {
  const { form, before = form } = formsOf(target, stored, sent);
  if (Array.isArray(sent)) {
    const items: Target = { schema: form.items, hints: hintsIn(target.hints, 0), mode: "replace" };
    return sent.map((item) => writtenValue(items, undefined, item));
  }
  if (!isJsonObject(sent)) return sent;
  if (target.mode === "merge" && isJsonObject(stored) && before === form) return withSent(form, stored, sent, target);
  return withDefaults(form, withSent(form, {}, sent, target));
}

/** What a write may drop at the top of an object. */
export interface Top {
  /** It drops none of these. */
  keys: ReadonlySet<string>;
  /** The declared properties of the object. A write drops only those that its own body declares. */
  names: ReadonlySet<string>;
}

function writtenTop(target: Target, stored: JsonObject, sent: JsonObject, { keys, names }: Top): JsonObject {
  const { form, before = form } = formsOf(target, stored, sent);
  const isDropped = (name: string): boolean => {
    if (keys.has(name)) return false;
    if (target.mode === "merge") return before.properties.has(name) && !form.properties.has(name);
    const isOwn = target.schema.declared(name).some(({ isReadOnly }) => !isReadOnly);
    // A value that is sent again may be merged into the one that is there.
    return (isOwn || form.isOpen && !names.has(name)) && own(sent, name) === undefined;
  };
  const kept = Object.fromEntries(Object.entries(stored).filter(([name]) => !isDropped(name)));
  const object = withSent(form, kept, sent, target);
  return target.mode === "merge" ? object : withDefaults(form, object);
}

/** `stored` once `body` is written to it. The object is at `path`, and what stands beside it counts as its own. */
export function writtenObject(target: Target, path: JsonPath, stored: JsonObject, body: Json, top: Top): JsonObject {
  const [key, ...rest] = path;
  const hints = key === undefined ? [] : hintsIn(target.hints, key);
  if (typeof key === "number" && Array.isArray(body)) {
    const schema = formOf(target.schema, body).items;
    return writtenObject({ ...target, schema, hints }, rest, stored, body.at(0) ?? {}, top);
  }
  if (!isJsonObject(body)) return { ...stored, [WHOLE]: writtenValue(target, undefined, body) };
  if (typeof key !== "string") return writtenTop(target, stored, body, top);

  const { [key]: inside, ...beside } = body;
  // A jq program may have made a body of another shape.
  if (inside === undefined && isTransformed(target.hints)) return writtenTop(target, stored, body, top);
  const [schema = Schema.ANY] = formOf(target.schema, body).declared(key);
  const outer = writtenTop(target, stored, beside, { ...top, keys: new Set([...top.keys, ...schema.names]) });
  if (inside === undefined || inside === null) return outer;
  const { [key]: _default, ...flat } = outer;
  return writtenObject({ ...target, schema, hints }, rest, flat, inside, top);
}

/** The object that `body` has at `path`, if any. */
export function objectIn(body: Json | undefined, [key, ...rest]: JsonPath): JsonObject {
  if (Array.isArray(body) && typeof key === "number") return objectIn(body.at(0), rest);
  if (!isJsonObject(body)) return {};
  return typeof key === "string" ? { ...body, ...objectIn(own(body, key), rest) } : body;
}
