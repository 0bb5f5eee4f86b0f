/** Recognises how a list is paged. */
import type { Annotation } from "../compile/annotation_schemas.ts";
import type { Context } from "../compile/context.ts";
import { FIRST_ITEM } from "../compile/entities/list.ts";
import type { SchemaNode } from "../compile/graph.ts";
import { snakeCase } from "../compile/wasm.ts";
import { ID } from "../model/identifier.ts";
import { responseList } from "./envelope.ts";
import type { OperationWithRole } from "./operation.ts";
import { propertiesOf } from "./properties.ts";

type Pagination = Annotation<"pagination">;
type Input = NonNullable<Pagination["inputs"]>[number];

/** What each kind of input is called, in snake case. */
const INPUT_NAMES: Record<Input["type"], RegExp> = {
  cursor: /^((page_|start_|next_)?cursor|(page|next|next_page|continuation)_token|(page_|starting_)?after|marker)$/,
  page: /^page(_number|_num|_no)?$/,
  offset: /^((page_)?offset|skip)$/,
  limit: /^((page_)?(limit|size)|per_page|max_results)$/,
};

/** A limit only beside `FIRST_ITEM`: alone, `first` may be the size of a page, and `max` a bound of a filter. */
const MOST_ITEMS = /^max(_results?)?$/;

const SURELY_NEXT_CURSOR = /next_(page_)?(cursor|token)$/;
/** These count only after the sure names, since a plain `cursor` may repeat that of the current page. */
const MAYBE_NEXT_CURSOR = /(^|_)(next_(page_)?(cursor|token|marker)|end_cursor|continuation_token|cursor|after)$/;
const NEXT_PAGE = /(^|_)next(_page)?(_(url|uri|link|href))?$/;
const HINT_OF_URL = /ur[il]|link|href|\//i;

/** How deep an output may lie in a response: `meta.cursors.next` is three levels down. */
const MAX_OUTPUT_DEPTH = 3;

/** A string in a response, which may say where the next page is. */
interface Output {
  /** The JSON names that lead to it. */
  path: string[];
  node: SchemaNode;
}

/** What an operation that returns a list shows of its paging. */
interface Clues {
  inputs: Partial<Record<Input["type"], Input>>;
  outputs: Output[];
  /** The JSONPath of the list. */
  results: string;
  itemsHaveId: boolean;
}

function jsonPath(names: string[]): string {
  const segments = names.map((name) => /^\w+$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`);
  return `$${segments.join("")}`;
}

/** The first query parameter of each kind, or else the first such property of the request. */
function inputsOf(context: Context, operation: OperationWithRole): Clues["inputs"] {
  const query = operation.parameters.filter((parameter) => parameter.in === "query");
  const offered = [
    ...query.map(({ name }) => ({ name: String(name), in: "parameters" as const })),
    ...propertiesOf(context, operation.request).map(({ wire }) => ({ name: wire, in: "requestBody" as const })),
  ];
  function find(type: Input["type"]): Input | undefined {
    const input = offered.find(({ name }) => INPUT_NAMES[type].test(snakeCase(name)));
    return input && { ...input, type };
  }
  const usual = { cursor: find("cursor"), page: find("page"), offset: find("offset"), limit: find("limit") };
  if (usual.offset) return usual;

  const first = offered.find(({ name }) => FIRST_ITEM.test(snakeCase(name)));
  const most = offered.find(({ name }) => MOST_ITEMS.test(snakeCase(name)));
  if (!first || !most) return usual;
  return { ...usual, offset: { ...first, type: "offset" }, limit: { ...most, type: "limit" } };
}

/** The strings in `node`, outside its lists. */
function outputsIn(context: Context, node: SchemaNode | undefined, path: string[]): Output[] {
  if (node?.type === "string") return [{ path, node }];
  if (path.length >= MAX_OUTPUT_DEPTH) return [];
  return propertiesOf(context, node).flatMap((property) => outputsIn(context, property.node, [...path, property.wire]));
}

/** Matches the whole path as one name, so that `next.cursor` counts as `next_cursor`. */
function findOutput({ outputs }: Clues, pattern: RegExp): Output | undefined {
  return outputs.find(({ path }) => pattern.test(snakeCase(path.join("_"))));
}

function cursorPagination(cursor: Input, results: string, nextCursor: string): Pagination {
  return { type: "cursor", inputs: [cursor], outputs: { results, nextCursor } };
}

/** `?cursor=…`, where the response names the next cursor. */
function byCursor(clues: Clues): Pagination | undefined {
  const { cursor } = clues.inputs;
  const next = findOutput(clues, SURELY_NEXT_CURSOR) ?? findOutput(clues, MAYBE_NEXT_CURSOR);
  if (!cursor || !next) return undefined;
  return cursorPagination(cursor, clues.results, jsonPath(next.path));
}

/** `?starting_after=…`, which takes the id of the last item. */
function byLastId({ inputs: { cursor }, results, itemsHaveId }: Clues): Pagination | undefined {
  if (!cursor || !itemsHaveId || !/starting_?after/i.test(cursor.name)) return undefined;
  return cursorPagination(cursor, results, `${results}[-1].${ID}`);
}

/** `?page=2` or `?offset=100`, which need nothing from the response. */
function byPosition({ inputs: { page, offset, limit }, results }: Clues): Pagination | undefined {
  const position = page ?? offset;
  if (!position) return undefined;
  return { type: "offsetLimit", inputs: limit ? [position, limit] : [position], outputs: { results } };
}

function soundsLikeUrl({ path, node }: Output): boolean {
  const { format, description, example } = node.keywords ?? {};
  return HINT_OF_URL.test([jsonPath(path), format, description, example].join(" "));
}

/** A `next` in the response. It is a URL, unless there is a cursor to send it as and nothing in its schema says URL. */
function byNext(clues: Clues): Pagination | undefined {
  const { inputs: { cursor }, results } = clues;
  const next = findOutput(clues, NEXT_PAGE);
  if (!next) return undefined;
  if (cursor && !soundsLikeUrl(next)) return cursorPagination(cursor, results, jsonPath(next.path));
  return { type: "url", outputs: { results, nextUrl: jsonPath(next.path) } };
}

/** The paging of `operation`, if it returns a list and shows how to get the rest. */
export function paginationOf(context: Context, operation: OperationWithRole): Pagination | undefined {
  const list = responseList(context, operation);
  if (!list) return undefined;
  const clues: Clues = {
    inputs: inputsOf(context, operation),
    outputs: outputsIn(context, operation.response, []),
    results: jsonPath(list.path),
    itemsHaveId: propertiesOf(context, list.items).some(({ wire }) => wire === ID),
  };
  // Cursors come first, since they miss no item when the list changes between two pages.
  return byCursor(clues) ?? byLastId(clues) ?? byPosition(clues) ?? byNext(clues);
}
