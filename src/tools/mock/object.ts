/** What the mock holds of one object. */
import type { JsonObject } from "../../base/json.ts";
import type { Layout } from "./layout.ts";

/** The property that holds a body which is no object, such as a text or an array. No document has this name. */
export const WHOLE = "\0";

/** One object. */
export interface Stored {
  readonly layout: Layout;
  /** Tells it from every other object. */
  readonly serial: number;
  /** What requests have written, by its names on the wire and without envelopes, and the keys that it was issued. */
  json: JsonObject;
  /** What was written below its path and is not its own, by the rest of that path. */
  readonly parts: Map<string, JsonObject>;
  /** The parameters of its create. */
  readonly parameters: JsonObject;
  /** The properties that keep their values when a PUT leaves them out. */
  readonly keys: Set<string>;
  /** The ids among those that the mock chose. No update changes them. */
  readonly issued: Set<string>;
  /** All that a client may have seen of it or sent, and so may name it by. */
  known: JsonObject;
}
