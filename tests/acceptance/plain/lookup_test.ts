/** A data source finds its object by a name. */
import assert from "node:assert/strict";
import { acceptance, array, collection, integer, type Node, object, openapi, string } from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const ref = (name: string): Node => ({ $ref: `#/components/schemas/${name}` });
const query = (name: string, schema: Node): Node => ({ name, in: "query", schema });
const id = { ...integer, readOnly: true };
const components = { schemas: { Kiln: object({ id, name: string, slug: string, fuel: string }) } };
const kiln = ref("Kiln");

const KILNS = [
  { id: 1, name: "North annex", slug: "north-annex", fuel: "gas" },
  { id: 2, name: "Twin", slug: "twin-a", fuel: "gas" },
  { id: 3, name: "north", slug: "lower", fuel: "coal" },
  { id: 4, name: "Twin", slug: "twin-b", fuel: "oil" },
  { id: 5, name: "North", slug: "north", fuel: "wood" },
];

const onItem = (path: string): Node => ({
  [`${path}/{id}`]: { parameters: [{ ...parameter("id"), schema: integer }], get: op(undefined, kiln), delete: op() },
});

const data = (body: string): string => `data "test_kiln" "a" {\n${body}\n}`;

acceptance("a name goes in the list's filter, a slug is sought in its pages, and the match is read whole", (api) => {
  api.on("GET /studios/east/kilns", ({ query }) => {
    // The filter is a search, and the items are brief.
    const found = KILNS.filter(({ name }) => name.toLowerCase().includes(query.get("name")?.toLowerCase() ?? ""));
    const page = found.slice(Number(query.get("offset"))).slice(0, 2).map(({ fuel: _, ...brief }) => brief);
    return { json: { count: found.length, results: page } };
  });
  api.on("GET /studios/east/kilns/{id}", ({ params }) => ({ json: KILNS.find(({ id }) => id === Number(params.id)) }));
  const list = op(undefined, object({ count: integer, results: array(kiln) }), {
    parameters: [query("name", array(string)), query("offset", integer), query("limit", integer)],
  });
  const inEast = (body: string): string => `data "test_studio_kiln" "a" {\nstudio = "east"\n${body}\n}`;
  const targets = (): string[] => [...new Set(api.requests.splice(0).map(({ target }) => target.split("/east")[1]))];
  return {
    document: openapi({
      "/studios/{studio}/kilns": { post: op(kiln, kiln), get: list },
      ...onItem("/studios/{studio}/kilns"),
    }, { components, "x-specform-edition": 2 }),
    destroy: false,
    steps: [{
      config: inEast(`name = "North"`),
      state: { "data.test_studio_kiln.a": { id: 5, name: "North", slug: "north", fuel: "wood" } },
      check: () =>
        assert.deepEqual(targets(), ["/kilns?name=North&offset=0", "/kilns?name=North&offset=2", "/kilns/5"]),
    }, {
      config: inEast(`slug = "twin-b"`),
      state: { "data.test_studio_kiln.a": { id: 4, name: "Twin", fuel: "oil" } },
    }, {
      config: inEast(`id = 3`),
      state: { "data.test_studio_kiln.a": { slug: "lower" } },
      check: ({ requests }) => assert.deepEqual(requests.filter(({ path }) => path.endsWith("/kilns")), []),
    }, {
      config: inEast(`name = "Twin"`),
      error: /2 objects have the name "Twin", where one is needed. Set id instead, to one of 2, 4\./,
    }, {
      config: inEast(`name = "annex"`),
      error: /No object that GET \/studios\/\{studio\}\/kilns returns has the name "annex"/,
    }],
  };
});

