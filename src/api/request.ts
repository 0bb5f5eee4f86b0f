/** Writes an operation and its input as an HTTP request. */
import type { Operation } from "../model/http.ts";
import type { Json } from "../model/json.ts";
import { isNumeric, numberText } from "../model/number.ts";
import { CallError, type Input } from "./call.ts";

/** A request in the making. Query and cookie entries are already escaped. */
export interface Draft {
  path: string;
  query: string[];
  cookies: string[];
  headers: Record<string, string>;
  body?: string;
}

function text(value: Json): string {
  if (Array.isArray(value)) return value.map(text).join(",");
  return typeof value === "string" ? value : isNumeric(value) ? numberText(value) : JSON.stringify(value);
}

/** `name=value`, escaped for a query or a cookie. */
export function pair(name: string, value: string): string {
  return `${encodeURIComponent(name)}=${encodeURIComponent(value)}`;
}

/** The request for `operation`. Throws a `CallError` rather than address anything but the object meant. */
export function draftRequest(operation: Operation, { parameters, body }: Input): Draft {
  const path = operation.path.replace(/\{([^}]+)\}/g, (_, name: string) => {
    const value = parameters.find((parameter) => parameter.in === "path" && parameter.name === name)?.value;
    const segment = value === undefined ? "" : text(value);
    if (!/^\.{0,2}$/.test(segment)) return encodeURIComponent(segment);
    const state = value === undefined
      ? "has no value"
      : `is ${JSON.stringify(segment)}, which would address another path`;
    throw new CallError(`${operation.method} ${operation.path} was not sent: "${name}" ${state}.`, { sent: false });
  });
  const draft: Draft = { path, query: [], cookies: [], headers: { accept: operation.accept ?? "*/*" } };
  for (const { name, in: location, value } of parameters) {
    if (location === "header") draft.headers[name.toLowerCase()] = text(value);
    if (location === "cookie") draft.cookies.push(pair(name, text(value)));
    if (location === "query") draft.query.push(...[value].flat().map((item) => pair(name, text(item))));
  }
  if (body !== undefined) {
    draft.headers["content-type"] = operation.mediaType?.includes("json") ? operation.mediaType : "application/json";
    draft.body = JSON.stringify(body);
  }
  return draft;
}
