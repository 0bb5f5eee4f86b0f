/** Which alternative of a union a value is. Pure. */
import { isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { isNumeric, isWhole } from "../../base/number.ts";
import { sameValue } from "../../model/value.ts";
import type { Alternative, Schema } from "./schema.ts";

/** A discriminator outweighs a value that is not allowed, and that outweighs any number of shared names. */
const [TAG, CLASH] = [1e6, 1e3];

/** Whether `json`, which is not null, is of the type that `schema` has, if any. */
export function hasType({ type }: Schema, json: Json): boolean {
  switch (type) {
    case undefined:
      return true;
    case "object":
      return isJsonObject(json);
    case "array":
      return Array.isArray(json);
    case "integer":
      return isNumeric(json) && isWhole(json);
    case "number":
      return isNumeric(json);
    case "string":
      return typeof json === "string";
    case "boolean":
      return typeof json === "boolean";
    case "null":
      return false;
  }
}

/** Whether `schema` lists no values, or lists `json`. */
export function isChoice({ choices }: Schema, json: Json): boolean {
  return choices?.some((choice) => sameValue(choice, json)) ?? true;
}

function objectFit(schema: Schema, json: JsonObject): number {
  let total = 0;
  for (const [name, value] of Object.entries(json)) {
    const property = schema.properties.get(name);
    if (property) total += 2 + fit(property, value);
    else if (!schema.isOpen) total -= 2;
  }
  const lacking = [...schema.properties].filter(([name, { isReadOnly }]) =>
    schema.requires(name) && !isReadOnly && own(json, name) === undefined
  );
  // A response requires what the server adds, so this only settles a tie.
  return total - lacking.length / CLASH;
}

function alternativeFit({ schema, discriminator, tags }: Alternative, json: Json): number {
  if (json === null) return 0;
  if (!hasType(schema, json) || !isChoice(schema, json)) return -CLASH;
  if (Array.isArray(json)) return json.reduce((total: number, item) => total + fit(schema.items, item), 0);
  if (!isJsonObject(json)) return schema.choices ? 2 : 0;
  const tag = discriminator === undefined ? undefined : own(json, discriminator);
  const isNamed = tag !== undefined && (tags.length > 0 ? tags : [schema.node.name]).includes(String(tag));
  return objectFit(schema, json) + (isNamed ? TAG : 0);
}

/** How well `json` fits `schema`. More is better. */
export function fit(schema: Schema, json: Json): number {
  return Math.max(...schema.alternatives.map((one) => alternativeFit(one, json)));
}

/** The alternatives of `schema` that `json` fits best, in the document's order. There is at least one. */
export function bestAlternatives({ alternatives }: Schema, json: Json): Alternative[] {
  if (alternatives.length === 1) return alternatives;
  const fits = alternatives.map((one) => alternativeFit(one, json));
  const best = Math.max(...fits);
  return alternatives.filter((_, index) => fits[index] === best);
}

/** The one schema, no union, by which `json` is read. */
export function formOf(schema: Schema, json: Json): Schema {
  const [{ schema: form }] = bestAlternatives(schema, json);
  return isJsonObject(json) ? form.childFor(json) : form;
}
