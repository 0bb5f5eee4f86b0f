import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";
import { STILL_CLEAN } from "./nesting.ts";

const WIRE = {
  "a/b c%": "a%2Fb%20c%25",
  "a?b#c": "a%3Fb%23c",
  "é日": "%C3%A9%E6%97%A5",
  "%2e%2e": "%252e%252e",
  "../x": "..%2Fx",
  "a\\b+{key}$&": "a%5Cb%2B%7Bkey%7D%24%26",
};
const keys = `toset(${JSON.stringify(Object.keys(WIRE))})`;
const schema = object({ "key!": string, value: string });
const entry = { schema, response: { ...schema, "x-speakeasy-entity": "Thing" }, parameter: { name: "key" } };

acceptance("path escaping: each key is encoded once, on the wire only", (api) => {
  collection(api, "/kv", { key: "key" });
  const config = (value) => `resource "test_thing" "a" {\nfor_each = ${keys}\nkey = each.key\nvalue = "${value}"\n}`;
  const each = (method) => ({ requests }) =>
    assert.deepEqual(
      requests.filter((request) => request.method === method).map(({ target }) => target).sort(),
      Object.values(WIRE).map((key) => `/kv/${key}`).sort(),
    );
  return {
    document: crud({ ...entry, path: "/kv" }),
    steps: [
      { config: config("1") },
      { config: config("2"), check: each("PUT") },
      {
        before(workspace) {
          workspace.remove("terraform.tfstate");
          workspace.write("import.tf", `import {\nfor_each = ${keys}\nto = test_thing.a[each.key]\nid = each.key\n}`);
        },
        writes: [],
        check: each("GET"),
      },
      STILL_CLEAN,
    ],
    destroy: { check: each("DELETE") },
  };
});

acceptance("path escaping: an empty or dotted value reaches neither the collection nor the parent", () => ({
  document: crud({ ...entry, path: "/spaces/{space}/kv" }),
  steps: [
    {
      config: `resource "test_thing" "a" {\nfor_each = toset(["", ".", ".."])\nspace = each.key\nkey = "k"\n}`,
      error: [/"space" is ""/, /"space" is "\."/, /"space" is "\.\."/],
      requests: [],
    },
    ...["s/", "s/.", "s/.."].map((id) => ({
      config: `resource "test_thing" "a" {\nspace = "s"\nkey = "k"\n}`,
      import: { address: "test_thing.a", id },
      error: /lacks key|"key" is "\.+"/,
      requests: [],
    })),
  ],
}));
