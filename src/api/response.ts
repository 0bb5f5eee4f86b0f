/** Reads a response's body. */
import { messageOf } from "../base/error.ts";
import { isTooDeepJson, type Json, tryParseJson } from "../base/json.ts";
import type { Operation } from "../model/http.ts";
import { isJsonType, isXmlType } from "../model/serialisation.ts";
import { xmlResponseSchema } from "../model/xml.ts";
import { type ApiResponse, CallError, type Doubt, isError } from "./call.ts";
import { parseFragment, parseShallowPart } from "./fragment.ts";
import type { Delivered } from "./transport/transport.ts";
import { withMessage, xmlErrorBody } from "./xml/error_body.ts";
import { loadXml, parseXml, XmlError } from "./xml/parse.ts";
import { readXml } from "./xml/read.ts";

/** What an operation expects of a response. */
export type Expected = Pick<Operation, "returns" | "accept" | "xml">;

/** How many bytes are enough to recognise an HTML page. */
const SNIFFED_BYTES = 1024;

/** The error pages that come with web servers and proxies are shorter than this. */
const STOCK_PAGE_BYTES = 16_384;

/** Words of such pages, and the footers in which they are signed. */
const PROXY_MARKS = /\b(proxy|gateway|upstream|backend|ingress|load.?balancer|nginx)\b|<hr>\s*<(center|address)>/;

/** A sign-in form may come after its styles and scripts. */
const SEARCHED_PAGE_BYTES = 262_144;