acceptance("exactly one of the key and the names is set, and an unknown name waits for the apply", (api) => {
  const kilns = collection(api, "/kilns", { newId: (n) => n });
  kilns.set("90", { id: 90, name: "Other", slug: "other" });
  return {
    document: openapi({ "/kilns": { post: op(kiln, kiln), get: op(undefined, array(kiln)) }, ...onItem("/kilns") }, {
      components,
    }),
    steps: [
      { config: data(""), error: /id must be set, or else one of name, slug/, requests: [] },
      { config: data(`id = 90\nname = "Other"`), error: /id cannot be set together with name/, requests: [] },
      { config: data(`name = "a"\nslug = "a"`), error: /name cannot be set together with slug/, requests: [] },
      {
        config: `
          resource "terraform_data" "suffix" { input = "x" }
          resource "test_kiln" "new" { name = "Kiln \${terraform_data.suffix.output}" }
          ${data("name = test_kiln.new.name")}`,
        state: { "data.test_kiln.a": { id: 1, name: "Kiln x" } },
      },
    ],
  };
});

acceptance("a list by POST gets the name in the filter of its own collection", (api) => {
  api.on("POST /kilns/filter", ({ json }) => {
    const { kilns, offset } = json as { kilns?: { name: { any_: string[] } }; offset: number };
    return { json: KILNS.filter(({ name }) => kilns?.name.any_.includes(name) ?? true).slice(offset).slice(0, 2) };
  });
  api.on("GET /kilns/{id}", ({ params }) => ({ json: KILNS.find(({ id }) => id === Number(params.id)) }));
  const filter = object({ name: object({ like_: string, any_: array(string) }) });
  const body = object({ potters: filter, kilns: filter, offset: integer, limit: integer });
  return {
    document: openapi({
      "/kilns": { post: op(kiln, kiln) },
      "/kilns/filter": { post: op(body, array(kiln), { operationId: "read_kilns" }) },
      ...onItem("/kilns"),
    }, { components, "x-specform-edition": 2 }),
    harmless: ({ path }) => path === "/kilns/filter",
    steps: [{
      config: data(`name = "North"`),
      state: { "data.test_kiln.a": { id: 5, fuel: "wood" } },
      check: () => assert.deepEqual(api.requests[0].json, { kilns: { name: { any_: ["North"] } }, offset: 0 }),
    }, {
      config: data(`slug = "north"`),
      state: { "data.test_kiln.a": { id: 5, name: "North" } },
    }],
  };
});

acceptance("a list with more pages that cannot be reached settles nothing", (api) => {
  api.on("GET /kilns", { json: { items: KILNS.slice(0, 2), has_more: true } });
  const list = op(undefined, object({ items: array(kiln), has_more: { type: "boolean" } }));
  return {
    document: openapi({ "/kilns": { post: op(kiln, kiln), get: list }, ...onItem("/kilns") }, { components }),
    destroy: false,
    steps: [{ config: data(`name = "Twin"`), error: /GET \/kilns seems to have more pages.*x-speakeasy-pagination/s }],
  };
});

acceptance("a list that is as long as its limit, and has no pages, settles nothing", (api) => {
  api.on("GET /kilns", { json: KILNS.slice(0, 2) });
  const list = op(undefined, array(kiln), { parameters: [query("limit", { ...integer, default: 2 })] });
  return {
    document: openapi({ "/kilns": { post: op(kiln, kiln), get: list }, ...onItem("/kilns") }, { components }),
    destroy: false,
    steps: [{ config: data(`name = "Twin"`), error: /GET \/kilns seems to have more pages/ }],
  };
});

for (const start of [{ default: 0 }, { minimum: 0 }]) {
  acceptance(`a look-up starts at page 0 when that is the ${Object.keys(start)}`, (api) => {
    api.on(
      "GET /kilns",
      ({ query }) => ({ json: { content: KILNS.slice(Number(query.get("page")) * 2).slice(0, 2) } }),
    );
    api.on("GET /kilns/{id}", ({ params }) => ({ json: KILNS.find(({ id }) => id === Number(params.id)) }));
    const list = op(undefined, object({ content: array(kiln) }), {
      parameters: [query("page", { ...integer, ...start })],
    });
    return {
      document: openapi({ "/kilns": { post: op(kiln, kiln), get: list }, ...onItem("/kilns") }, { components }),
      destroy: false,
      steps: [
        { config: data(`name = "North annex"`), state: { "data.test_kiln.a": { id: 1 } } },
        { config: data(`name = "Twin"`), error: /2 objects have the name "Twin"/ },
      ],
    };
  });
}
