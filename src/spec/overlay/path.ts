/** JSONPath in either dialect. The only user of the RFC 9535 library. */
import type { JSONValue } from "json-p3";
import type { Json } from "../../base/json.ts";
import { numberText } from "../../base/number.ts";
import { pointerOf } from "../../base/pointer.ts";
import { MAX_DEPTH } from "../limits.ts";
import { isBig, rewriter } from "../rewrite.ts";
import { legacyPath } from "./legacy_path.ts";

/** Which rules a path follows. */
export type Dialect = "rfc9535" | "legacy";

/** A compiled path. */
export interface Query {
  /** It ended in `~`, and so means the names of what it selects. */
  selectsNames: boolean;
  /** The keys that lead to each node selected, each node once. */
  select(root: Json): string[][];
}

/** The library would take an exact number for a mapping. */
const withDoubles = rewriter((value) => isBig(value) ? Number(numberText(value)) : value);

/** Compiles `text`. A path that the legacy dialect lacks and RFC 9535 has is accepted too. Throws on bad syntax. */
export async function compilePath(text: string, dialect: Dialect): Promise<Query> {
  const path = text.trim().replace(/\s*~$/, "");
  const select = dialect === "rfc9535" ? await standardPath(path) : await lenientPath(path);
  return {
    selectsNames: path !== text.trim(),
    select: (root) => withoutRepeats(select(root)),
  };
}

function withoutRepeats(selected: string[][]): string[][] {
  const byPointer = new Map(selected.map((keys) => [pointerOf(keys), keys]));
  return [...byPointer.values()];
}

async function lenientPath(path: string): Promise<Query["select"]> {
  try {
    return legacyPath(path);
  } catch (error) {
    // When neither dialect takes it, the error is that of the one which the overlay chose.
    return await standardPath(path).catch(() => Promise.reject(error));
  }
}

async function standardPath(path: string): Promise<Query["select"]> {
  const { JSONPathEnvironment } = await import("json-p3");
  const query = new JSONPathEnvironment({ maxRecursionDepth: 2 * MAX_DEPTH }).compile(path);
  return (root) => Array.from(query.lazyQuery(withDoubles(root) as JSONValue), (node) => node.location.map(String));
}
