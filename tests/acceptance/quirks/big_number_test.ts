import { acceptance, crud, exact, integer, number, object } from "../../harness/mod.ts";
import { nested, STILL_CLEAN } from "./nesting.ts";

const BIG = "9007199254740993";
const leaf = { serial: exact(BIG), ratio: 0.1, whole: 1, free: { n: exact(BIG) } };

nested("big number: every digit is kept, and the last one can drift", {
  schema: object({ serial: integer, ratio: { ...number, format: "float" }, whole: number, free: {} }),
  steps: [
    { config: `serial = ${BIG}\nratio = 0.1\nwhole = 1.0\nfree = jsonencode({ n = ${BIG} })`, sent: leaf },
    { ...STILL_CLEAN, state: { serial: exact(BIG), free: `{"n":${BIG}}` } },
    { drift: (stored) => stored.serial = 9007199254740992, sent: leaf },
    { drift: (stored) => stored.free.n = 9007199254740992, sent: leaf },
  ],
});

for (const id of [BIG, "1000000000000000000000"]) {
  acceptance(`big number: the id ${id} is whole in paths, queries and imports`, (api) => {
    const answer = { body: `{"id":${id},"ratio":1.0}`, headers: { "content-type": "application/json" } };
    api.on("POST /things", { ...answer, status: 201 });
    api.on(`GET /things/${id}`, answer);
    api.on(`DELETE /things/${id}`, { status: 204 });
    const create = { parameters: [{ name: "after", in: "query", schema: integer }] };
    const state = { "test_thing.a": { id: exact(id), ratio: 1 } };
    return {
      document: crud({ id: integer, schema: object({ ratio: number }), operations: { create } }),
      steps: [
        {
          config: `resource "test_thing" "a" {\nratio = 1\nafter = ${id}\n}`,
          writes: [[`POST /things?after=${id}`, { ratio: 1 }]],
          state,
        },
        { import: { address: "test_thing.a", id: `{"id":${id}}`, by: "block" }, writes: [], state },
        { import: { address: "test_thing.a", id, by: "block" }, writes: [], state },
        STILL_CLEAN,
      ],
      destroy: { writes: [`DELETE /things/${id}`] },
    };
  });
}
