import type { Json, JsonObject } from "../../../src/base/json.ts";
import { compile } from "../../../src/compile/compile.ts";

const ROOT = "file:///openapi.yaml";

/** Compiles a document that is in memory. Places are JSON pointers. */
export function compiled(document: unknown, settings?: JsonObject) {
  return compile({
    root: ROOT,
    documents: { [ROOT]: JSON.parse(JSON.stringify(document)) as Json },
    settings: settings && { url: "file:///gen.yaml", value: settings },
    problems: [],
    locate: (file, pointer) => ({ file, pointer }),
  }, { name: "test" });
}
