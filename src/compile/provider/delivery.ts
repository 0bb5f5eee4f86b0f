/** How an operation's request is delivered: where, how persistently, and how its errors read. */
import type { Delivery, Operation, Retries } from "../../model/http.ts";
import type { OperationObject } from "../annotations/entities.ts";
import { type Context, type Holder, objectOr } from "../context.ts";
import type { NodeId } from "../graph.ts";
import { parameterObjects } from "../schema/parameters.ts";
import { ownServer } from "./servers.ts";

const IDEMPOTENCY_HEADER = /idempoten(cy|ce|t)([-_]?(key|token|id))?$/i;

function retriesOf(context: Context, holder: Holder): Retries | undefined {
  const source = context.get(holder, "retries");
  if (!source) return undefined;
  const isOff = source.disabled || source.strategy === "none" || !Object.keys(source).length;
  const listed = isOff ? [] : (source.statusCodes ?? []).map((code) => String(code).toUpperCase());
  const statuses = listed.filter((code) => /^[1-5](\d\d|XX)$/.test(code));
  for (const code of listed.filter((code) => !statuses.includes(code))) {
    context.warn(
      context.origin(holder, "retries", "/statusCodes"),
      `"${code}" is not a status such as 503 or a class such as 5XX, so it is not retried.`,
    );
  }
  const { initialInterval = 500, maxInterval = 60_000, maxElapsedTime = 3_600_000, exponent = 1.5 } = source.backoff ??
    {};
  return {
    statuses,
    connection: !isOff && source.retryConnectionErrors !== false,
    maxRetries: source.maxRetries,
    initialInterval,
    exponent,
    maxInterval,
    maxElapsedTime,
  };
}

/** The retries and the timeout that the document's root or an operation declares. */
export function persistenceOf(context: Context, holder: Holder): Pick<Delivery, "retries" | "timeout"> {
  return { retries: retriesOf(context, holder), timeout: context.get(holder, "timeout") };
}

function errorFields(context: Context, { keywords }: OperationObject): string[][] | undefined {
  const seen = new Set<NodeId>();
  const search = (id: unknown, path: string[]): string[][] => {
    if (typeof id !== "number" || seen.has(id)) return [];
    const node = context.graph.nodes[id];
    if (context.get(node, "error-message")) return [path];
    seen.add(id);
    return [
      ...search(node.items, path),
      ...(node.variants ?? []).flatMap(({ schema }) => search(schema, path)),
      ...(node.properties ?? []).flatMap(({ name, schema }) => search(schema, [...path, name])),
    ];
  };
  const fields = Object.entries(objectOr(keywords.responses))
    .filter(([status]) => /^([45]|default$)/.test(status))
    .flatMap(([, response]) => Object.values(objectOr(objectOr(response).content)))
    .flatMap((media) => search(objectOr(media).schema, []));
  return fields.length ? fields : undefined;
}

/** What `operation` itself says of its delivery. */
export function deliveryOf(
  context: Context,
  operation: OperationObject,
): Pick<Operation, keyof Delivery | "idempotencyHeader" | "errorFields"> {
  const headers = parameterObjects(operation).filter((source) => source.in === "header").map(({ name }) =>
    String(name)
  );
  return {
    server: ownServer(context, operation),
    ...persistenceOf(context, operation),
    idempotencyHeader: headers.find((name) => IDEMPOTENCY_HEADER.test(name)),
    errorFields: errorFields(context, operation),
  };
}