/** What a page that asks for a sign-in has: a field for the password, a title that says so, or a way on to a form. */
const SIGN_IN_MARKS = [
  /<input\b[^<>]*\btype\s*=\s*["']?password/i,
  /<(title|h1)\b[^<>]*>[^<]*\b((sign|log)[ -]?(in|on)|authenticat\w+)\b/i,
  /\bname\s*=\s*["']?SAMLRequest/i,
];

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

function charsetOfXmlDeclaration(bytes: Uint8Array): string | undefined {
  const start = new TextDecoder().decode(bytes.subarray(0, SNIFFED_BYTES));
  const charset = /^<\?xml\s[^>]*\bencoding\s*=\s*["']([\w.-]+)/.exec(start)?.[1];
  // Some servers declare the UTF-16 of their own strings, and send UTF-8. Real UTF-16 could not have matched.
  return /^utf-?16/i.test(charset ?? "") ? undefined : charset;
}

/** The text of a body, by its byte order mark, else its declared charset, else as UTF-8; `undefined` if it is none. */
function textOf(bytes: Uint8Array, contentType: string): string | undefined {
  const marked = charsetOfByteOrderMark(bytes);
  if (marked) return decodeStrictly(bytes, marked);
  const declared = /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1] ?? charsetOfXmlDeclaration(bytes) ?? "utf-8";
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

function formatOf({ xml }: Expected): string {
  return xml?.responses?.length ? "XML" : "JSON";
}

function isMarkup(text: string): boolean {
  return /^\s*</.test(text);
}

/** The schema by which a success is read as XML. A write may return its object although the document does not say so. */
function xmlSchemaOf({ xml, returns }: Expected, status: number): number | undefined {
  if (!xml || returns !== undefined || isError(status)) return undefined;
  return xmlResponseSchema(xml, status) ?? xml.request;
}

function decodeXml({ xml }: Expected, schema: number, text: string): Json {
  try {
    return readXml(xml!.schemas, schema, parseXml(text));
  } catch (error) {
    throw error instanceof XmlError ? new Error(`The response cannot be read as XML: ${error.message}.`) : error;
  }
}

/** A server that is asked for XML may give JSON all the same, so the text decides. */
function decodeStructure(expected: Expected, bytes: Uint8Array, contentType: string, status: number): Json | undefined {
  // One stray byte must not cost the id of an object that was just created.
  const text = textOf(bytes, contentType) ?? new TextDecoder().decode(bytes);
  if (!text.trim()) return undefined;
  const schema = xmlSchemaOf(expected, status);
  if (schema !== undefined && isMarkup(text)) return decodeXml(expected, schema, text);
  const xmlError = isError(status) ? xmlErrorBody(text, contentType) : undefined;
  if (xmlError) return withMessage(xmlError);
  const json = tryParseJson(text);
  if (json !== undefined) return json;
  if (isTooDeepJson(text)) throw new Error("The response is too deep to be read.");
  throw new Error(`The response is not ${formatOf(expected)}.`);
}

/** Loads what it takes to read `delivered`. An operation without bodies, such as a delete, may still fail in XML. */
export async function loadReaderFor({ xml }: Expected, { response: { status, headers } }: Delivered): Promise<void> {
  if (xml || isError(status) && isXmlType(headers.get("content-type"))) await loadXml();
}

/** The value of a body: JSON, which XML becomes too, text, or bytes as base64. `undefined` when there is none. Throws when it is unusable. */
export function decodeBody(expected: Expected, bytes: Uint8Array, headers: Headers, status = 200): Json | undefined {
  const contentType = headers.get("content-type") ?? "";
  if (bytes.length === 0) {
    // An empty file is a value, and its `Content-Type` tells it from a response without a body.
    const isEmptyFile = expected.returns !== undefined && contentType !== "";
    return isEmptyFile ? "" : undefined;
  }
  if (expected.returns === "bytes") return bytes.toBase64();
  if (expected.returns === "text") return decodeText(bytes, contentType, expected);
  return decodeStructure(expected, bytes, contentType, status);
}

function isLabelledHtml({ response }: Delivered): boolean {
  return /html/i.test(response.headers.get("content-type") ?? "");
}

function isHtml({ xml }: Expected, delivered: Delivered): boolean {
  const start = new TextDecoder().decode(delivered.bytes.subarray(0, SNIFFED_BYTES));
  const content = xml ? start.replace(/^\s*<\?xml[^>]*>/, "") : start;
  if (/^\s*<(!doctype html|html)/i.test(content)) return true;
  // Some servers label their JSON or XML as HTML, so the label alone proves nothing.
  const isExpectedXml = content !== start;
  return isLabelledHtml(delivered) && isMarkup(start) && !isExpectedXml;
}

/** Whether the body is a web page that a sign-in form or a proxy gave in place of the API's response. */
export function isUnexpectedHtml(expected: Expected, delivered: Delivered): boolean {
  const { accept, returns } = expected;
  if (delivered.response.status !== 200) return false;
  if (accept?.includes("html")) return false;
  // Text or bytes may well be a stored page, unless the server itself calls them HTML.
  if (returns !== undefined && !isLabelledHtml(delivered)) return false;
  return isHtml(expected, delivered);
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

function doubtOf(expected: Expected, delivered: Delivered): Doubt | undefined {
  if (delivered.doubt) return delivered.doubt;
  if (!isError(delivered.response.status) || !isHtml(expected, delivered)) return undefined;
  return { kind: "HTML page", looksLikeProxy: looksLikeProxy(delivered) };
}

/**
 * What a DELETE gives that was answered with an HTML page and 200, at the URL that it was sent to. Nothing needs its
 * body, so that is a success, with a doubt that a read can settle. Throws a `CallError` for a sign-in page.
 */
export function responseOfDeletePage(delivered: Delivered): ApiResponse {
  const { request, response: { status, headers }, bytes, describe } = delivered;
  const page = new TextDecoder().decode(bytes.subarray(0, SEARCHED_PAGE_BYTES));
  if (SIGN_IN_MARKS.some((mark) => mark.test(page))) {
    throw new CallError(`The response is an HTML page that asks for a sign-in. ${describe()}`, { sent: true });
  }
  const doubt: Doubt = { kind: "HTML page", looksLikeProxy: looksLikeProxy(delivered) };
  return { status, url: request.url.href, headers, doubt, body: () => undefined, describe };
}

/** The text of a body. Whoever searches it beyond what the document declares looks for JSON, so XML is given as that. */
function searchableText(expected: Expected, { response: { status, headers }, bytes }: Delivered): string | undefined {
  const text = textOf(bytes, headers.get("content-type") ?? "");
  const schema = xmlSchemaOf(expected, status);
  if (text === undefined || schema === undefined || !isMarkup(text)) return text;
  try {
    return JSON.stringify(decodeXml(expected, schema, text));
  } catch {
    return text;
  }
}

/** The part of a body that can be read when the whole cannot. It may hold the id of a new object. */
function fragmentOf({ request, bytes, fault }: Delivered): Json | undefined {
  if (fault !== undefined) return parseFragment(new TextDecoder().decode(bytes));
  // Finding out costs a second parse, and a read makes no object.
  return request.method === "GET" ? undefined : parseShallowPart(new TextDecoder().decode(bytes));
}

/** What a call gives for its last attempt. Throws a `CallError` for an HTML page in place of the API's response. */
export function responseOf(expected: Expected, delivered: Delivered): ApiResponse {
  const { request, response: { status, headers }, bytes, fault, describe } = delivered;
  if (isUnexpectedHtml(expected, delivered)) {
    throw new CallError(`The response is not ${formatOf(expected)} but an HTML page. ${describe()}`, { sent: true });
  }
  const wasCutOff = fault !== undefined;
  return {
    status,
    url: request.url.href,
    headers,
    doubt: doubtOf(expected, delivered),
    fragment: fragmentOf(delivered),
    describe,
    text: () => wasCutOff ? undefined : searchableText(expected, delivered),
    body() {
      if (wasCutOff) throw new CallError(describe(), { sent: true });
      try {
        return decodeBody(expected, bytes, headers, status);
      } catch (error) {
        throw new CallError(`${messageOf(error)} ${describe()}`, { sent: true });
      }
    },
  };
}
