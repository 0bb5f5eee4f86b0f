import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string, UNKNOWN } from "../../harness/mod.ts";

const NOTE = `import { defineResource } from "specform";
const at = ({ id }) => ({ params: { id } });
export default defineResource({
  attributes: {
    id: { type: "string", computed: true },
    text: { type: "string", required: true },
    board: { type: "string", replace: true, default: "main" },
    pin: { type: "string", sensitive: true },
    tags: { type: { set: "string" } },
    links: { type: { list: { object: { url: { type: "string", required: true }, rank: { type: "number" } } } } },
    size: { type: "number", computed: true },
  },
  async create({ values, api, created, settings }) {
    const { body } = await api("POST", "/notes", { body: values });
    created({ id: body.id });
    if (values.text === "half") throw new Error("bad " + values.pin + " " + settings.token);
  },
  async read({ values, api }) {
    const { status, body } = await api("GET", "/notes/{id}", { ...at(values), allow: [404] });
    if (body?.text === "silent") return;
    return status === 404 ? null : body;
  },
  async update({ values, prior, api }) {
    if (values.text === "refused") throw new Error("boom");
    return (await api("PUT", "/notes/{id}", { ...at(values), query: { was: prior.text, pin: prior.pin }, body: values })).body;
  },
  delete: ({ values, api }) => api("DELETE", "/notes/{id}", at(values)),
});`;

const CODE = `import { defineDataSource, defineProvider } from "specform";
import note from "./parts/note.ts";
export default defineProvider({
  resources: { test_note: note },
  dataSources: { test_count: defineDataSource({
    attributes: { board: { type: "string", required: true }, total: { type: "number", computed: true } },
    read: async ({ values, api }) =>
      ({ total: (await api("GET", "/notes")).body.filter(({ board }) => board === values.board).length }),
  }) },
});`;

const project = {
  document: crud({ schema: object({ name: string }) }, {
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  }),
  files: { "specform.ts": CODE, "parts/note.ts": NOTE },
  provider: `token = "very-secret"`,
};
const A = "test_note.a";
const note = (...lines: string[]) => `resource "test_note" "a" {\n${lines.join("\n")}\n}\n`;

acceptance("a hand-written resource has the whole life of a compiled one", (api) => {
  const notes = collection(api, "/notes", {
    store: (item) => ({ ...item, size: String(item.text).length, tags: (item.tags as string[])?.toReversed() ?? null }),
  });
  const rest = ['tags = ["x", "y"]', 'links = [{ url = "u" }]'];
  return {
    ...project,
    steps: [{
      config: note('text = "one"', ...rest),
      planned: { [A]: { id: UNKNOWN, board: "main", size: UNKNOWN } },
      state: { [A]: { id: "1", size: 3, links: [{ url: "u", rank: null }] } },
      warning: false,
      check: () => assert.equal(new Headers(api.requests[0].headers).get("authorization"), "Bearer very-secret"),
    }, {
      config: note('text = "three"', ...rest),
      planned: { [A]: { id: "1", size: UNKNOWN } },
      writes: ["PUT /notes/1?was=one"],
      state: { [A]: { size: 5 } },
    }, {
      name: "drift",
      before: () => notes.get("1")!.text = "changed",
      writes: ["PUT /notes/1?was=changed"],
    }, {
      import: { address: A, id: "1" },
      state: { [A]: { text: "three", tags: ["x", "y"], board: "main" } },
    }, {
      name: "gone",
      before: () => notes.clear(),
      actions: { [A]: "create" },
    }, {
      config: note('text = "three"', 'board = "other"') + `data "test_count" "a" { board = ${A}.board }`,
      writes: ["DELETE /notes/2", "POST /notes"],
      state: { "data.test_count.a": { total: 1 } },
    }],
    destroy: { writes: ["DELETE /notes/3"] },
  };
});

acceptance("a handler that throws is named, shows no secret and keeps the state", (api) => {
  const notes = collection(api, "/notes");
  return {
    ...project,
    steps: [{
      config: note('text = "half"', 'pin = "314159"'),
      error: /custom create of test_note failed: bad \(sensitive\) \(sensitive\)/,
      state: { [A]: { id: "1" } },
    }, {
      config: note('text = "whole"'),
      writes: ["DELETE /notes/1", "POST /notes"],
    }, {
      config: note('text = "refused"'),
      error: /custom update of test_note failed: boom/,
      state: { [A]: { text: "whole" } },
    }, {
      before: () => notes.get("2")!.text = "silent",
      error: /custom read of test_note failed: it returned neither values nor null/,
      state: { [A]: { text: "whole" } },
    }, {
      before: () => {
        notes.get("2")!.text = "whole";
        api.on("DELETE /notes/2", { status: 403, json: { message: "locked" } }, { times: 1 });
      },
      command: "destroy",
      error: /custom delete of test_note failed: .*403.*locked/s,
      state: { [A]: { id: "2" } },
    }],
  };
});
