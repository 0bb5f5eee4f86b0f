/** A collection that a POST adds to and a DELETE takes from, and that holds the elements of others too. */
import assert from "node:assert/strict";
import { acceptance, array, boolean, collection, content, crud, object, openapi, string } from "../../harness/mod.ts";

const done = { 204: { description: "Done." } };

/** Serves badges at `path`. A DELETE that names none revokes them all. */
function serve(api, path) {
  const held = new Set(["vault"]);
  api.on(`POST ${path}`, ({ json }) => (json.forEach(({ name }) => held.add(name)), {}));
  api.on(`GET ${path}`, () => ({ json: [...held].map((name) => ({ name })) }));
  api.on(`DELETE ${path}`, ({ json }) => {
    if (!json?.length) held.clear();
    for (const { name } of json ?? []) held.delete(name);
    return {};
  });
  return held;
}

function documentAt(path) {
  const badges = content(array({ $ref: "#/components/schemas/Badge" }));
  const parameters = [...path.matchAll(/\{(.+?)\}/g)].map(([, name]) => ({
    name,
    in: "path",
    required: true,
    schema: string,
  }));
  const write = { requestBody: badges, responses: done };
  return openapi({ [path]: { parameters, post: write, get: { responses: { 200: badges } }, delete: write } }, {
    components: { schemas: { Badge: object({ name: string }) } },
  });
}

const PATH = "/staff/{person}/badges/{site}";
const address = "test_staff_badge.a";
const config = (names, site = `site = "s"`) =>
  `resource "test_staff_badge" "a" {\nperson = "p"\n${site}\nrequest_body = ${
    JSON.stringify(names.map((name) => ({ name })))
  }\n}`;

acceptance("a destroy right after an import sends no bare DELETE", (api) => {
  const held = serve(api, PATH);
  return {
    document: documentAt(PATH),
    steps: [
      { config: config(["door"]) },
      { import: { address, id: "p/s" }, diff: { [address]: "update" } },
      { command: "destroy", error: /state has no request_body.*apply before you destroy/s, writes: [] },
      { writes: [] },
    ],
    destroy: { check: () => assert.deepEqual([...held], ["vault"]) },
  };
});

for (const [path, site] of [[PATH, undefined], ["/staff/{person}/badges", ""]]) {
  acceptance(`a revoked element of ${path} is drift, and a foreign one is never deleted`, (api) => {
    const held = serve(api, path);
    const holds = (...names) => () => assert.deepEqual([...held].sort(), names);
    return {
      document: documentAt(path),
      steps: [
        { config: config(["door", "gate"], site) },
        { before: () => held.delete("gate"), check: holds("door", "gate", "vault") },
        {
          before: () => [held.delete("gate"), held.delete("door")],
          actions: { [address]: "create" },
          check: holds("door", "gate", "vault"),
        },
        { config: config([], site), check: holds("vault") },
      ],
      destroy: { writes: [], check: holds("vault") },
    };
  });
}

acceptance("a DELETE whose body has only switches is sent without them", (api) => {
  const things = collection(api);
  const requestBody = content(object({ force: boolean, reason: string, notify: array(string) }));
  return {
    document: crud({ schema: object({ name: string }), operations: { delete: { requestBody } } }),
    steps: [{ config: `resource "test_thing" "a" { name = "a" }` }],
    destroy: { check: () => assert.equal(things.size, 0) },
  };
});
