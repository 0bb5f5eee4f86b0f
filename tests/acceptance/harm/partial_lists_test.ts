/** A list counts as the whole truth only when nothing in it tells of more, and an empty one may be left out. */
import assert from "node:assert/strict";
import {
  acceptance,
  array,
  boolean,
  collection,
  content,
  integer,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";
import { otherOrigin } from "../../harness/network.ts";

/** Things that are posted to `/NAMEs`, listed there under `items` beside `siblings`, and deleted by name. */
function listed(name, siblings = {}) {
  const schema = object({ "name!": string }, { "x-speakeasy-entity": name });
  const step = (phase) => ({ "x-speakeasy-entity-operation": `${name}#${phase}` });
  return {
    [`/${name}s`]: {
      post: { ...step("create"), requestBody: content(schema), responses: { 201: content(schema) } },
      get: { ...step("read"), responses: { 200: content(object({ items: array(schema), ...siblings })) } },
    },
    [`/${name}s/{name}`]: {
      parameters: [{ name: "name", in: "path", required: true, schema: string }],
      delete: { ...step("delete"), responses: { 204: { description: "Done." } } },
    },
  };
}

/** Serves a list for each of `bodies`, which it answers with from the call of `turn` until the next. */
function serve(api, bodies) {
  const names = Object.keys(bodies);
  let isTurned = false;
  const stores = names.map((name) => {
    const store = collection(api, `/${name}s`, { key: "name" });
    api.on(`GET /${name}s`, () => ({ json: isTurned ? bodies[name] : { items: [...store.values()] } }));
    return store;
  });
  const siblings = { kind: string, error: string, ok: boolean, total: integer };
  return {
    stores,
    turn: () => isTurned = !isTurned,
    document: openapi(Object.assign({}, ...names.map((name) => listed(name, siblings)))),
    config: names.map((name) => `resource "test_${name}" "a" { name = "ours" }`).join("\n"),
    each: (value) => Object.fromEntries(names.map((name) => [`test_${name}.a`, value])),
  };
}

acceptance("a list that is left out with its last item is empty", (api) => {
  const { stores, turn, document, config, each } = serve(api, {
    bare: {},
    paged: { nextPageToken: "", totalSize: 0, meta: { page: 1 } },
    typed: { kind: "list", ok: true, error: null },
  });
  return {
    document,
    steps: [{ config }, {
      before: () => (turn(), stores.forEach((store) => store.clear())),
      command: "plan",
      actions: each("create"),
      warning: false,
    }, { before: turn }],
  };
});

acceptance("an error, another list or a first page does not say that the object is gone", (api) => {
  const theirs = [{ name: "theirs" }];
  const { turn, document, config, each } = serve(api, {
    failed: { error: "Try again." },
    refused: { ok: false },
    renamed: { results: [] },
    counted: { total: 2 },
    cursor: { items: theirs, next_cursor: "p2" },
    linked: { items: [], links: { next: "/linkeds?page=2" } },
    more: { items: theirs, has_more: true },
  });
  return {
    document,
    steps: [{ config }, {
      before: turn,
      command: "refresh",
      error: [/GET \/faileds lacks the list/, /Give GET \/cursors an x-speakeasy-pagination/],
      state: each({ name: "ours" }),
      check: ({ run }) => assert.equal(run.errors.length, 7),
    }],
    destroy: { before: turn },
  };
});

acceptance("a list that is only short of its total is believed, with a warning", (api) => {
  const { turn, document, config } = serve(api, {
    short: { items: [{ name: "theirs" }], total: 2 },
    whole: { items: [{ name: "theirs" }], total: 1, next: null },
  });
  return {
    document,
    steps: [{ config }, {
      before: turn,
      command: "plan",
      actions: { "test_short.a": "create", "test_whole.a": "create" },
      warning: /seems to be gone.*GET \/shorts/,
      check: ({ run }) => assert.equal(run.warnings.length, 1),
    }],
    destroy: { before: turn },
  };
});

acceptance("a data source warns of a list that stalls, or that was read without credentials", async (api) => {
  const other = await otherOrigin(api);
  const page = { items: [{ name: "a" }], has_more: true };
  other.on("*", { json: { items: [] } });
  api.on("GET /stalled", { json: page });
  api.on("GET /manual", { json: page });
  api.on("GET /moved", { status: 302, headers: { location: `${other.url}/moved` } });
  const read = (name, extra = {}) => ({
    get: {
      "x-speakeasy-entity-operation": `${name}#read`,
      parameters: [{ name: "page", in: "query", schema: integer }],
      responses: { 200: content(object({ items: array(object({ name: string })), has_more: boolean })) },
      ...extra,
    },
  });
  const pagination = {
    type: "offsetLimit",
    inputs: [{ name: "page", in: "parameters", type: "page" }],
    outputs: { results: "$.items" },
  };
  return {
    document: openapi({
      "/stalled": read("Stalled", { "x-speakeasy-pagination": pagination }),
      "/moved": read("Moved"),
      "/manual": read("Manual"),
    }, { components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } }, security: [{ token: [] }] }),
    provider: `token = "hush"`,
    steps: [{
      config: ["stalled", "moved", "manual"].map((name) => `data "test_${name}" "a" {}`).join("\n"),
      command: "plan",
      warning: [/may be incomplete.*more items.*GET \/stalled/, /may be incomplete.*not given the credentials/],
      check: ({ run }) => assert.equal(run.warnings.length, 2),
    }],
  };
});
