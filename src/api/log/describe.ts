/** Puts an attempt into words for an error, without its secrets. */
import { isJsonObject, type Json, own } from "../../base/json.ts";
import { isError } from "../call.ts";
import { type AttemptRecord, shownResponseBody } from "./body.ts";
import { fieldErrors, fieldErrorText } from "./field_errors.ts";
import { requestLines } from "./transcript.ts";

/** How many characters of the server's message, and of its body, are shown. */
const LONGEST_EXCERPT = 2000;

const REQUEST_ID_HEADER = /(request|correlation|trace|activity)-?id$/;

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

/** The id by which the API's support can find the request. */
function requestId(headers: Headers): string | undefined {
  for (const [name, value] of headers) {
    if (REQUEST_ID_HEADER.test(name)) return value;
  }
  return headers.get("cf-ray") ?? undefined;
}

/** The strings at `path`, which goes through every item of an array on its way. */
function textsAt(value: Json | undefined, path: readonly string[]): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => textsAt(item, path));
  if (path.length === 0) return typeof value === "string" && value !== "" ? [value] : [];
  if (!isJsonObject(value)) return [];
  const [key, ...rest] = path;
  return textsAt(own(value, key), rest);
}

function guessMessages(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(guessMessages);
  if (!isJsonObject(value)) return textsAt(value, []);
  for (const key of MESSAGE_KEYS) {
    const messages = guessMessages(own(value, key));
    if (messages.length > 0) return messages;
  }
  return [];
}

/** What an error's body says, in the members that the document marks or else the usual ones, and then of each field. */
function serverMessage(status: number, json: Json | undefined, errorFields: readonly string[][]): string {
  const marked = errorFields.flatMap((path) => textsAt(json, path));
  const messages = marked.length > 0 ? marked : guessMessages(json);
  const ofFields = fieldErrors(status, json);
  const repeated = new Set(ofFields.map(({ message }) => message));
  const general = messages.filter((message) => !repeated.has(message));
  return [...new Set([...general, ...ofFields.map(fieldErrorText)])].join("; ");
}

/** Whether the body is `"message"` or `{"word": "message"}`, so that showing it as well would add nothing. */
function holdsOnly(json: Json | undefined, message: string): boolean {
  if (!isJsonObject(json)) return json === message;
  const entries = Object.entries(json);
  if (entries.length !== 1) return false;
  const [key, value] = entries[0];
  return /^\w+$/.test(key) && value === message;
}

/**
 * The `label`, then the status, request id and server's message, or why there are none.
 *
 * @example
 * POST /things answered 422 (request id 7f3a): name is taken
 * Response: {"message":"name is taken","field":"name"}
 */
export function describe(record: AttemptRecord, label: string, errorFields: readonly string[][] = []): string {
  const { attempt: { response, fault, sent }, masker } = record;
  // The masker learns the request's secrets, which the response may echo.
  requestLines(record);
  if (!response) {
    const outcome = sent ? "got no answer" : "was not sent";
    return masker.text(`${label} ${outcome}: ${fault}.`);
  }
  const body = shownResponseBody(record);
  const id = requestId(response.headers);
  let head = `${masker.text(label)} answered ${response.status}`;
  if (id) head += ` (request id ${masker.text(id)})`;
  if (fault !== undefined) return `${head}, but the body was cut off: ${masker.text(fault)}.`;

  const message = isError(response.status) ? serverMessage(response.status, body.json, errorFields) : "";
  const parts: string[] = [];
  if (message) parts.push(message);
  if (body.text && !holdsOnly(body.json, message)) parts.push(body.text);
  if (parts.length === 0) return `${head}.`;
  const excerpts = parts.map((part) => masker.text(part, { limit: LONGEST_EXCERPT }));
  return `${head}: ${excerpts.join("\nResponse: ")}`;
}
