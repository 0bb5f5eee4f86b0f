/** The resources that edition 1 gains from the later rules of inference. */
import assert from "node:assert/strict";
import { acceptance, array, collection, integer, object, openapi, string } from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

acceptance("edition 1 manages an object whose key is undeclared, and one that is created in an array", (api) => {
  const theirs = { id: "1", title: "theirs", size: 9 };
  const newId = (n) => String(100 + n);
  const [rules, tags] = ["/rules", "/tags"].map((path) => collection(api, path, { newId }).set("1", { ...theirs }));
  api.on(
    "POST /rules",
    async (_, next) => ({ status: 201, headers: { location: `/rules/${(await next()).json.id}` } }),
  );
  api.on("POST /tags", ({ json: [tag] }) => ({ status: 201, json: [tags.set("7", { ...tag, id: "7" }).get("7")] }));
  const onItem = (schema) => ({
    parameters: [parameter("pk")],
    get: op(undefined, ref(schema)),
    put: op(ref("Input")),
    delete: op(),
  });
  const config = (size) =>
    ["rule", "tag"].map((type) => `resource "test_${type}" "a" {\n title = "a"\n size = ${size}\n}\n`).join("") +
    `data "test_rule" "theirs" { pk = "1" }`;
  const sizes = () => [rules, tags].map((items) => [...items.values()].map(({ size }) => size));
  const item = object({ id: string, title: string, size: integer });
  return {
    document: openapi({
      "/rules": { post: op(ref("Input")) },
      "/rules/{pk}": onItem("Rule"),
      "/tags": { post: op(array(object({ title: string, size: integer })), array(ref("Tag"))) },
      "/tags/{pk}": onItem("Tag"),
    }, { components: { schemas: { Input: object({ title: string, size: integer }), Rule: item, Tag: item } } }),
    steps: [{
      config: config(1),
      state: { "data.test_rule.theirs": { title: "theirs" } },
      check: () => assert.deepEqual(sizes(), [[9, 1], [9, 1]]),
    }, {
      config: config(2),
      actions: { "test_rule.a": "update", "test_tag.a": "update" },
      check: () => assert.deepEqual(sizes(), [[9, 2], [9, 2]]),
    }, {
      before: () => tags.get("7").size = 5,
      actions: { "test_tag.a": "update" },
      check: () => assert.deepEqual(sizes(), [[9, 2], [9, 2]]),
    }],
    destroy: { check: () => assert.deepEqual([[...rules.values()], [...tags.values()]], [[theirs], [theirs]]) },
  };
});
