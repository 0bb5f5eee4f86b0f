/** What a failed stage has learned of the server, as data. No part of it has a secret. */
import type { Json, JsonObject } from "../../base/json.ts";

/** One request of a test, and the response to it. */
export interface Exchange {
  method: string;
  /** As the document has it, with its placeholders. */
  path: string;
  /** By their names on the wire. */
  parameters: JsonObject;
  request?: Json;
  status: number;
  /** The `Location` header, without its query. */
  location?: string;
  /** JSON, or else the text. */
  response?: Json;
}

/** How a server differs from what the provider expects of it. */
export type SymptomKind =
  /** It accepted a create, and then the keys led to no object, or to another one. */
  | "lost"
  /** It refuses a write without an optional attribute, and accepts the same with it. */
  | "required"
  /** It accepts a value in a create, and refuses or ignores a change to it. */
  | "unchangeable"
  /** It accepts a value, and a read then shows none, or another. */
  | "not kept"
  /** It ignores a value in a create, and keeps the same from an update. */
  | "only updated"
  /** It returns the elements of a list in another order. */
  | "reordered"
  /** It keeps a value, or a part of one, that was taken out of the configuration. */
  | "not removed"
  /** An update changed a value that the configuration did not change. */
  | "erased"
  /** It answers the read of a deleted object with a status that the provider takes for an error. */
  | "missing code";

/** One such difference. */
export interface Symptom {
  kind: SymptomKind;
  /** The resource type. It may be a parent of the one under test. */
  typeName: string;
  /** Attribute names from the root, without the keys and indexes of collections. Empty for the object as a whole. */
  path: string[];
  /** The value in the configuration, and the one that a read showed, where the two differ. */
  sent?: Json;
  shown?: Json;
  /** The calls that show it, in order. The last one is the most telling. */
  exchanges: Exchange[];
}
