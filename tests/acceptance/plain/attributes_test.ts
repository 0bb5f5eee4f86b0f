/** The attributes of edition 2, on documents without annotations. */
import assert from "node:assert/strict";
import {
  acceptance,
  array,
  boolean,
  collection,
  content,
  integer,
  number,
  object,
  openapi,
  string,
  UNKNOWN,
} from "../../harness/mod.ts";

const THING = "test_thing.a";
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const nullable = (schema) => ({ anyOf: [schema, { type: "null" }] });
const thing = (attributes) => `resource "test_thing" "a" {\n${attributes}\n}`;

/** A plain document of one collection. */
function things({ create, update = create, response, schemas = {}, edition = 2 }) {
  const body = (schema) => ({ requestBody: { required: true, ...content(schema) } });
  return openapi({
    "/things": { post: { ...body(create), responses: { 201: content(response) } } },
    "/things/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: string }],
      get: { responses: { 200: content(response) } },
      patch: { ...body(update), responses: { 200: content(response) } },
      delete: { responses: { 204: { description: "Gone." } } },
    },
  }, { "components": { schemas }, "x-specform-edition": edition });
}

/** The collection, with an object of somebody else's that must outlast the test as it is. */
function serve(api, options = {}) {
  const items = collection(api, "/things", options);
  items.set("other", { id: "other", name: "theirs" });
  const destroy = { check: () => assert.deepEqual([...items.values()], [{ id: "other", name: "theirs" }]) };
  return { items, destroy };
}

acceptance("a create that takes one object or many is a resource of one object", (api) => {
  const { items, destroy } = serve(api);
  const kiln = object({ "name!": string, "note": string });
  return {
    document: things({
      create: { oneOf: [ref("KilnRequest"), array(ref("KilnRequest"))] },
      update: object({ name: string, note: string }),
      response: object({ id: string, name: string, note: string }),
      schemas: { KilnRequest: kiln },
    }),
    steps: [
      { config: thing('name = "k"\nnote = "v1"'), writes: [["POST /things", { name: "k", note: "v1" }]] },
      { config: thing('name = "k"\nnote = "v2"'), actions: { [THING]: "update" } },
      {
        before: () => items.get("1").name = "hand",
        actions: { [THING]: "update" },
        check: () => assert.deepEqual(items.get("1"), { id: "1", name: "k", note: "v2" }),
      },
      { import: { address: THING, id: "1" }, writes: [] },
    ],
    destroy,
  };
});

acceptance("ids and choices that are read as objects show drift, import and can be removed", (api) => {
  const expanded = (id) => id == null ? null : { id, name: `number ${id}` };
  const { items, destroy } = serve(api, {
    respond: ({ state, shed, keeper, tools = [], lid_id, ...rest }) => ({
      ...rest,
      state: { label: state.toUpperCase(), value: state },
      shed: expanded(shed),
      keeper: expanded(keeper),
      lid: expanded(lid_id),
      tools: tools.toReversed().map(expanded),
    }),
  });
  const brief = object({ id: integer, name: string });
  const held = () => items.get("1");
  const configured = { id: "1", state: "hot", shed: 1, keeper: 2, tools: [3, 4], lid_id: 5 };
  const drift = (change) => ({
    name: `drift in ${Object.keys(change)}`,
    before: () => Object.assign(held(), change),
    actions: { [THING]: "update" },
    check: () => assert.deepEqual(held(), configured),
  });
  return {
    document: things({
      create: object({
        state: { ...string, enum: ["hot", "cold"] },
        shed: nullable(integer),
        keeper: { oneOf: [integer, object({ "name!": string }), { type: "null" }] },
        tools: array(integer),
        lid_id: integer,
      }),
      response: object({
        id: string,
        state: object({ label: string, value: string }),
        shed: nullable(brief),
        keeper: nullable(brief),
        tools: array(brief),
        lid: brief,
      }),
    }),
    steps: [
      {
        config: thing('state = "hot"\nshed = 1\nkeeper = 2\ntools = [4, 3]\nlid_id = 5'),
        warning: false,
        check: () => assert.deepEqual(held(), configured),
      },
      ...[{ state: "cold" }, { shed: 9 }, { shed: null }, { keeper: 9 }, { tools: [3] }, { lid_id: 9 }].map(drift),
      {
        config: thing('state = "hot"\nlid_id = 5'),
        warning: false,
        check: () => assert.deepEqual(held(), { ...configured, shed: null, keeper: null, tools: [] }),
      },
      { config: thing('state = "hot"\nshed = 1\nkeeper = 2\ntools = [4, 3]\nlid_id = 5') },
      { import: { address: THING, id: "1" }, state: { [THING]: configured }, writes: [] },
    ],
    destroy,
  };
});

