/** Writes an operation and its input as an HTTP request. */
import type { Json } from "../../base/json.ts";
import type { Operation } from "../../model/http.ts";
import type { Parameter } from "../../model/serialisation.ts";
import { CallError, type Input } from "../call.ts";
import { encodeBody } from "./body.ts";
import { escapeAll, escapeExcept, queryEntries, styledEntries, styledText, Unsendable } from "./styles.ts";

/** A request in the making. Query and cookie entries are already escaped. */
export interface Draft {
  path: string;
  query: string[];
  cookies: string[];
  headers: Record<string, string>;
  body?: string | Uint8Array<ArrayBuffer>;
}

/** A parameter with its value. */
type Argument = Parameter & { value: Json };

const PLACEHOLDER = /\{([^}]+)\}/g;

/** `name=value`, escaped for a query or a cookie. */
export function pair(name: string, value: string): string {
  return `${encodeURIComponent(name.toWellFormed())}=${encodeURIComponent(value.toWellFormed())}`;
}

function pathText(name: string, given: Argument[]): string {
  const argument = given.find((each) => each.in === "path" && each.name === name);
  if (!argument) throw new Unsendable(`"${name}" has no value`);
  const escape = argument.allowReserved ? escapeExcept(":/@!$&'()*+,;=") : escapeAll;
  const text = styledText(argument, argument.value, escape);
  const bare = styledText({ name }, argument.value, String);
  // Some servers drop what follows a semicolon before they resolve dots.
  if (bare && !/^\/*$|(^|\/)\.\.?($|[/;])/.test(text)) return text;
  throw new Unsendable(`"${name}" is ${JSON.stringify(bare)}, which would address another path`);
}

/** The query of the path template, then the query parameters that it has no placeholder for. */
function queryOf(template: string, operation: Operation, given: Argument[]): string[] {
  const inQuery = given.filter((each) => each.in === "query");
  const free = inQuery.filter(({ name }) => !template.includes(`{${name}}`));
  const isLeftOut = (name: string): boolean =>
    operation.parameters.some((each) => each.in === "query" && each.name === name) &&
    !inQuery.some((each) => each.name === name);
  const written = template.split("&").filter((entry) =>
    entry && !free.some(({ name }) => name === entry.split("=")[0]) &&
    ![...entry.matchAll(PLACEHOLDER)].some(([, name]) => isLeftOut(name))
  ).map((entry) =>
    entry.replace(PLACEHOLDER, (_, name: string) => {
      const argument = [...inQuery, ...given.filter((each) => each.in === "path")].find((each) => each.name === name);
      if (!argument) throw new Unsendable(`"${name}" has no value`);
      return styledText({ name, mediaType: argument.mediaType }, argument.value, escapeAll);
    })
  );
  return [...written, ...free.flatMap((argument) => queryEntries(argument, argument.value))];
}

function headerText(argument: Argument): string {
  const text = styledText(argument, argument.value, String);
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  // JSON has its own way to spell any character in ASCII.
  if (argument.mediaType?.includes("json")) return text.replace(/[^ -~]/g, escaped);
  if (!/[^\t -~\xa0-\xff]/.test(text)) return text;
  const fault = /[\r\n]/.test(text) ? "a line break" : "a control character or one outside Latin-1";
  throw new Unsendable(`the value of the header "${argument.name}" has ${fault}, which a header cannot carry`);
}

function write(operation: Operation, { parameters, body }: Input): Draft {
  const given = parameters.map((input): Argument => ({
    ...operation.parameters.find((each) => each.in === input.in && each.name === input.name),
    ...input,
  }));
  const [path, ...query] = operation.path.split("?");
  const draft: Draft = {
    path: path.replace(PLACEHOLDER, (_, name: string) => pathText(name, given)),
    query: queryOf(query.join("?"), operation, given),
    cookies: given.filter((each) => each.in === "cookie")
      .flatMap((each) => styledEntries(each, each.value, escapeAll)).map((entry) => entry.join("=")),
    headers: { accept: operation.accept ?? "*/*" },
  };
  for (const each of given) if (each.in === "header") draft.headers[each.name.toLowerCase()] = headerText(each);
  const encoded = body === undefined ? undefined : encodeBody(operation, body);
  if (encoded) [draft.headers["content-type"], draft.body] = [encoded.type, encoded.content];
  return draft;
}

/** The request for `operation`. Throws a `CallError` rather than address or send anything but what was meant. */
export function draftRequest(operation: Operation, input: Input): Draft {
  try {
    return write(operation, input);
  } catch (error) {
    if (!(error instanceof Unsendable)) throw error;
    throw new CallError(`${operation.method} ${operation.path} was not sent: ${error.message}.`, { sent: false });
  }
}
