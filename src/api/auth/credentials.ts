/** Credentials as settings hold them, and as headers take them. */
import { type JsonObject, own } from "../../base/json.ts";
import { CallError } from "../call.ts";

/** The text of a setting without the line breaks that a file leaves at its end; `undefined` when that is empty. */
export function credential(settings: JsonObject, name: string | undefined): string | undefined {
  if (name === undefined) return undefined;
  const value = own(settings, name);
  if (typeof value !== "string") return undefined;
  const text = value.replace(/[\r\n]+$/, "");
  return text === "" ? undefined : text;
}

/** `value` without the space around it. Throws a `CallError` that names only `source` when no header can carry it. */
export function headerValue(value: string, source: string): string {
  const text = value.trim();
  if (/^[\t -~]*$/.test(text)) return text;
  throw new CallError(
    `Nothing was sent: ${source} holds a line break, a control character or a character outside ASCII, ` +
      "which an HTTP header cannot carry.",
    { sent: false },
  );
}

/** `value` without the name of the HTTP `scheme` before it, if it has that. */
export function withoutScheme(value: string, scheme: string): string {
  const text = value.trim();
  const hasName = text.toLowerCase().startsWith(`${scheme.toLowerCase()} `);
  return hasName ? text.slice(scheme.length).trimStart() : text;
}

/** A token without its `Bearer ` prefix, if it has one. */
export function withoutBearer(value: string): string {
  return withoutScheme(value, "Bearer");
}
