/** Puts an exchange into words, for an error or for the log, without its secrets. */
import { isJsonObject, type Json, own, tryParseJson } from "../../base/json.ts";
import type { Exchange, WireRequest } from "../wire.ts";
import { MASK, type Masker } from "./redact.ts";

/** How many characters of a body are shown in an error, and in the log. */
const [EXCERPT, LOGGED] = [2000, 16_000];

/** A body of more bytes than this is not worth masking to show its start. */
const LARGEST_SHOWN = 2 ** 20;

const REQUEST_ID = /(request|correlation|trace|activity)-?id$/;

/** The members that error bodies commonly keep their message in, the most telling first. */
const MESSAGE_KEYS = [
  "error_description",
  "message",
  "error_message",
  "errorMessage",
  "msg",
  "detail",
  "errors",
  "error",
  "title",
  "description",
  "reason",
];

/** An exchange, and how to keep its secrets. */
export interface Account {
  request: WireRequest;
  outcome: Exchange;
  masker: Masker;
  /** The bodies hold secrets under any name, as those of a token exchange do. An error's body is still shown. */
  hideBody?: boolean;
}

function textsAt(value: Json | undefined, path: readonly string[]): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => textsAt(item, path));
  if (!path.length) return typeof value === "string" && value ? [value] : [];
  return isJsonObject(value) ? textsAt(own(value, path[0]), path.slice(1)) : [];
}

function commonMessages(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(commonMessages);
  if (!isJsonObject(value)) return textsAt(value, []);
  return MESSAGE_KEYS.map((key) => commonMessages(own(value, key))).find((found) => found.length) ?? [];
}

/** A body with its secret fields masked. One that has no field names to go by is shown only if it is `prose`. */
function shownBody(
  body: string | Uint8Array,
  type: string,
  masker: Masker,
  prose: boolean,
): { json?: Json; text: string } {
  const withheld = { text: `(${body.length} ${typeof body === "string" ? "characters" : "bytes"})` };
  if (body.length > LARGEST_SHOWN) return withheld;
  const text = typeof body === "string" ? body : new TextDecoder().decode(body);
  if (!text.trim()) return { text: "" };
  const parsed = tryParseJson(text);
  if (parsed !== undefined && (prose || Array.isArray(parsed) || isJsonObject(parsed))) {
    const json = masker.json(parsed);
    return { json, text: JSON.stringify(json) };
  }
  if (type.includes("x-www-form-urlencoded")) return { text: masker.form(text) };
  return prose && !text.includes("\0") && !/^\s*\{/.test(text) ? { text: text.trim() } : withheld;
}

function requestLines({ request, masker, hideBody }: Account, hidden: readonly string[] = []): string[] {
  const { method, url, headers, body = "" } = request;
  const { text } = shownBody(body, headers["content-type"] ?? "", masker, false);
  return [
    `${method} ${masker.url(url.href)}`,
    ...Object.entries(headers).map(([name, value]) =>
      `${name}: ${hidden.includes(name) ? MASK : masker.header(name, value)}`
    ),
    hideBody ? MASK : text,
  ];
}

function responseBody({ outcome, masker, hideBody }: Account): { json?: Json; text: string } {
  // A secret that is cut in two would not be recognised, so no part of such a body is shown.
  if (!outcome.response || outcome.fault !== undefined) return { text: "" };
  const { status, headers } = outcome.response;
  if (hideBody && status < 400) return { text: MASK };
  const type = headers.get("content-type") ?? "";
  return shownBody(outcome.bytes, type, masker, status >= 300 || type.includes("html"));
}

/** The method and path, then the status, request id and server's message, or why there are none. */
export function describe(account: Account, label: string, errorFields: readonly string[][] = []): string {
  const { outcome: { response, fault, sent }, masker } = account;
  // The masker learns the request's secrets, which the response may echo.
  requestLines(account);
  if (!response) return masker.text(`${label} ${sent ? "got no answer" : "was not sent"}: ${fault}.`);
  const { status, headers } = response;
  const { json, text } = responseBody(account);
  const id = [...headers].find(([name]) => REQUEST_ID.test(name))?.[1] ?? headers.get("cf-ray");
  const head = `${masker.text(label)} answered ${status}${id ? ` (request id ${masker.text(id)})` : ""}`;
  if (fault !== undefined) return `${head}, but the body was cut off: ${masker.text(fault)}.`;
  const marked = errorFields.flatMap((path) => textsAt(json, path));
  const message = status < 400 ? "" : [...new Set(marked.length ? marked : commonMessages(json))].join("; ");
  const saysAll = text.replace(/^\{"\w+":(.*)\}$/s, "$1") === JSON.stringify(message);
  const parts = [message, saysAll ? "" : text].filter(Boolean).map((part) => masker.text(part).slice(0, EXCERPT));
  return parts.length ? `${head}: ${parts.join("\nResponse: ")}` : `${head}.`;
}

/** The request and the response, with headers and bodies. The values of the `hidden` headers are masked. */
export function transcript(account: Account, hidden: readonly string[]): string {
  const { outcome: { response, fault }, masker } = account;
  const sent = requestLines(account, hidden);
  const received = [
    String(response?.status ?? "no answer"),
    ...[...response?.headers ?? []].map(([name, value]) => `${name}: ${masker.header(name, value)}`),
    fault ?? responseBody(account).text,
  ];
  const block = (mark: string, lines: string[]): string =>
    masker.text(lines.filter(Boolean).map((line) => `${mark} ${line}`).join("\n")).slice(0, LOGGED);
  return `${block(">", sent)}\n${block("<", received)}`;
}
