/** How an operation's request is delivered: its server, retries and timeout, and where its errors have their message. */
import type { Delivery, Operation, Retries } from "../../model/http.ts";
import { isJsonType } from "../../model/serialisation.ts";
import type { Annotation } from "../annotation_schemas.ts";
import type { OperationObject } from "../annotations/entities.ts";
import { type Context, type Holder, objectOr } from "../context.ts";
import type { NodeId } from "../graph.ts";
import { parameterObjects } from "../schema/parameters.ts";
import { ownServer } from "./servers.ts";

const IDEMPOTENCY_HEADER = /idempoten(cy|ce|t)([-_]?(key|token|id))?$/i;

/** A status such as `503`, or a class such as `5XX`. */
const STATUS = /^[1-5](\d\d|XX)$/;

const ERROR_STATUS = /^([45]|default$)/;
const REDIRECT_STATUS = /^3(0[12378]|XX)$/i;

/** The backoff where the annotation gives none. Times are in milliseconds. */
const DEFAULT_BACKOFF = { initialInterval: 500, exponent: 1.5, maxInterval: 60_000, maxElapsedTime: 3_600_000 };

function isSwitchedOff(retries: Annotation<"retries">): boolean {
  if (retries.disabled || retries.strategy === "none") return true;
  // An operation opts out of the root's retries with `{}`.
  return Object.keys(retries).length === 0;
}

/** The well-formed ones among the statuses that the annotation of `holder` lists. The others are reported. */
function retriedStatuses(context: Context, holder: Holder, { statusCodes = [] }: Annotation<"retries">): string[] {
  const listed = statusCodes.map((code) => String(code).toUpperCase());
  for (const code of listed.filter((code) => !STATUS.test(code))) {
    context.warn(
      context.origin(holder, "retries", "/statusCodes"),
      `"${code}" is not a status such as 503 or a class such as 5XX, so it is not retried.`,
    );
  }
  return listed.filter((code) => STATUS.test(code));
}

function retriesOf(context: Context, holder: Holder): Retries | undefined {
  const retries = context.get(holder, "retries");
  if (!retries) return undefined;
  const isOn = !isSwitchedOff(retries);
  const { initialInterval, exponent, maxInterval, maxElapsedTime } = { ...DEFAULT_BACKOFF, ...retries.backoff };
  return {
    statuses: isOn ? retriedStatuses(context, holder, retries) : [],
    connection: isOn && retries.retryConnectionErrors !== false,
    maxRetries: retries.maxRetries,
    initialInterval,
    exponent,
    maxInterval,
    maxElapsedTime,
  };
}

/** The retries and the timeout that the document's root or an operation declares. */
export function retriesAndTimeout(context: Context, holder: Holder): Pick<Delivery, "retries" | "timeout"> {
  return { retries: retriesOf(context, holder), timeout: context.get(holder, "timeout") };
}

/** The property paths, in any error response, that are marked as holding the message. */
function errorFields(context: Context, { keywords }: OperationObject): string[][] | undefined {
  const visited = new Set<NodeId>();
  const search = (id: unknown, path: string[]): string[][] => {
    if (typeof id !== "number" || visited.has(id)) return [];
    const node = context.graph.nodes[id];
    if (context.get(node, "error-message")) return [path];
    visited.add(id);
    return [
      ...search(node.items, path),
      ...(node.variants ?? []).flatMap(({ schema }) => search(schema, path)),
      ...(node.properties ?? []).flatMap(({ name, schema }) => search(schema, [...path, name])),
    ];
  };
  const fields = Object.entries(objectOr(keywords.responses))
    .filter(([status]) => ERROR_STATUS.test(status))
    .flatMap(([, response]) => Object.values(objectOr(objectOr(response).content)))
    .flatMap((media) => search(objectOr(media).schema, []));
  return fields.length ? fields : undefined;
}

/** The statuses that `operation` declares, that match `pattern`, and whose media types pass `test`. */
function declaredStatuses(
  { keywords }: OperationObject,
  pattern: RegExp,
  test: (mediaTypes: string[]) => boolean = () => true,
): string[] | undefined {
  const statuses = Object.entries(objectOr(keywords.responses))
    .filter(([status, response]) => pattern.test(status) && test(Object.keys(objectOr(objectOr(response).content))))
    .map(([status]) => status.replace("xx", "XX"));
  return statuses.length > 0 ? statuses : undefined;
}

/** What `operation` itself says of its delivery. */
export function deliveryOf(
  context: Context,
  operation: OperationObject,
): Pick<Operation, keyof Delivery | "idempotencyHeader" | "errorFields" | "htmlErrors" | "jsonErrors" | "redirects"> {
  const headers = parameterObjects(operation).filter((source) => source.in === "header");
  return {
    server: ownServer(context, operation),
    ...retriesAndTimeout(context, operation),
    idempotencyHeader: headers.map(({ name }) => String(name)).find((name) => IDEMPOTENCY_HEADER.test(name)),
    errorFields: errorFields(context, operation),
    htmlErrors: declaredStatuses(operation, ERROR_STATUS, (types) => types.some((type) => /html/i.test(type))),
    jsonErrors: declaredStatuses(operation, ERROR_STATUS, (types) => types.some(isJsonType)),
    redirects: declaredStatuses(operation, REDIRECT_STATUS),
  };
}
