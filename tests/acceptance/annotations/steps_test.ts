/** The forms of the annotation that makes an operation a step. */
import { acceptance, collection, content, crud, integer, object, openapi, string } from "../../harness/mod.ts";

const step = (value, extra = {}) => ({ "x-speakeasy-entity-operation": value, ...extra });
const inPath = (name) => ({ name, in: "path", required: true, schema: string });
const nothing = { 204: { description: "Done." } };

acceptance("steps run in order, and a later one uses what an earlier one returned", (api) => {
  collection(api);
  api.on("PUT /things/{id}/quota", { status: 204 });
  api.on("POST /things/{id}/stop", { status: 404 });
  const document = crud({ schema: object({ name: string }), operations: { delete: step("Thing#delete#7") } });
  document.paths = {
    "/things/{id}/quota": {
      put: step(["Thing#create#5", { entityOperation: "Thing#update#2" }], {
        parameters: [inPath("id")],
        requestBody: content(object({ "limit!": integer })),
        responses: nothing,
      }),
    },
    ...document.paths,
    "/things/{id}/stop": { post: step("Thing#delete#1", { parameters: [inPath("id")], responses: nothing }) },
  };
  const config = (name, limit) => `resource "test_thing" "a" {\nname = "${name}"\nlimit = ${limit}\n}`;
  return {
    document,
    steps: [{
      config: config("a", 1),
      writes: [["POST /things", { name: "a" }], ["PUT /things/1/quota", { limit: 1 }]],
      state: { "test_thing.a": { id: "1", limit: 1 } },
    }, {
      config: config("b", 2),
      writes: [["PUT /things/1", { name: "b" }], ["PUT /things/1/quota", { limit: 2 }]],
    }],
    destroy: { writes: ["POST /things/1/stop", "DELETE /things/1"] },
  };
});

acceptance("one call creates and updates, and get means read", (api) => {
  let stored;
  api.on("PUT /flags/{key}", ({ json }) => ({ json: stored = json }));
  api.on("GET /flags/{key}", () => ({ json: stored }));
  const body = content(object({ value: string }));
  return {
    document: openapi({
      "/flags/{key}": {
        parameters: [inPath("key")],
        put: step("Flag#create,update", { requestBody: body, responses: { 200: body } }),
        get: step("Flag#get", { responses: { 200: body } }),
      },
    }),
    steps: [{
      config: `resource "test_flag" "a" {\nkey = "k"\nvalue = "on"\n}`,
      writes: [["PUT /flags/k", { value: "on" }]],
    }, {
      before: () => stored = { value: "off" },
      actions: { "test_flag.a": "update" },
      writes: [["PUT /flags/k", { value: "on" }]],
    }],
  };
});

acceptance("each kind has its own steps, and the patch option sends only changes", (api) => {
  collection(api);
  api.on("GET /search", { json: { id: "found" } });
  const patch = { style: "only-send-changed-attributes" };
  const document = crud({
    schema: object({ "name!": string, colour: string, size: integer }),
    method: "patch",
    operations: {
      read: step({ "terraform-resource": "Thing#read", "terraform-datasource": null }),
      update: step([{ entityOperation: "Thing#update", options: { patch } }]),
    },
  });
  document.paths["/search"] = {
    get: step({ "terraform-datasource": ["Thing#read"] }, {
      parameters: [{ name: "q", in: "query", required: true, schema: string }],
      responses: { 200: content(object({ id: string })) },
    }),
  };
  const config = (size) => `resource "test_thing" "a" {\nname = "a"\ncolour = "red"\nsize = ${size}\n}`;
  return {
    document,
    steps: [{
      config: `${config(1)}\ndata "test_thing" "a" { q = "x" }`,
      requests: ["GET /search?q=x", "POST /things"],
      state: { "data.test_thing.a": { id: "found" } },
    }, {
      config: config(2),
      writes: [["PATCH /things/1", { name: "a", size: 2 }]],
    }],
  };
});
