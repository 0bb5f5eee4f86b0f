/** The values that a server makes up: identifiers, and samples of whatever else only it sets. */
import type { Json } from "../../base/json.ts";
import { snakeCase } from "../../compile/wasm.ts";
import type { Rules, ScalarType } from "../../model/attribute.ts";
import { namesAnObject, soundsLikeKey } from "../../model/identifier.ts";
import { sameValue } from "../../model/value.ts";
import { textsMatching } from "../sample/pattern.ts";
import { scalars } from "../sample/scalar.ts";
import type { Schema } from "./schema.ts";

/** Far from the numbers that samples have, so that a client which takes another value for an id finds nothing. */
const FIRST_NUMBER = 1000;

const RULES = ["minLength", "maxLength", "pattern", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];
const FORMATS: Record<string, ScalarType["format"]> = {
  "date": "date",
  "date-time": "date-time",
  "byte": "base64",
  "binary": "base64",
};

function scalarTypeOf({ type, keywords }: Schema): ScalarType {
  const rules: Rules = Object.fromEntries(Object.entries(keywords).filter(([key]) => RULES.includes(key)));
  if (type === "integer") return { kind: "number", format: "integer", rules };
  if (type === "number") return { kind: "number", rules };
  return { kind: "string", format: FORMATS[String(keywords.format)], rules };
}

/** A scalar of `schema` for the property `name`, which is none of `avoided`. It is the same each time. */
export function sampleOf(schema: Schema, name: string, avoided: Json[] = []): Json | undefined {
  const hint = { name: snakeCase(name) || "value", example: schema.keywords.example };
  // A flag that only the server sets mostly tells of something unusual.
  const candidates = schema.choices ??
    (schema.type === "boolean" ? [false, true] : scalars(scalarTypeOf(schema), hint));
  const usable = Iterator.from(candidates as Iterable<Json>);
  return usable.find((value) => value !== null && !avoided.some((other) => sameValue(other, value)));
}

/** Whether a property called `name` may be a key, which has to differ between objects. */
export function mayBeKey(name: string): boolean {
  const words = snakeCase(name);
  return soundsLikeKey(words) || namesAnObject(words) && !words.endsWith("email");
}

/** Issues identifiers, which count up across all objects. */
export class Identifiers {
  readonly #serials = new Map<string, number>();

  /** The identifier at `place`, which is the same each time. `undefined` when `schema` takes none. */
  at(place: string, schema: Schema): Json | undefined {
    const { type = "string", choices, keywords: { format, pattern } } = schema;
    if (choices || type === "boolean" || String(format) in FORMATS) return undefined;
    const serial = this.#serials.get(place) ?? this.#serials.size + 1;
    this.#serials.set(place, serial);
    if (type !== "string") return FIRST_NUMBER + serial;

    const uuid = `00000000-0000-4000-8000-${String(serial).padStart(12, "0")}`;
    const isValid = (text: string): boolean => {
      const [first] = scalars(scalarTypeOf(schema), { name: "id", example: text });
      return first === text;
    };
    const matching = typeof pattern === "string" ? textsMatching(pattern, { seed: serial }).take(1) : [];
    return [uuid, String(FIRST_NUMBER + serial), ...matching].find(isValid) ?? uuid;
  }
}
