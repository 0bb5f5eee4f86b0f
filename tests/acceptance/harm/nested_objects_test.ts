/** Objects of a plain document that are posted under a parent of their own kind, with no declared response. */
import assert from "node:assert/strict";
import { acceptance, array, content, object, openapi, string } from "../../harness/mod.ts";

const inPath = (name) => [{ name, in: "path", required: true, schema: string }];
const folder = { $ref: "#/components/schemas/Folder" };
const done = { 204: { description: "Done." } };
const children = {
  "/folders/{folder}/children": {
    parameters: inPath("folder"),
    post: { requestBody: content(folder), responses: { 201: { description: "Made." } } },
    get: { responses: { 200: content(array(folder)) } },
  },
};
const item = {
  "/folders/{id}": {
    parameters: inPath("id"),
    get: { responses: { 200: content(folder) } },
    put: { requestBody: content(folder), responses: done },
    delete: { responses: done },
  },
};
const top = { "/folders": { post: { requestBody: content(folder), responses: { 201: content(folder) } } } };

const documentOf = (paths, properties) =>
  openapi(paths, { components: { schemas: { Folder: object({ id: string, name: string, ...properties }) } } });

/** Serves folders. `answer` makes the reply to a create. */
function serve(api, answer) {
  const folders = new Map([["root", { id: "root" }], ["f1", { id: "f1", name: "theirs" }]]);
  let made = 1;
  api.on("POST /folders/root/children", ({ json }) => {
    const id = `f${++made}`;
    folders.set(id, { ...json, id });
    return { status: 201, ...answer(folders.get(id)) };
  });
  api.on("GET /folders/root/children", () => ({ json: [...folders.values()].filter(({ id }) => id !== "root") }));
  api.on(
    "GET /folders/{id}",
    ({ params }) => folders.has(params.id) ? { json: folders.get(params.id) } : { status: 404 },
  );
  api.on("PUT /folders/{id}", ({ params, json }) => (folders.set(params.id, { ...json, id: params.id }), {}));
  api.on("DELETE /folders/{id}", ({ params }) => (folders.delete(params.id), {}));
  return folders;
}

const child = (label, name = label) =>
  `resource "test_folder_child" "${label}" {\nfolder = "root"\nname = "${name}"\n}\n`;
const withLocation = (made) => ({ headers: { location: `/folders/${made.id}` }, json: made });

function assertOwnIds(folders, state, labels) {
  const resources = labels.map((label) => state.resources[`test_folder_child.${label}`]);
  for (const { id, name } of resources) assert.equal(folders.get(id).name, name);
  const ids = new Set(["f1", ...resources.map(({ id }) => id)]);
  assert.equal(ids.size, labels.length + 1);
}

acceptance("children that are read from a list get their own ids, by the response or by what was sent", (api) => {
  const folders = serve(api, (made) => made.name === "quiet" ? {} : withLocation(made));
  return {
    document: documentOf(children, { tags: array(string) }),
    steps: [{
      config: child("alpha") + child("beta") + child("quiet") + child("twin", "theirs"),
      check: ({ state }) => assertOwnIds(folders, state, ["alpha", "beta", "quiet", "twin"]),
    }],
  };
});

for (const [how, properties] of [["a list", { tags: array(string) }], ["its own path", {}]]) {
  acceptance(`a child that is read from ${how} is updated and deleted at its own path`, (api) => {
    const folders = serve(api, withLocation);
    return {
      document: documentOf({ ...top, ...children, ...item }, properties),
      steps: [{ config: child("alpha") + child("beta") }, {
        config: child("alpha") + child("beta", "gamma"),
        actions: { "test_folder_child.beta": "update" },
        check: ({ state }) => assertOwnIds(folders, state, ["alpha", "beta"]),
      }],
      destroy: { check: () => assert.deepEqual([...folders.values()], [{ id: "root" }, { id: "f1", name: "theirs" }]) },
    };
  });
}
