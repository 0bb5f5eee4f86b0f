/** The Rust core: `$ref` resolution, schema merging and case conversion. It is loaded on first use. */
import { Buffer } from "node:buffer";
import { base64 } from "../../wasm/pkg/bytes.js";
// @ts-types="../../wasm/pkg/core.d.ts"
import * as bindings from "../../wasm/pkg/core.js";
import { parseJson } from "../base/json.ts";
import type { Graph, GraphRequest } from "./graph.ts";

let loaded = false;

function core(): typeof bindings {
  if (!loaded) bindings.initSync({ module: Buffer.from(base64, "base64") });
  loaded = true;
  return bindings;
}

/** Rust's strings cannot hold half a surrogate pair, which `JSON.stringify` writes as an escape. */
function replaceLoneSurrogates(json: string): string {
  if (!json.includes("\\ud")) return json;
  return json.replace(/\\(?:\\|ud[89a-f]..)/g, (escape) => escape === "\\\\" ? escape : "\ufffd");
}

/**
 * Resolves and merges the schemas of a document; `files[0]` is the main one. Faults in the input are `problems`, never
 * exceptions. Input past a limit (see `wasm/src/limits.rs`) gives an empty graph, with one problem that names the limit.
 */
export function buildGraph(request: GraphRequest): Graph {
  const text = replaceLoneSurrogates(JSON.stringify(request));
  try {
    return parseJson(core().buildGraph(text)) as unknown as Graph;
  } catch (refusal) {
    // The core throws a string, which names the limit, to refuse its input.
    if (typeof refusal !== "string") throw refusal;
    return {
      files: [request.root],
      nodes: [],
      document: {},
      schemas: {},
      problems: [{ at: [0, ""], message: refusal }],
    };
  }
}

function memoised(convert: (name: string) => string): (name: string) => string {
  const known = new Map<string, string>();
  return (name) => {
    const cached = known.get(name);
    if (cached !== undefined) return cached;
    const converted = convert(name);
    known.set(name, converted);
    return converted;
  };
}

/**
 * Lower-case ASCII words joined by single underscores: `disableSNIRouting` gives `disable_sni_routing`. The result may
 * start with a digit, and is empty for a name of separators alone.
 */
export const snakeCase: (name: string) => string = memoised((name) => core().snakeCase(name));

/** Go's spelling of a name: capitals stay, and common initialisms get them. `ApiHttpDataset` gives `APIHTTPDataset`. */
export const pascalCase: (name: string) => string = memoised((name) => core().pascalCase(name));
