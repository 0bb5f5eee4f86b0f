import assert from "node:assert/strict";
import { acceptance, array, content, map, object, openapi, string } from "../../harness/mod.ts";

acceptance("parameters: each style reaches the wire, and a line break in a header does not", (api) => {
  api.on("*", { json: { found: "yes" } });
  const list = array(string);
  const parameters = [
    { name: "key", in: "path", schema: string, "x-speakeasy-param-encoding-override": "allowReserved" },
    { name: "label", in: "path", schema: list, style: "label", explode: true },
    { name: "matrix", in: "path", schema: list, style: "matrix" },
    { name: "joined", in: "query", schema: list, explode: false },
    { name: "piped", in: "query", schema: list, style: "pipeDelimited" },
    { name: "deep", in: "query", schema: map(map(string)), style: "deepObject" },
    { name: "json", in: "query", ...content(list) },
    { name: "none", in: "query", schema: list, "x-speakeasy-allow-empty-value": true },
    { name: "note", in: "header", schema: list },
    { name: "crumb", in: "cookie", schema: string },
  ];
  const responses = { 200: content(object({ found: string }, { "x-speakeasy-entity": "Thing" })) };
  const get = { "x-speakeasy-entity-operation": "Thing#read", parameters, responses };
  const config = (note) =>
    `data "test_thing" "a" {
    key = "a/b?c#d"
    ${["label", "matrix", "joined", "piped", "json"].map((name) => `${name} = ["x", "y"]`).join("\n")}
    deep = { name = { eq = "a&b" } }
    none = []
    note = ["${note}", "z"]
    crumb = "a; b=c"
  }`;
  return {
    document: openapi({ "/kv/{key}/{label}/{matrix}?v=2": { get } }),
    steps: [{ config: config("a\\nb"), error: /header "note" has a line break/, requests: [] }, {
      config: config("a b"),
      check({ requests: [{ target, headers }] }) {
        assert.equal(
          target,
          "/kv/a/b%3Fc%23d/.x.y/;matrix=x,y?v=2&joined=x,y&piped=x%7Cy" +
            "&deep%5Bname%5D%5Beq%5D=a%26b&json=%5B%22x%22%2C%22y%22%5D&none=",
        );
        assert.deepEqual([headers.note, headers.cookie], ["a b,z", "crumb=a%3B%20b%3Dc"]);
      },
    }],
  };
});
