/** Writes an attempt out in full for the debug log, without its secrets. */
import { type AttemptRecord, shownRequestBody, shownResponseBody } from "./body.ts";
import { MASK } from "./redact.ts";

/** How many characters of a request, and of a response, are logged. */
const LONGEST_LOGGED = 16_000;

/** The lines of the request. The masker learns each value that it masks in them. */
export function requestLines(record: AttemptRecord, secretHeaders: readonly string[] = []): string[] {
  const { request: { method, url, headers }, masker } = record;
  const body = shownRequestBody(record);
  const requestLine = `${method} ${masker.url(url.href)}`;
  const headerLines = Object.entries(headers).map(([name, value]) => {
    const shown = secretHeaders.includes(name) ? MASK : masker.header(name, value);
    return `${name}: ${shown}`;
  });
  return [requestLine, ...headerLines, body.text];
}

function responseLines(record: AttemptRecord): string[] {
  const { attempt: { response, fault }, masker } = record;
  if (!response) return ["no answer", fault ?? ""];
  const headerLines = [...response.headers].map(([name, value]) => `${name}: ${masker.header(name, value)}`);
  return [String(response.status), ...headerLines, fault ?? shownResponseBody(record).text];
}

/** The request after `>` and the response after `<`, with headers and bodies. `secretHeaders` are always masked. */
export function transcript(record: AttemptRecord, secretHeaders: readonly string[]): string {
  // Both are gathered first, so that a secret found in either is masked in both.
  const sent = requestLines(record, secretHeaders);
  const received = responseLines(record);
  const block = (mark: string, lines: string[]): string => {
    const text = lines.filter(Boolean).map((line) => `${mark} ${line}`).join("\n");
    return record.masker.text(text, { limit: LONGEST_LOGGED });
  };
  return `${block(">", sent)}\n${block("<", received)}`;
}
