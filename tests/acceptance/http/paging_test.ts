import assert from "node:assert/strict";
import { acceptance, array, content, crudPaths, integer, object, openapi, string } from "../../harness/mod.ts";

const ZONES = Array.from({ length: 45 }, (_, index) => ({ id: `z${index}`, name: `n${index % 44}` }));
const zone = object({ id: string, name: string });
const from = (start: number, size = 20) => ZONES.slice(start, start + size);
const query = (name: string, schema = integer, extra = {}) => ({ name, in: "query", schema, ...extra });
const input = (type: string, place = "parameters") => ({ name: type, in: place, type });
const byPage = { type: "offsetLimit", inputs: [input("page")], outputs: { results: "$.items" } };
const envelope = object({ items: array(zone), next: string });
const list = (entity: string, pagination: unknown, extra = {}, schema = envelope) => ({
  "x-speakeasy-entity-operation": `${entity}#read`,
  "x-speakeasy-pagination": pagination,
  responses: { 200: content(schema) },
  ...extra,
});

acceptance("every kind of paging gives exactly 45 items", (api) => {
  const at = (request, name) => Number(request.query.get(name));
  api.on("GET /clamped", (r) => ({ json: { items: from(20 * (Math.min(at(r, "page"), 3) - 1)) } }));
  api.on("GET /offset", (r) => ({ json: { items: from(at(r, "offset"), at(r, "limit")) } }));
  api.on("POST /counted", (r) => ({ json: { items: from(20 * (r.json.page - 1)), meta: { pages: 3 } } }));
  api.on("POST /token", ({ json: { cursor = "0" } }) => ({
    json: { items: from(Number(cursor)), next: cursor === "40" ? undefined : String(Number(cursor) + 20) },
  }));
  api.on("GET /after", (r) => ({
    json: { items: from(ZONES.findIndex(({ id }) => id === r.query.get("cursor")) + 1) },
  }));
  api.on(
    "GET /url",
    (r) => ({ json: { items: from(at(r, "s")), next: ["/url?s=20", `${api.url}/url?s=40`][at(r, "s") / 20] } }),
  );
  api.on("GET /link", (r) => ({
    json: from(at(r, "s")),
    headers: { link: `</link>; rel="first", <?s=${Math.min(at(r, "s") + 20, 40)}>; rel="next"` },
  }));
  const body = (properties) => ({ requestBody: content(object({ q: string, ...properties })) });
  const names = ["clamped", "offset", "counted", "token", "after", "url"];
  const settings = { offset: "limit = 20", token: `q = "a"` };
  return {
    document: openapi({
      "/clamped": { get: list("Clamped", byPage, { parameters: [query("page", integer, { required: true })] }) },
      "/offset": {
        get: list("Offset", { ...byPage, inputs: [input("offset"), input("limit")] }, {
          parameters: [query("limit"), query("offset")],
        }),
      },
      "/counted": {
        post: list("Counted", {
          type: "offsetLimit",
          inputs: [input("page", "requestBody")],
          outputs: { numPages: "$.meta['pages']" },
        }, body({ page: integer })),
      },
      "/token": {
        post: list("Token", {
          type: "cursor",
          inputs: [input("cursor", "requestBody")],
          outputs: { nextCursor: "$.next" },
        }, body({ cursor: string })),
      },
      "/after": {
        get: list("After", {
          type: "cursor",
          inputs: [input("cursor")],
          outputs: { nextCursor: "$.items[(@length-1)].id" },
        }, { parameters: [query("cursor", string)] }),
      },
      "/url": { get: list("Url", { type: "url", outputs: { nextUrl: "$.next" } }) },
      "/link": { get: list("Link", undefined, {}, array(zone)) },
    }),
    steps: [{
      config: [...names, "link"].map((name) => `data "test_${name}" "a" { ${settings[name] ?? ""} }`).join("\n"),
      state: {
        ...Object.fromEntries(names.map((name) => [`data.test_${name}.a`, { items: ZONES, next: null }])),
        "data.test_link.a": { data: ZONES },
      },
      check({ requests }) {
        const wire = (path) => requests.filter((r) => r.path === path).map((r) => r.json ?? r.query.toString());
        assert.deepEqual(wire("/clamped"), ["page=1", "page=2", "page=3", "page=4"]);
        assert.deepEqual(wire("/offset"), [0, 20, 40].map((offset) => `limit=20&offset=${offset}`));
        assert.deepEqual(wire("/counted"), [{ page: 1 }, { page: 2 }, { page: 3 }]);
        assert.deepEqual(wire("/token"), [{ q: "a" }, { q: "a", cursor: "20" }, { q: "a", cursor: "40" }]);
        assert.deepEqual(wire("/after"), ["", "cursor=z19", "cursor=z39", "cursor=z44"]);
        for (const path of ["/url", "/link"]) assert.deepEqual(wire(path), ["", "s=20", "s=40"]);
      },
    }, {
      config: `data "test_clamped" "a" { page = 3 }`,
      state: { "data.test_clamped.a": { page: 3, items: from(40) } },
      requests: ["GET /clamped?page=3", "GET /clamped?page=4"],
    }],
    harmless: ({ method }) => method === "POST",
  };
});

acceptance("a lookup sees every page and needs exactly one match", (api) => {
  api.on("GET /zones", ({ query }) => ({ json: { items: from(20 * (Number(query.get("page")) - 1)), total: 45 } }));
  const item = object({ id: string, name: { ...string, "x-speakeasy-response-filter": true } }, {
    "x-speakeasy-entity": "Zone",
  });
  const filter = query("filter", object({ kind: object({ eq: string }) }), { style: "deepObject", explode: true });
  const lookup = (name: string) =>
    `data "test_zone" "${name}" {\nname = "${name}"\nfilter = { kind = { eq = "a" } }\n}\n`;
  return {
    document: openapi({
      "/zones": { get: list("Zone", byPage, { parameters: [filter, query("page")] }, object({ items: array(item) })) },
    }),
    steps: [{
      config: lookup("n42"),
      state: { "data.test_zone.n42": { id: "z42" } },
      check: ({ requests }) =>
        assert.deepEqual(
          requests.map(({ target }) => decodeURIComponent(target)),
          [1, 2, 3].map((page) => `/zones?filter[kind][eq]=a&page=${page}`),
        ),
    }, {
      config: lookup("n0") + lookup("none"),
      error: [/2 objects match the configured name/, /No object matches the configured name/],
    }],
    destroy: false,
  };
});

acceptance("a resource is read through every page, and a failed page does not lose it", (api) => {
  let broken = false;
  api.on("POST /things", { status: 201, json: ZONES[25] });
  api.on("DELETE /things/z25", { status: 204 });
  api.on("GET /things", ({ query }) => {
    const page = Number(query.get("page"));
    return broken && page === 2 ? { status: 404 } : { json: { page, items: from(20 * (page - 1)) } };
  });
  const paths = crudPaths({ schema: object({ "name!": string }), method: null });
  delete paths["/things/{id}"].get;
  const schema = object({ page: integer, items: array({ ...zone, "x-speakeasy-entity": "Thing" }) });
  paths["/things"].get = list("Thing", byPage, { parameters: [query("page", integer, { required: true })] }, schema);
  const state = { "test_thing.a": { id: "z25" } };
  return {
    document: openapi(paths),
    steps: [
      { config: `resource "test_thing" "a" { name = "n25" }`, state },
      { before: () => broken = true, error: /Page 2 of the list failed.*404/s, state },
      { before: () => broken = false, requests: [1, 2, 3, 4].map((page) => `GET /things?page=${page}`), state },
    ],
  };
});
