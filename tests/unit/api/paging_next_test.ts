/** The rules that end a list, one row each. */
import assert from "node:assert/strict";
import { extentOf } from "../../../src/api/paging_extent.ts";
import { nextPageInput, positionOf } from "../../../src/api/paging_next.ts";

const position = { name: "at", in: "query" };
const limit = { name: "limit", in: "query" };
const byPage = { kind: "page", position, limit, results: ["items"] };
const byPageCount = { kind: "page", position, numPages: ["pages"] };
const byOffset = { ...byPage, kind: "offset" };
const byCursor = { kind: "cursor", position, next: ["next"] };
const byUrl = { kind: "url", next: ["next"] };
const link = (target) => ({ link: `<${target}>; rel=next` });

// Unless a row says otherwise, this is the second of two pages of two items.
const rows = [
  ["a full page has a next one", byPage, {}, 3],
  ["an empty page is the last", byPage, { size: 0 }, undefined],
  ["a page below the limit is the last", byPage, { size: 1 }, undefined],
  ["a total in the body", byPage, { body: { total_count: 4 } }, undefined],
  ["a total in metadata, as text", byPage, { body: { meta: { totalItems: "4" } } }, undefined],
  ["a total in a header", byPage, { headers: { "x-total-count": "4" } }, undefined],
  ["a plain total beyond this page", byPage, { body: { total: 4 } }, undefined],
  ["a plain total that may be this page's", byPage, { at: 1, itemsSoFar: 2, body: { total: 2 } }, 2],
  ["the number of pages is reached", byPageCount, { body: { pages: 2 } }, undefined],
  ["the number of pages is not reached", byPageCount, { body: { pages: 3 } }, 3],
  ["pages that count from zero", byPageCount, { first: 0, body: { pages: 3 } }, undefined],
  ["nothing tells where counting ends", byPageCount, {}, undefined],
  ["an offset grows by the page's size", byOffset, {}, 4],
  ["an offset reaches the total", byOffset, { body: { total_count: 4 } }, undefined],
  ["a cursor", byCursor, { body: { next: "c" } }, "c"],
  ["a cursor of zero", byCursor, { body: { next: 0 } }, 0],
  ["an empty cursor", byCursor, { body: { next: "" } }, undefined],
  ["a cursor of false", byCursor, { body: { next: false } }, undefined],
  ["a URL that is only a query", byUrl, { body: { next: "?p=3" } }, "http://a.test/things?p=3"],
  ["a link from an array", undefined, { body: [], headers: link("/p/3") }, "http://a.test/p/3"],
  ["a link to a part of another object", undefined, { headers: link("/hives/3/things") }, undefined],
];

for (const [name, paging, { at = 2, first = 1, headers = {}, ...rest }, expected] of rows) {
  Deno.test(`nextPageInput: ${name}`, () => {
    const inputAt = (value) => ({ parameters: [{ ...position, value }, { ...limit, value: 2 }] });
    const response = { url: "http://a.test/things", headers: new Headers(headers) };
    const page = {
      input: inputAt(at),
      first: { input: inputAt(first), url: response.url },
      largestSize: 2,
      response,
      body: {},
      size: 2,
      itemsSoFar: 4,
      ...rest,
    };
    const next = nextPageInput({ ...page, extent: extentOf(page.body, response.headers, page.size) }, paging);
    assert.equal(next && positionOf(next, paging), expected);
  });
}