acceptance("variants that requests and responses call differently are one, and show drift", (api) => {
  const { items, destroy } = serve(api);
  const schemas = {
    "Every-Input": object({ "seconds!": { anyOf: [number, string] } }),
    "Every-Output": object({ "seconds!": number }),
    "Cron": object({ "cron!": string }),
  };
  const when = (mode) => ({ anyOf: [ref(`Every-${mode}`), ref("Cron")] });
  return {
    document: things({
      create: object({ "when!": when("Input") }),
      response: object({ id: string, when: when("Output") }),
      schemas,
    }),
    steps: [
      { config: thing("when = { every = { seconds = 600 } }") },
      {
        before: () => items.get("1").when = { seconds: 5 },
        actions: { [THING]: "update" },
        check: () => assert.deepEqual(items.get("1").when, { seconds: 600 }),
      },
      { import: { address: THING, id: "1" }, writes: [] },
      {
        config: thing('when = { cron = { cron = "0 * * * *" } }'),
        check: () => assert.deepEqual(items.get("1").when, { cron: "0 * * * *" }),
      },
    ],
    destroy,
  };
});

acceptance("unions that leave nothing to choose are plain values", (api) => {
  const { items, destroy } = serve(api);
  const fields = {
    dns: { oneOf: [{ ...string, pattern: "^[a-z.]+$" }, { ...string, maxLength: 0 }] },
    weight: { anyOf: [integer, number] },
    hosts: { anyOf: [string, array(string)] },
    labels: { type: "object", additionalProperties: { anyOf: [boolean, integer, string] } },
  };
  const rest =
    'weight = 2\nhosts = ["a"]\nlabels = { env = "prod", tier = 3, zip = jsonencode("123"), v = "1.10", hash = "12e345" }\nnote = "n"';
  const sent = {
    id: "1",
    weight: 2,
    hosts: ["a"],
    labels: { env: "prod", tier: 3, zip: "123", v: "1.10", hash: "12e345" },
    note: "n",
  };
  return {
    document: things({
      create: object({ ...fields, note: {} }),
      response: object({ ...fields, id: string, note: string }),
    }),
    steps: [
      { config: thing(`dns = "A!"\n${rest}`), error: /dns must match/ },
      {
        config: thing(`dns = "a.test"\n${rest}`),
        check: () => assert.deepEqual(items.get("1"), { ...sent, dns: "a.test" }),
      },
      { config: thing(rest), warning: false, check: () => assert.deepEqual(items.get("1"), { ...sent, dns: "" }) },
      {
        config: thing(rest.replace("1.10", "1.100")),
        check: () => assert.equal(items.get("1").labels.v, "1.100"),
      },
      { name: "one item by itself is the same list", before: () => items.get("1").hosts = "a", writes: [] },
      { import: { address: THING, id: "1" }, writes: [] },
    ],
    destroy,
  };
});

const STRATEGIES = {
  KeyAuth: object({ "name!": string, "kind!": { const: "key" }, "header": string }),
  OpenId: object({ "name!": string, "kind!": { const: "oidc" }, "issuer": string }),
};
const returned = (name) => ({ allOf: [ref(name), object({ id: string })], title: name });

for (const edition of [1, 2]) {
  acceptance(`edition ${edition}: a flat PATCH updates a union's fields, and another variant replaces`, (api) => {
    const { items, destroy } = serve(api);
    return {
      document: things({
        create: { oneOf: [ref("KeyAuth"), ref("OpenId")] },
        update: object({ name: string }),
        response: { oneOf: [returned("KeyAuth"), returned("OpenId")] },
        schemas: STRATEGIES,
        edition,
      }),
      steps: [
        { config: thing('key_auth = { name = "a", header = "x" }') },
        {
          config: thing('key_auth = { name = "b", header = "x" }'),
          writes: [["PATCH /things/1", { name: "b" }]],
          state: { [THING]: { name: "b" } },
        },
        { config: thing('key_auth = { name = "b", header = "y" }'), actions: { [THING]: "replace" } },
        {
          config: thing('open_id = { name = "b" }'),
          actions: { [THING]: "replace" },
          check: () => assert.deepEqual(items.get("3"), { id: "3", name: "b", kind: "oidc" }),
        },
      ],
      destroy,
    };
  });
}

