/** Reads a response's body. */
import { messageOf } from "../base/error.ts";
import { type Json, tryParseJson } from "../base/json.ts";
import type { Operation } from "../model/http.ts";
import { isJsonType } from "../model/serialisation.ts";
import { type ApiResponse, CallError, type Doubt, isError } from "./call.ts";
import { parseFragment } from "./fragment.ts";
import type { Delivered } from "./transport/transport.ts";

/** What an operation expects of a response. */
export type Expected = Pick<Operation, "returns" | "accept">;

/** How many bytes are enough to recognise an HTML page. */
const SNIFFED_BYTES = 1024;

/** The error pages that come with web servers and proxies are shorter than this. */
const STOCK_PAGE_BYTES = 16_384;

/** Words of such pages, and the footers in which they are signed. */
const PROXY_MARKS = /\b(proxy|gateway|upstream|backend|ingress|load.?balancer|nginx)\b|<hr>\s*<(center|address)>/;

/** `undefined` when the bytes are not valid in `charset`, or it is unknown. */
function decodeStrictly(bytes: Uint8Array, charset: string): string | undefined {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function charsetOfByteOrderMark(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 3).toHex();
  if (start === "efbbbf") return "utf-8";
  if (start.startsWith("fffe")) return "utf-16le";
  if (start.startsWith("feff")) return "utf-16be";
  return undefined;
}

/** The text of a body, by its byte order mark, else its declared charset, else as UTF-8; `undefined` if it is none. */
function textOf(bytes: Uint8Array, contentType: string): string | undefined {
  const marked = charsetOfByteOrderMark(bytes);
  if (marked) return decodeStrictly(bytes, marked);
  const declared = /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1] ?? "utf-8";
  // Servers label UTF-8 as Latin-1 by default, and real Latin-1 beyond ASCII is hardly ever valid UTF-8.
  const isDoubtful = /^(iso-8859-1|latin1|(us-)?ascii)$/i.test(declared);
  if (isDoubtful) return decodeStrictly(bytes, "utf-8") ?? decodeStrictly(bytes, declared);
  return decodeStrictly(bytes, declared) ?? decodeStrictly(bytes, "utf-8");
}

function decodeText(bytes: Uint8Array, contentType: string, { accept }: Expected): string {
  const text = textOf(bytes, contentType);
  if (text === undefined) throw new Error("The response is not text in UTF-8 or in the charset that it declares.");
  // A server that may choose the media type may send the text as a JSON string, in quotes.
  const mayBeQuoted = accept?.includes("*") && isJsonType(contentType);
  if (!mayBeQuoted) return text;
  const json = tryParseJson(text);
  return typeof json === "string" ? json : text;
}

function decodeJson(bytes: Uint8Array, contentType: string): Json | undefined {
  // One stray byte must not cost the id of an object that was just created.
  const text = textOf(bytes, contentType) ?? new TextDecoder().decode(bytes);
  if (!text.trim()) return undefined;
  const json = tryParseJson(text);
  if (json === undefined) throw new Error("The response is not JSON.");
  return json;
}

/** The value of a body: JSON, text, or bytes as base64. `undefined` when there is none. Throws when it is unusable. */
export function decodeBody(expected: Expected, bytes: Uint8Array, headers: Headers): Json | undefined {
  const contentType = headers.get("content-type") ?? "";
  if (bytes.length === 0) {
    // An empty file is a value, and its `Content-Type` tells it from a response without a body.
    const isEmptyFile = expected.returns !== undefined && contentType !== "";
    return isEmptyFile ? "" : undefined;
  }
  if (expected.returns === "bytes") return bytes.toBase64();
  if (expected.returns === "text") return decodeText(bytes, contentType, expected);
  return decodeJson(bytes, contentType);
}

function isLabelledHtml({ response }: Delivered): boolean {
  return /html/i.test(response.headers.get("content-type") ?? "");
}

function isHtml(delivered: Delivered): boolean {
  const start = new TextDecoder().decode(delivered.bytes.subarray(0, SNIFFED_BYTES));
  // Some servers label their JSON as HTML, so the label alone proves nothing.
  if (isLabelledHtml(delivered)) return /^\s*</.test(start);
  return /^\s*<(!doctype html|html)/i.test(start);
}

/** Whether the body is a web page that a sign-in form or a proxy gave in place of the API's response. */
export function isUnexpectedHtml({ accept, returns }: Expected, delivered: Delivered): boolean {
  if (delivered.response.status !== 200) return false;
  if (accept?.includes("html")) return false;
  // Text or bytes may well be a stored page, unless the server itself calls them HTML.
  if (returns !== undefined && !isLabelledHtml(delivered)) return false;
  return isHtml(delivered);
}

/** Whether an HTML page bears the marks of something in front of the API. */
function looksLikeProxy({ response: { headers }, bytes }: Delivered): boolean {
  if (headers.has("via")) return true;
  const page = new TextDecoder().decode(bytes.subarray(0, STOCK_PAGE_BYTES)).toLowerCase();
  if (PROXY_MARKS.test(page)) return true;
  // A web server signs its own pages with the name that it gives in `Server`. An application's pages have no reason to.
  const [product] = (headers.get("server") ?? "").toLowerCase().split(/[/ ]/);
  return product !== "" && page.includes(product);
}

function doubtOf(delivered: Delivered): Doubt | undefined {
  if (delivered.doubt) return delivered.doubt;
  if (!isError(delivered.response.status) || !isHtml(delivered)) return undefined;
  return { kind: "HTML page", looksLikeProxy: looksLikeProxy(delivered) };
}

/** What a call gives for its last attempt. Throws a `CallError` for an HTML page in place of the API's response. */
export function responseOf(expected: Expected, delivered: Delivered): ApiResponse {
  const { request, response: { status, headers }, bytes, fault, describe } = delivered;
  if (isUnexpectedHtml(expected, delivered)) {
    throw new CallError(`The response is not JSON but an HTML page. ${describe()}`, { sent: true });
  }
  const wasCutOff = fault !== undefined;
  return {
    status,
    url: request.url.href,
    headers,
    doubt: doubtOf(delivered),
    fragment: wasCutOff ? parseFragment(new TextDecoder().decode(bytes)) : undefined,
    describe,
    text: () => wasCutOff ? undefined : textOf(bytes, headers.get("content-type") ?? ""),
    body() {
      if (wasCutOff) throw new CallError(describe(), { sent: true });
      try {
        return decodeBody(expected, bytes, headers);
      } catch (error) {
        throw new CallError(`${messageOf(error)} ${describe()}`, { sent: true });
      }
    },
  };
}
