/** The overlay that turns one document into another. */
import { canonicalJson, isJsonObject, type Json, type JsonObject, own } from "../../base/json.ts";
import { DIALECT_KEY } from "./read.ts";

/** An overlay that, applied to `before`, gives `after` but for the order of keys. */
export function compareDocuments(before: JsonObject, after: JsonObject, title: string): JsonObject {
  const actions: JsonObject[] = [];

  function compareObjects(target: string, a: JsonObject, b: JsonObject): void {
    const under = (key: string): string =>
      /^[A-Za-z_]\w*$/.test(key) ? `${target}.${key}` : `${target}[${JSON.stringify(key)}]`;
    for (const key of Object.keys(a)) if (!Object.hasOwn(b, key)) actions.push({ target: under(key), remove: true });
    const changed: [string, Json][] = [];
    for (const [key, value] of Object.entries(b)) {
      const old = own(a, key);
      if (isJsonObject(old) && isJsonObject(value)) compareObjects(under(key), old, value);
      else if (Array.isArray(old) && Array.isArray(value)) compareArrays(under(key), old, value);
      else if (old === undefined || !same(old, value)) changed.push([key, value]);
    }
    if (changed.length > 0) actions.push({ target, update: Object.fromEntries(changed) });
  }

  /** Objects are edited in place, up to the first other difference; from there on the list is written anew. */
  function compareArrays(target: string, a: Json[], b: Json[]): void {
    let kept = 0;
    for (; kept < a.length && kept < b.length; kept++) {
      const [old, value] = [a[kept], b[kept]];
      if (isJsonObject(old) && isJsonObject(value)) compareObjects(`${target}[${kept}]`, old, value);
      else if (!same(old, value)) break;
    }
    if (kept < a.length) actions.push({ target: `${target}[${kept}:]`, remove: true });
    if (kept < b.length) actions.push({ target, update: b.slice(kept) });
  }

  compareObjects("$", before, after);
  return { overlay: "1.0.0", [DIALECT_KEY]: "rfc9535", info: { title, version: "1.0.0" }, actions };
}

function same(a: Json, b: Json): boolean {
  return a === b || canonicalJson(a) === canonicalJson(b);
}
