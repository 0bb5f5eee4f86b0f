/** A create that could overwrite, or a delete that waits, does not take a doubtful answer for the API's own. */
import assert from "node:assert/strict";
import { acceptance, collection, content, crud, integer, object, openapi, string } from "../../harness/mod.ts";

const html = (body, headers = {}) => ({ status: 404, headers: { "content-type": "text/html", ...headers }, body });
const proxyPage = html("<html>No upstream</html>", { via: "1.1 edge" });
const nameInPath = [{ name: "name", in: "path", required: true, schema: string }];
const done = { 204: { description: "Done." } };

/** An operation of `step` that returns `schema`, and takes it if it is a write. */
function operation(step, schema) {
  const body = step.includes("read") ? {} : { requestBody: content(schema) };
  return { "x-speakeasy-entity-operation": step, ...body, responses: { 200: content(schema) } };
}

/** Serves GET, a PUT that replaces, and DELETE at every path. */
function byPath(api, initial) {
  const held = new Map(Object.entries(initial));
  api.on("GET", ({ path }) => held.has(path) ? { json: held.get(path) } : { status: 404, json: {} });
  api.on("PUT", ({ path, json }) => ({ json: held.set(path, json).get(path) }));
  api.on("DELETE", ({ path }) => (held.delete(path), {}));
  return held;
}

const flag = object({ size: integer, note: string });
const flags = {
  "/flags/{name}": {
    parameters: nameInPath,
    put: operation("Flag#create,update", flag),
    get: operation("Flag#read", flag),
    delete: { "x-speakeasy-entity-operation": "Flag#delete", responses: done },
  },
};
const flagNamed = (name) => `resource "test_flag" "${name}" {\nname = "${name}"\nsize = 1\n}\n`;

acceptance("a create writes nothing after a proxy's 404, unless it would take the object over anyway", (api) => {
  const theirs = { size: 9, note: "theirs" };
  const held = byPath(api, { "/flags/hidden": theirs, "/form": theirs });
  const paths = {
    ...flags,
    "/form": { put: operation("Form#create,update", flag), get: operation("Form#read", flag) },
  };
  const once = (path, reply) => api.on(`GET ${path}`, reply, { times: 1 });
  return {
    document: openapi(paths, { "x-specform-edition": 2 }),
    steps: [{
      before() {
        once("/flags/hidden", proxyPage);
        once("/form", proxyPage);
        once("/flags/plain", html("<h1>Not Found</h1>"));
        once("/flags/broken", { status: 500, json: {} });
      },
      config: `${["hidden", "plain", "broken"].map(flagNamed).join("")}resource "test_form" "a" { size = 1 }`,
      error: [
        /HTML page.*GET \/flags\/hidden.*Nothing was written/,
        /GET \/form.*Nothing was/,
        /missing-codes: \[500\]/,
      ],
      warning: /HTML page.*GET \/flags\/plain.*went ahead/,
      writes: ["PUT /flags/plain"],
      check: () => assert.deepEqual([held.get("/flags/hidden"), held.get("/form")], [theirs, theirs]),
    }],
    destroy: { check: () => assert.deepEqual([...held.keys()], ["/flags/hidden", "/form"]) },
  };
});

acceptance("in edition 1 a create goes ahead after a proxy's 404, and warns", (api) => {
  const held = byPath(api, { "/flags/theirs": { size: 9 } });
  api.on("GET /flags/fresh", proxyPage, { times: 1 });
  api.on("GET /flags/odd", { status: 422, json: {} }, { times: 1 });
  return {
    document: openapi(flags),
    steps: [{
      config: ["fresh", "odd"].map(flagNamed).join(""),
      warning: [/GET \/flags\/fresh.*went ahead/, /went ahead.*missing-codes: \[422\]/],
    }],
    destroy: { check: () => assert.deepEqual([...held.keys()], ["/flags/theirs"]) },
  };
});

