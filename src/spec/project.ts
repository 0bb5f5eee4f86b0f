/** What loading a source gives the compiler. */
import type { Json, JsonObject } from "../base/json.ts";
import type { Place, Problem } from "../model/diagnostic.ts";
import type { Overlay } from "./overlay/read.ts";

/** One OpenAPI document with the files that it refers to, and the project's settings. */
export interface Project {
  /** The URL of the main document; a `file:` URL for a local one. */
  root: string;
  /** The main document and every file that its `$ref`s reach, by URL without a fragment. */
  documents: Record<string, Json>;
  /** The content of `gen.yaml`, and its URL. */
  settings?: { url: string; value: JsonObject };
  /** The actions of its overlays that are still to apply, once its entities are named. */
  late?: Overlay[];
  /** Warnings from loading. */
  problems: Problem[];
  /** Where the value at a JSON pointer was written; failing that, its nearest ancestor. Works for `settings` too. */
  locate(url: string, pointer: string): Place;
}