acceptance("a flat PATCH that names the variant can choose another", (api) => {
  const { items, destroy } = serve(api);
  return {
    document: things({
      create: { oneOf: [ref("KeyAuth"), ref("OpenId")] },
      update: object({ "name": string, "kind!": { ...string, enum: ["key", "oidc"] } }),
      response: { oneOf: [returned("KeyAuth"), returned("OpenId")] },
      schemas: STRATEGIES,
    }),
    steps: [{ config: thing('key_auth = { name = "a" }') }, {
      config: thing('open_id = { name = "a" }'),
      actions: { [THING]: "update" },
      check: () => assert.deepEqual(items.get("1"), { id: "1", name: "a", kind: "oidc" }),
    }],
    destroy,
  };
});

acceptance("a wrong guess at the property that holds a value is warned of, with its cure", (api) => {
  serve(api, { respond: (item) => ({ ...item, owner: { id: "u1", login: item.owner } }) });
  const document = (owner) =>
    things({
      create: object({ owner }),
      response: object({ id: string, owner: object({ id: string, login: string }) }),
    });
  return {
    document: document(string),
    steps: [
      {
        config: thing('owner = "ann"'),
        warning: /this is its "id".*x-specform-read-from/s,
        diff: { [THING]: "update" },
      },
      { document: document({ ...string, "x-specform-read-from": "login" }), writes: [], warning: false },
    ],
  };
});

acceptance("a union that is read as one flat object is that object", (api) => {
  const { items, destroy } = serve(api);
  return {
    document: things({
      create: { oneOf: [ref("KeyAuth"), ref("OpenId")] },
      update: object({ name: string }),
      response: object({ id: string, name: string, kind: string, header: string, issuer: string }),
      schemas: STRATEGIES,
    }),
    steps: [
      { config: thing('name = "a"\nkind = "saml"'), error: /kind must be one of "key", "oidc"/ },
      { config: thing('name = "a"\nkind = "oidc"'), writes: [["POST /things", { name: "a", kind: "oidc" }]] },
      { before: () => items.get("1").name = "hand", writes: [["PATCH /things/1", { name: "a" }]] },
      { import: { address: THING, id: "1" }, writes: [] },
    ],
    destroy,
  };
});

acceptance("an update plans as unknown only what it may change", (api) => {
  let writes = 0;
  const { destroy } = serve(api, {
    store: (item) => ({ ...item, updated_at: `write ${++writes}` }),
    respond: (item) => ({
      ...item,
      created_at: "at first",
      shed: { id: item.shed_id },
      tags: item.tags.map(({ name }) => ({ name, id: name.length, url: `/tags/${name}` })),
    }),
  });
  const written = { name: string, shed_id: integer, tags: array(object({ "name!": string })) };
  const config = (name, shed, tag) => thing(`name = "${name}"\nshed_id = ${shed}\ntags = [{ name = "${tag}" }]`);
  return {
    document: things({
      create: object(written),
      response: object({
        ...written,
        id: string,
        created_at: string,
        updated_at: string,
        shed: object({ id: integer }),
        tags: array(object({ id: integer, name: string, url: string })),
      }),
    }),
    steps: [{ config: config("a", 1, "red") }, {
      config: config("b", 1, "red"),
      planned: {
        [THING]: { "created_at": "at first", "updated_at": UNKNOWN, "shed.id": 1, "tags.0.url": "/tags/red" },
      },
    }, {
      config: config("b", 2, "green"),
      planned: { [THING]: { "shed": UNKNOWN, "tags.0.url": UNKNOWN } },
      state: { [THING]: { "shed.id": 2, "tags.0.url": "/tags/green", "tags.0.id": 5 } },
      warning: false,
    }],
    destroy,
  };
});