acceptance("a create of several steps keeps what each part of an existing object has", (api) => {
  const held = byPath(api, { "/flags/a": { size: 9, note: "kept" }, "/flags/a/rule": { match: "old", weight: 3 } });
  const rule = object({ match: string, weight: integer });
  const config = `resource "test_flag" "a" {
    name  = "a"
    size  = 1
    match = "new"
    lifecycle { create_before_destroy = true }
  }`;
  const isWhole = () => assert.deepEqual([...held.values()], [{ size: 1, note: "kept" }, { match: "new", weight: 3 }]);
  return {
    document: openapi({
      ...flags,
      "/flags/{name}/rule": {
        parameters: nameInPath,
        put: operation("Flag#create,update#2", rule),
        get: operation("Flag#read#2", rule),
      },
    }),
    steps: [{ config, warning: /exists already/, check: isWhole }, {
      command: ["apply", "-json", "-auto-approve", "-replace=test_flag.a"],
      warning: /remote object remains/,
      writes: ["PUT /flags/a", "PUT /flags/a/rule"],
      check: isWhole,
    }],
  };
});

acceptance("the wait for a deletion does not end at a proxy's 404", (api) => {
  const things = collection(api);
  things.set("theirs", { id: "theirs" });
  const read = {
    "x-speakeasy-entity-operation": [
      "Thing#read",
      { entityOperation: "Thing#delete#2", options: { polling: { name: "Gone" } } },
    ],
    "x-speakeasy-polling": [{ name: "Gone", delaySeconds: 0, successCriteria: [{ condition: "$statusCode == 404" }] }],
  };
  api.on("DELETE /things/1", () => (api.on("GET /things/1", proxyPage, { times: 1 }), { status: 202 }), { times: 1 });
  return {
    document: crud({ schema: object({ name: string }), operations: { read } }),
    steps: [{ config: `resource "test_thing" "a" { name = "a" }` }, {
      command: "destroy",
      error: /may still exist.*HTML page/,
      state: { "test_thing.a": { id: "1" } },
    }],
    destroy: { check: () => assert.deepEqual([...things.keys()], ["theirs"]) },
  };
});

acceptance("an object outlives the slow delete of the instance that had its address", (api) => {
  const held = byPath(api, { "/flags/theirs": { size: 9 } });
  const renamed = flagNamed("a").replace(`"test_flag" "a"`, `"test_flag" "b"`);
  const isThere = () => assert.deepEqual([...held], [["/flags/theirs", { size: 9 }], ["/flags/a", { size: 1 }]]);
  const slowly = (_, next) => new Promise((resolve) => setTimeout(resolve, 300)).then(next);
  return {
    document: openapi(flags),
    steps: [{ config: flagNamed("a") }, {
      name: "a renamed resource is destroyed and created at once",
      before: () => api.on("DELETE", slowly, { times: 1 }),
      config: renamed,
      check: isThere,
    }, {
      name: "a replacement meets the object that it has just deleted",
      before: () => api.on("DELETE", { status: 204 }, { times: 1 }),
      document: openapi(flags, { "x-specform-edition": 2 }),
      command: ["apply", "-json", "-auto-approve", "-replace=test_flag.b"],
      writes: ["DELETE /flags/a", "PUT /flags/a"],
      warning: false,
      check: isThere,
    }],
  };
});

acceptance("settings are patched although the read refuses them until then", (api) => {
  const held = byPath(api, {});
  api.on("GET /form", { status: 400, json: {} }, { times: 1 });
  api.on("PATCH /form", ({ json }) => ({ json: held.set("/form", json).get("/form") }));
  return {
    document: openapi({ "/form": { patch: operation("Form#create,update", flag), get: operation("Form#read", flag) } }),
    steps: [{
      config: `resource "test_form" "a" { size = 1 }`,
      warning: /went ahead.*missing-codes: \[400\]/,
      writes: [["PATCH /form", { size: 1 }]],
    }],
  };
});
