import assert from "node:assert/strict";
import { BOOKS, cliWith } from "../check/fixture.ts";

const CASES: [string, number, ...RegExp[]][] = [
  ["library_book", 0, /create +POST \/books\n/, /every change replaces/, /import +<id>/, /data source library_book/],
  ["library_book.title", 0, /required: The first request.*\n +at api.yaml:21:9/, /replaces: Create takes it, and no/],
  ["library_book.id", 0, /stable: Its name marks/, /sent as path parameter id, read from response.id/],
  ["library_book.pin", 0, /sensitive: It has x-speakeasy-param-sensitive: true.\n +at api.yaml:27:7/],
  ["library_book.pages[0].word_count", 0, /optional: It has a default/, /sent as body.pages\[\].wordCount/],
  ["data.library_book.title", 0, /^data source library_book.title: string, computed\n/],
  ["library_bok", 1, /Did you mean library_book\?/],
  ["book", 1, /Did you mean library_book\?/],
  ["library_book.pages.wordCount", 1, /library_book.pages has no attribute wordCount. Did you mean word_count\?/],
];

for (const [address, expected, ...patterns] of CASES) {
  Deno.test(`explain ${address}`, async () => {
    const { status, text } = await cliWith({ "api.yaml": BOOKS }, "explain", "api.yaml", address);
    for (const pattern of patterns) assert.match(text, pattern);
    assert.equal(status, expected);
  });
}

const KILNS = `
openapi: 3.1.0
info: { title: Pottery, version: "1" }
x-specform-edition: 2
paths:
  /kilns:
    post:
      parameters: [{ name: dryRun, in: query, schema: { type: boolean } }]
      requestBody: &kiln { content: { application/json: { schema: { $ref: "#/components/schemas/Kiln" } } } }
      responses: { "200": *kiln }
    get:
      parameters: [{ name: name, in: query }, { name: first, in: query }, { name: max, in: query }]
      responses:
        "200": { content: { application/json: { schema: { items: { $ref: "#/components/schemas/Kiln" } } } } }
  /kilns/{id}:
    get: { parameters: [{ name: Api-Version, in: header }], responses: { "200": *kiln } }
components:
  schemas:
    Kiln: { properties: { id: { type: string, readOnly: true }, name: { type: string }, slug: { type: string } } }
`;

Deno.test("explain shows look-ups, and why a parameter is no attribute", async () => {
  const { text } = await cliWith({ "api.yaml": KILNS }, "explain", "api.yaml", "pottery_kiln");
  assert.match(text, /lookup +GET \/kilns\n +pages by offset, in first\n +by name: sent as query parameter name\n/);
  assert.match(text, /by slug: compared in every item/);
  assert.match(text, /query dryRun: It is a switch of one call\./);
  assert.match(text, /header Api-Version: It is the provider's api_version\. It chooses the version/);
});
