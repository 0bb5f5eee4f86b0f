import assert from "node:assert/strict";
import * as fc from "fast-check";
import { draftRequest } from "../../../src/api/request/request.ts";
import { styledText } from "../../../src/api/request/styles.ts";

function draft(parameter, value, path = parameter.in === "path" ? "/a/{color}" : "/a") {
  const declared = { name: "color", ...parameter };
  const operation = { method: "GET", path, parameters: [declared], security: [] };
  return draftRequest(operation, { parameters: [{ name: "color", in: declared.in, value }] });
}
const query = (parameter, value) => draft({ in: "query", ...parameter }, value).query.join("&");
const VALUES = ["", "blue", ["blue", "black", "brown"], { R: 100, G: 200, B: 150 }];

Deno.test("styles: each defined cell of the table in OpenAPI 3.1.1", () => {
  for (
    const [style, explode, ...cells] of [
      ["matrix", false, ";color", ";color=blue", ";color=blue,black,brown", ";color=R,100,G,200,B,150"],
      ["matrix", true, ";color", ";color=blue", ";color=blue;color=black;color=brown", ";R=100;G=200;B=150"],
      ["label", false, ".", ".blue", ".blue,black,brown", ".R,100,G,200,B,150"],
      ["label", true, ".", ".blue", ".blue.black.brown", ".R=100.G=200.B=150"],
      ["simple", false, "", "blue", "blue,black,brown", "R,100,G,200,B,150"],
      ["simple", true, "", "blue", "blue,black,brown", "R=100,G=200,B=150"],
    ]
  ) {
    assert.deepEqual(VALUES.map((value) => styledText({ name: "color", style, explode }, value, String)), cells);
    const paths = VALUES.slice(1).map((value) => draft({ in: "path", style, explode }, value).path.slice(3));
    assert.deepEqual(paths, cells.slice(1));
  }
  for (
    const [style, explode, ...cells] of [
      ["form", false, "color=", "color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"],
      ["form", true, "color=", "color=blue", "color=blue&color=black&color=brown", "R=100&G=200&B=150"],
      ["spaceDelimited", false, "color=blue%20black%20brown", "color=R%20100%20G%20200%20B%20150"],
      ["pipeDelimited", false, "color=blue%7Cblack%7Cbrown", "color=R%7C100%7CG%7C200%7CB%7C150"],
      ["deepObject", true, "color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150"],
    ]
  ) assert.deepEqual(VALUES.slice(-cells.length).map((value) => query({ style, explode }, value)), cells);
});

Deno.test("styles: nesting, content and empty values", () => {
  const deep = query({ style: "deepObject" }, { a: { b: [1, 2] }, c: [{ d: true }] });
  assert.equal(decodeURIComponent(deep), "color[a][b]=1&color[a][b]=2&color[c][0][d]=true");
  assert.equal(query({ mediaType: "application/json" }, "a"), "color=%22a%22");
  assert.deepEqual([query({}, []), query({ allowEmpty: true }, [])], ["", "color="]);
  assert.equal(draft({ in: "header", mediaType: "application/json" }, ["日\n"]).headers.color, '["\\u65e5\\n"]');
  assert.deepEqual(draft({ in: "query" }, "a&b", "/a?x&c={color}").query, ["x", "c=a%26b"]);
});

Deno.test("styles: what a header or a path cannot carry is refused by name", () => {
  for (const value of ["a\r\nb: c", "日", "\0"]) assert.throws(() => draft({ in: "header" }, value), /header "color"/);
  for (const value of ["", "/", "a/../b", "./a", "a/..;b"]) {
    assert.throws(() => draft({ in: "path", allowReserved: true }, value), /"color" is .* another path/);
  }
  assert.throws(() => draft({ in: "path", style: "label" }, "."), /another path/);
});

Deno.test("styles: any text comes back from a URL parser as it was", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."a./?#&=+%2e;, \\[]'é😀\n"), minLength: 1 });
  await fc.assert(
    fc.property(text, fc.boolean(), (value, allowReserved) => {
      const url = new URL(`http://localhost/?${query({ allowReserved }, [value, value])}`);
      assert.deepEqual([...url.searchParams], [["color", value], ["color", value]]);
      const isUnsafe = allowReserved
        ? value.split("/").some((part) => /^\.\.?(;|$)/.test(part)) || /^\/+$/.test(value)
        : /^\.\.?$/.test(value);
      const path = () => draft({ in: "path", allowReserved }, value).path;
      if (isUnsafe) assert.throws(path, /another path/);
      else assert.equal(decodeURIComponent(new URL(`http://localhost${path()}`).pathname), `/a/${value}`);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
