/** Reads a response's body. */
import { type Json, tryParseJson } from "../base/json.ts";
import type { Operation } from "../model/http.ts";
import { isJsonType } from "../model/serialisation.ts";

function strictly(bytes: Uint8Array, charset: string): string | undefined {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The text of a body, by its byte order mark, else its declared charset, else as UTF-8; `undefined` if it is none. */
function textOf(bytes: Uint8Array, type: string): string | undefined {
  const start = bytes.subarray(0, 3).toHex();
  const marked = start === "efbbbf" ? "utf-8" : { fffe: "utf-16le", feff: "utf-16be" }[start.slice(0, 4)];
  if (marked) return strictly(bytes, marked);
  const declared = /;\s*charset="?([^";\s]+)/i.exec(type)?.[1] ?? "utf-8";
  // Servers label UTF-8 as Latin-1 by default, and real Latin-1 beyond ASCII is hardly ever valid UTF-8.
  const isDoubtful = /^(iso-8859-1|latin1|(us-)?ascii)$/i.test(declared);
  return (isDoubtful ? strictly(bytes, "utf-8") : undefined) ?? strictly(bytes, declared) ?? strictly(bytes, "utf-8");
}

/** The value of a body: JSON, text, or bytes as base64. `undefined` when there is none. Throws when it is unusable. */
export function decodeBody({ returns, accept }: Operation, bytes: Uint8Array, headers: Headers): Json | undefined {
  const type = headers.get("content-type") ?? "";
  if (!bytes.length) return returns && type ? "" : undefined;
  if (returns === "bytes") return bytes.toBase64();
  const text = textOf(bytes, type);
  if (returns === "text") {
    if (text === undefined) throw new Error("The response is not text in UTF-8 or in the charset that it declares.");
    const json = accept?.includes("*") && isJsonType(type) ? tryParseJson(text) : undefined;
    return typeof json === "string" ? json : text;
  }
  // One stray byte must not cost the id of an object that was just created.
  const lenient = text ?? new TextDecoder().decode(bytes);
  if (!lenient.trim()) return undefined;
  const json = tryParseJson(lenient);
  if (json === undefined) throw new Error("The response is not JSON.");
  return json;
}
