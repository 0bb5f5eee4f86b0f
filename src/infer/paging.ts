/** Recognises how a list is paged. */
import type { Annotation } from "../compile/annotation_schemas.ts";
import type { Context } from "../compile/context.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { listIn, propertiesOf } from "./bodies.ts";
import type { Call } from "./survey.ts";

type Pagination = Annotation<"pagination">;
type Input = NonNullable<Pagination["inputs"]>[number];

const INPUTS: Record<Input["type"], RegExp> = {
  cursor: /^((page_|start_|next_)?cursor|(page|next|next_page|continuation)_token|(page_|starting_)?after|marker)$/,
  page: /^page(_number|_num|_no)?$/,
  offset: /^((page_)?offset|skip)$/,
  limit: /^((page_)?(limit|size)|per_page|max_results)$/,
};
const NEXT_CURSOR = /(^|_)(next_(page_)?(cursor|token|marker)|end_cursor|continuation_token|cursor|after)$/;
const NEXT_URL = /(^|_)next(_page)?(_(url|uri|link|href))?$/;

function jsonPath(names: string[]): string {
  return `$${names.map((name) => /^\w+$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`).join("")}`;
}

/** The paths of the strings in `node`, outside its lists. */
function stringsIn(context: Context, node: SchemaNode | undefined, path: string[] = []): string[][] {
  if (node?.type === "string") return [path];
  if (path.length > 2) return [];
  return propertiesOf(context, node).flatMap(({ wire, node }) => stringsIn(context, node, [...path, wire]));
}

/** The paging of `call`, if it returns a list and shows how to get the rest. */
export function paginationOf(context: Context, call: Call): Pagination | undefined {
  const list = listIn(context, call);
  if (!list) return undefined;
  const offered = [
    ...call.parameters.filter((one) => one.in === "query")
      .map(({ name }) => ({ name: String(name), in: "parameters" as const })),
    ...propertiesOf(context, call.request).map(({ wire }) => ({ name: wire, in: "requestBody" as const })),
  ];
  const input = (type: Input["type"]): Input[] =>
    offered.filter(({ name }) => INPUTS[type].test(snakeCase(name))).slice(0, 1).map((one) => ({ ...one, type }));
  const strings = stringsIn(context, call.response);
  const output = (pattern: RegExp): string | undefined =>
    strings.filter((path) => pattern.test(snakeCase(path.join("_")))).map(jsonPath)[0];
  const results = jsonPath(list.path);

  const [cursor] = input("cursor");
  const followsId = cursor && /starting_?after/i.test(cursor.name) &&
    propertiesOf(context, list.items).some(({ wire }) => wire === "id");
  const nextCursor = output(/next_(page_)?(cursor|token)$/) ?? output(NEXT_CURSOR) ??
    (followsId ? `${results}[-1].id` : undefined);
  if (cursor && nextCursor) return { type: "cursor", inputs: [cursor], outputs: { results, nextCursor } };
  const [position] = [...input("page"), ...input("offset")];
  if (position) return { type: "offsetLimit", inputs: [position, ...input("limit")], outputs: { results } };
  // Beside a cursor input, a bare `next` may be a cursor or a URL, and only its schema can tell.
  const nextUrl = output(NEXT_URL);
  if (!nextUrl) return undefined;
  const path = strings.find((path) => jsonPath(path) === nextUrl)!;
  const node = path.reduce(
    (node, wire) => propertiesOf(context, node).find((one) => one.wire === wire)?.node,
    call.response,
  );
  const { format, description, example } = node?.keywords ?? {};
  return cursor && !/ur[il]|link|href|\//i.test([nextUrl, format, description, example].join(" "))
    ? { type: "cursor", inputs: [cursor], outputs: { results, nextCursor: nextUrl } }
    : { type: "url", outputs: { results, nextUrl } };
}
