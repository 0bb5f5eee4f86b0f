/** Decides how much of a body may be shown, in an error or in the log. */
import {
  DEEPEST_JSON,
  isJsonObject,
  isTooDeepJson,
  type Json,
  type JsonObject,
  tryParseJson,
} from "../../base/json.ts";
import { isError, isSuccess } from "../call.ts";
import type { Attempt, WireRequest } from "../wire.ts";
import { withMessage, xmlErrorBody } from "../xml/error_body.ts";
import { MASK, type Masker } from "./redact.ts";

/** A longer body is not worth masking only to show its start. */
const LONGEST_SHOWN = 2 ** 20;

/** An attempt, and how to keep its secrets. */
export interface AttemptRecord {
  request: WireRequest;
  attempt: Attempt;
  masker: Masker;
  /** The bodies hold secrets under any name, as those of a token request do. An error's body is still shown. */
  hideBody?: boolean;
}

/** A body with the values of secret names masked. `text` must still go through {@link Masker.text}. */
export interface ShownBody {
  text: string;
  json?: Json;
}

/**
 * What a body is. `data` may be a secret as a whole, such as an uploaded key, so it is shown only when it has names to
 * mask by. A `message` is meant for a person, and is shown as plain text too.
 */
type Role = "data" | "message";

function sizeOnly(body: string | Uint8Array): ShownBody {
  const unit = typeof body === "string" ? "characters" : "bytes";
  return { text: `(${body.length} ${unit})` };
}

function shownBody(body: string | Uint8Array, contentType: string, role: Role, masker: Masker): ShownBody {
  if (body.length > LONGEST_SHOWN) return sizeOnly(body);
  const text = typeof body === "string" ? body : new TextDecoder().decode(body);
  if (!text.trim()) return { text: "" };

  const parsed = tryParseJson(text);
  if (parsed === undefined && isTooDeepJson(text)) {
    return { text: `(${text.length} characters of JSON, nested deeper than the limit of ${DEEPEST_JSON} levels)` };
  }
  const isStructured = Array.isArray(parsed) || isJsonObject(parsed);
  if (parsed !== undefined && (isStructured || role === "message")) {
    const json = masker.json(parsed);
    return { json, text: JSON.stringify(json) };
  }
  if (contentType.includes("x-www-form-urlencoded")) return { text: masker.form(text) };
  if (role === "data") return sizeOnly(body);

  // As JSON it has no CDATA, comment or attribute that could keep a secret from being found.
  const xml = xmlErrorBody(text, contentType);
  if (xml) {
    const masked = masker.json(xml) as JsonObject;
    return { json: withMessage(masked), text: JSON.stringify(masked) };
  }

  const isBinary = text.includes("\0");
  // It may have secret fields, which cannot be found without parsing it.
  const isBrokenJson = /^\s*\{/.test(text);
  if (isBinary || isBrokenJson) return sizeOnly(body);
  return { text: masker.message(text.trim()) };
}

/** What may be shown of the request's body. The masker learns its secrets, even when it is hidden. */
export function shownRequestBody({ request, masker, hideBody }: AttemptRecord): ShownBody {
  const shown = shownBody(request.body ?? "", request.headers["content-type"] ?? "", "data", masker);
  return hideBody ? { text: MASK } : shown;
}

/** What may be shown of the response's body. */
export function shownResponseBody({ attempt, masker, hideBody }: AttemptRecord): ShownBody {
  if (!attempt.response) return { text: "" };
  // A secret that is cut in two would not be recognised, so no part of such a body is shown.
  if (attempt.fault !== undefined) return { text: "" };
  const { status, headers } = attempt.response;
  if (hideBody && !isError(status)) return { text: MASK };
  const contentType = headers.get("content-type") ?? "";
  // HTML with a 200 is a sign-in page or a proxy's notice.
  const isMessage = !isSuccess(status) || contentType.includes("html");
  return shownBody(attempt.bytes, contentType, isMessage ? "message" : "data", masker);
}
