/** Writes an operation and its input as an HTTP request. */
import type { Json } from "../../base/json.ts";
import type { Operation } from "../../model/http.ts";
import type { Parameter } from "../../model/serialisation.ts";
import { CallError, type Input } from "../call.ts";
import { PLACEHOLDER } from "../url.ts";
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

/** What `allowReserved` leaves unescaped in a path. `?` and `#` would end it. */
const RESERVED_IN_PATH = ":/@!$&'()*+,;=";

/** A `.` or `..` segment. Some servers drop what follows a semicolon before they resolve dots. */
const DOT_SEGMENT = /(^|\/)\.\.?($|[/;])/;

function argumentsIn(location: Parameter["in"], given: Argument[]): Argument[] {
  return given.filter((argument) => argument.in === location);
}

function requireArgument(name: string, candidates: Argument[]): Argument {
  const argument = candidates.find((candidate) => candidate.name === name);
  if (!argument) throw new Unsendable(`"${name}" has no value`);
  return argument;
}

function pathText(argument: Argument): string {
  const { name, value } = argument;
  const escape = argument.allowReserved ? escapeExcept(RESERVED_IN_PATH) : escapeAll;
  const text = styledText(argument, value, escape);
  const unstyled = styledText({ name }, value, String);
  // With no id, `DELETE /things/{id}` would go to the whole collection.
  const isMissing = unstyled === "" || /^\/*$/.test(text);
  if (isMissing || DOT_SEGMENT.test(text)) {
    throw new Unsendable(`"${name}" is ${JSON.stringify(unstyled)}, which would address another path`);
  }
  return text;
}

/**
 * The entries of the query. Some documents write a query into the path, as in `/things?kind=a&id={id}`. That
 * `template` comes first, then the query parameters that it has no placeholder for.
 */
function queryOf(template: string, operation: Operation, given: Argument[]): string[] {
  const inQuery = argumentsIn("query", given);
  const appended = inQuery.filter(({ name }) => !template.includes(`{${name}}`));
  const hasNoValue = (name: string): boolean => {
    const isDeclared = operation.parameters.some((parameter) => parameter.in === "query" && parameter.name === name);
    return isDeclared && !inQuery.some((argument) => argument.name === name);
  };
  const isKept = (entry: string): boolean => {
    if (entry === "") return false;
    // A parameter replaces a fixed entry of its name.
    const [entryName] = entry.split("=");
    if (appended.some(({ name }) => name === entryName)) return false;
    // An optional parameter without a value takes its whole entry away.
    return ![...entry.matchAll(PLACEHOLDER)].some(([, name]) => hasNoValue(name));
  };
  const fill = (_placeholder: string, name: string): string => {
    const { mediaType, value } = requireArgument(name, [...inQuery, ...argumentsIn("path", given)]);
    return styledText({ name, mediaType }, value, escapeAll);
  };
  const written = template.split("&").filter(isKept).map((entry) => entry.replace(PLACEHOLDER, fill));
  return [...written, ...appended.flatMap((argument) => queryEntries(argument, argument.value))];
}

function cookieEntries(argument: Argument): string[] {
  return styledEntries(argument, argument.value, escapeAll).map((entry) => entry.join("="));
}

function jsonEscape(codeUnit: string): string {
  return `\\u${codeUnit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function headerText(argument: Argument): string {
  const text = styledText(argument, argument.value, String);
  // JSON has its own way to spell any character in ASCII.
  if (argument.mediaType?.includes("json")) return text.replace(/[^ -~]/g, jsonEscape);
  const isPrintableLatin1 = /^[\t -~\xa0-\xff]*$/.test(text);
  if (isPrintableLatin1) return text;
  const fault = /[\r\n]/.test(text) ? "a line break" : "a control character or one outside Latin-1";
  throw new Unsendable(`the value of the header "${argument.name}" has ${fault}, which a header cannot carry`);
}

function write(operation: Operation, { parameters, body }: Input): Draft {
  const given = parameters.map((input): Argument => {
    const declared = operation.parameters.find(({ name, in: place }) => place === input.in && name === input.name);
    return { ...declared, ...input };
  });
  const inPath = argumentsIn("path", given);
  const [pathTemplate, ...afterPath] = operation.path.split("?");
  const draft: Draft = {
    path: pathTemplate.replace(PLACEHOLDER, (_, name: string) => pathText(requireArgument(name, inPath))),
    query: queryOf(afterPath.join("?"), operation, given),
    cookies: argumentsIn("cookie", given).flatMap(cookieEntries),
    headers: { accept: operation.accept ?? "*/*" },
  };
  for (const argument of argumentsIn("header", given)) {
    draft.headers[argument.name.toLowerCase()] = headerText(argument);
  }
  const encoded = body === undefined ? undefined : encodeBody(operation, body);
  if (encoded) {
    draft.headers["content-type"] = encoded.type;
    draft.body = encoded.content;
  }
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
