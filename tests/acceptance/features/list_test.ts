import assert from "node:assert/strict";
import {
  acceptance,
  array,
  collection,
  content,
  crudPaths,
  integer,
  newTerraform,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";

const schema = object({ "name!": string, size: integer });
const query = (name, schema = string) => ({ name, in: "query", schema });
const paths = {
  ...crudPaths({ path: "/orgs/{org}/things", schema }),
  ...crudPaths({ entity: "Note", path: "/notes", schema, id: integer }),
  ...crudPaths({ entity: "Blob", path: "/blobs", schema }),
  ...crudPaths({ entity: "Cat", path: "/pets", schema }),
  ...Object.fromEntries(
    Object.entries(crudPaths({ entity: "Dog", path: "/pets", schema })).map(([path, item]) => [`${path}#Dog`, item]),
  ),
  "/search/notes": {
    get: {
      "x-speakeasy-entity-operation": "Notes#read",
      responses: { 200: content(object({ hits: array(object({ id: integer }, { "x-speakeasy-entity": "Note" })) })) },
    },
  },
};
paths["/orgs/{org}/things"].get = {
  parameters: [query("colour"), query("cursor")],
  "x-speakeasy-pagination": {
    type: "cursor",
    inputs: [{ name: "cursor", in: "parameters", type: "cursor" }],
    outputs: { nextCursor: "$.next" },
  },
  responses: { 200: content(object({ items: array(object({ id: string, name: string })), next: string })) },
};
paths["/pets"].get = { responses: { 200: content(array(object({ id: string }))) } };
paths["/blobs"].get = { "x-speakeasy-pagination": "broken", responses: { 200: content(array(string)) } };

const found = (run, address) =>
  run.stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line).list_resource_found)
    .filter((one) => one?.address === address);
const list = (type, name, body = "") => `list "${type}" "${name}" {\nprovider = test\n${body}\n}\n`;
const ask = (...lists) => (workspace) => workspace.write("main.tfquery.hcl", lists.join(""));

acceptance("terraform query finds objects, and its configuration imports them", async (api) => {
  const things = collection(api, "/orgs/{org}/things");
  for (const id of ["1", "2", "3"]) things.set(id, { id, name: `thing ${id}`, size: Number(id) });
  api.on("GET /orgs/{org}/things", ({ target }) => {
    const items = [...things.values()].map(({ id, name }) => ({ id, name }));
    return {
      json: target.includes("cursor=more") ? { items: items.slice(2) } : { items: items.slice(0, 2), next: "more" },
    };
  });
  api.on("GET /orgs/locked/things", { status: 403, json: { message: "not yours" } });
  api.on("GET /search/notes", { json: { hits: [{ id: 7 }, {}, { id: 7 }] } });
  const inOrg = (org, more = "") => `config {\norg = "${org}"\n${more}\n}`;
  return {
    terraform: await newTerraform(),
    document: openapi(paths),
    steps: [{
      before: ask(
        list("test_thing", "all", inOrg("o", `colour = "red"`)),
        list("test_thing", "one", `limit = 1\ninclude_resource = true\n${inOrg("p")}`),
        list("test_note", "all"),
      ),
      command: ["query", "-json"],
      check({ run, requests }) {
        assert.deepEqual(
          found(run, "list.test_thing.all").map(({ identity, display_name }) => [identity, display_name]),
          ["1", "2", "3"].map((id) => [{ org: "o", id }, `thing ${id}`]),
        );
        assert.deepEqual(found(run, "list.test_thing.one").map((one) => one.resource_object.size), [1]);
        assert.deepEqual(found(run, "list.test_note.all").map((one) => [one.identity, one.display_name]), [[
          { id: 7 },
          "7",
        ]]);
        assert.deepEqual(
          requests.map(({ target }) => target).filter((target) => target.startsWith("/orgs/o/")),
          ["/orgs/o/things?colour=red", "/orgs/o/things?colour=red&cursor=more"],
        );
        assert.equal(run.warnings.length, 1, run.warnings.join("\n"));
        assert.match(run.warnings[0], /1 of 3 lack id/);
      },
    }, {
      before: ask(list("test_blob", "none"), list("test_cat", "shared"), list("test_thing", "orphan")),
      command: ["query", "-json"],
      error: [/test_blob/, /test_cat/, /Missing config block/],
    }, {
      before: ask(list("test_thing", "locked", inOrg("locked"))),
      command: ["query", "-json"],
      error: /Could not list the resources.*403.*not yours/,
    }, {
      before: ask(list("test_thing", "all", inOrg("o"))),
      command: ["query", "-json", "-generate-config-out=generated.tf"],
      diff: Object.fromEntries([0, 1, 2].map((index) => [`test_thing.all_${index}`, "import"])),
    }, {
      writes: [],
      state: { "test_thing.all_2": { org: "o", id: "3", name: "thing 3", size: 3 } },
    }],
  };
});
