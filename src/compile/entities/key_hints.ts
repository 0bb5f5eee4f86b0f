/** Where the document says that a create's response holds a key, besides its body's schema: in links and headers. */
import { isJsonObject, type JsonObject } from "../../base/json.ts";
import { pointerKeys } from "../../base/pointer.ts";
import type { KeyHint } from "../../model/creation.ts";
import { isAnyIdentifier } from "../../model/identifier.ts";
import type { Key } from "../../model/model.ts";
import { inputFields } from "../../model/step.ts";
import { inPhase } from "../annotations/entities.ts";
import { type Context, objectOr, textOr } from "../context.ts";
import type { Origin } from "../graph.ts";
import type { CompiledStep } from "../steps/emit.ts";
import { uniqueBy } from "../unique.ts";
import { snakeCase } from "../wasm.ts";

/** The runtime expressions of a link that take a value from the response, with or without braces. */
const FROM_HEADER = /^\{?\$response\.header\.([\w-]+)\}?$/;
const FROM_BODY = /^\{?\$response\.body(?:#([^{}]*))?\}?$/;

/** Headers that hold a URL, which has to be matched against a path first. The runtime always looks at them. */
const URL_HEADERS = ["location", "content-location"];

/** Headers that identify the exchange, and not the object. */
const EXCHANGE_HEADER = /(^|_)(request|trace|correlation|span|session)_id$/;

const HEADER_NAME = /^[\w-]+$/;

/** The responses of `step` that are a success or a redirect. */
function resultsOf({ operation }: CompiledStep): JsonObject[] {
  const responses = Object.entries(objectOr(operation.keywords.responses));
  return responses.filter(([status]) => /^([23]|default)/.test(status)).map(([, response]) => objectOr(response));
}

function leadsTo(link: JsonObject, { operation }: CompiledStep): boolean {
  if (link.operationId !== undefined) return link.operationId === operation.keywords.operationId;
  const pointer = textOr(link.operationRef)?.split("#").at(-1) ?? "";
  const [, path, method] = pointerKeys(pointer.replace(/%7B/gi, "{").replace(/%7D/gi, "}"));
  return path === operation.path && method?.toUpperCase() === operation.method;
}

function placeOf(expression: string): Omit<KeyHint, "key"> | undefined {
  const header = FROM_HEADER.exec(expression)?.[1].toLowerCase();
  if (header) return URL_HEADERS.includes(header) ? undefined : { in: "header", name: header };
  const body = FROM_BODY.exec(expression);
  return body ? { in: "body", name: body[1] ?? "" } : undefined;
}

/** What `link` says of the keys that `target` takes. It may qualify a parameter by its location, as `path.id`. */
function linkHints(link: JsonObject, target: CompiledStep, keys: Key[]): KeyHint[] {
  const given = objectOr(link.parameters);
  return inputFields(target.emitted).flatMap(({ field, path }) => {
    const key = path.join(".");
    if (!field.in || !keys.some(({ name }) => name === key)) return [];
    const place = placeOf(textOr(given[`${field.in}.${field.wire}`] ?? given[field.wire]) ?? "");
    return place ? [{ key, ...place }] : [];
  });
}

/** Whether a header is named like a key: `X-Thing-Id`, or `X-Thing-Name` for the key `name`. */
function mayHoldKey(header: string, keys: Key[]): boolean {
  const name = snakeCase(header);
  if (!HEADER_NAME.test(header) || EXCHANGE_HEADER.test(name)) return false;
  return isAnyIdentifier(name) || keys.some(({ path }) => `_${name}`.endsWith(`_${path.at(-1)}`));
}

/** The hints of the create steps among `steps`; `undefined` when there are none. */
export function keyHintsOf(context: Context, steps: CompiledStep[], keys: Key[]): KeyHint[] | undefined {
  const targets = steps.filter(({ phase }) => phase !== "create");
  const hints: KeyHint[] = [];
  for (const response of inPhase(steps, "create").flatMap(resultsOf)) {
    const links = Object.values(objectOr(response.links)).map((link) => context.resolved(link, response.$at as Origin));
    for (const link of links.filter(isJsonObject)) {
      const target = targets.find((step) => leadsTo(link, step));
      if (target) hints.push(...linkHints(link, target, keys));
    }
    const headers = Object.keys(objectOr(response.headers)).filter((header) => mayHoldKey(header, keys));
    for (const header of headers) hints.push({ in: "header", name: header.toLowerCase() });
  }
  return hints.length > 0 ? uniqueBy(hints, (hint) => JSON.stringify(hint)) : undefined;
}
