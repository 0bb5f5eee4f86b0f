/** Deleted objects that a read does not answer with 404. */
import assert from "node:assert/strict";
import { acceptance, boolean, content, object, string } from "../../harness/mod.ts";
import { named, op, plain } from "./paths.ts";

const thing = (fields = {}) => object({ id: string, name: string, ...fields });
const marked = (values) => (held) => ({ json: { ...held, ...values } });

// What the read declares, how it shows a live object, and how a deleted one.
const KINDS = {
  status: [
    thing({ status: { ...string, enum: ["active", "deleted"] } }),
    marked({ status: "active" }),
    marked({ status: "deleted" }),
  ],
  flag: [thing({ isDeleted: boolean }), marked({ isDeleted: false }), marked({ isDeleted: true })],
  time: [
    thing({ deleted_at: string }),
    marked({ deleted_at: "2999-01-01T00:00:00Z" }),
    marked({ deleted_at: "2020-01-01T00:00:00Z" }),
  ],
  word: [
    thing({ stage: { ...string, "x-specform-gone": ["binned"] } }),
    marked({ stage: "new" }),
    marked({ stage: "binned" }),
  ],
  blank: [
    { ...thing(), type: ["object", "null"] },
    marked({}),
    () => ({ body: "null", headers: { "content-type": "application/json" } }),
  ],
  envelope: [
    object({ data: { ...thing(), type: ["object", "null"] } }),
    (data) => ({ json: { data } }),
    () => ({ json: { data: null } }),
  ],
  refusal: [thing(), marked({}), () => ({ status: 403, json: {} })],
};
const kinds = Object.keys(KINDS);

for (const edition of [1, 2]) {
  acceptance(`an object that the document shows to be deleted is planned anew, in edition ${edition}`, (api) => {
    const all = new Map();
    const paths = {};
    for (const [kind, [schema, live, deleted]] of Object.entries(KINDS)) {
      const get = op(undefined, schema, { "x-speakeasy-entity-operation": `${kind}#read` });
      get.responses[403] = {
        description: kind === "refusal" ? "The thing was deleted." : "Not found, or not allowed.",
      };
      if (kind === "envelope") schema.properties.data["x-speakeasy-entity"] = kind;
      paths[`/${kind}`] = { post: op(named(), thing(), { "x-speakeasy-entity-operation": `${kind}#create` }) };
      paths[`/${kind}/{id}`] = {
        get,
        delete: op(undefined, undefined, { "x-speakeasy-entity-operation": `${kind}#delete` }),
      };
      api.on(`POST /${kind}`, ({ json }) => {
        const held = { ...json, id: String(all.size) };
        return (all.set(held.id, { held }), { json: held });
      });
      api.on(
        `GET /${kind}/{id}`,
        ({ params }) => (all.get(params.id).isGone ? deleted : live)(all.get(params.id).held),
      );
      api.on(`DELETE /${kind}/{id}`, ({ params }) => (all.get(params.id).isGone = true, { status: 202 }));
    }
    const living = () => [...all.values()].filter(({ isGone }) => !isGone).map(({ held }) => held.name).sort().join("");
    return {
      document: plain(paths, {}, edition),
      steps: [{
        config: kinds.flatMap((kind) =>
          ["a", "b"].map((name) => `resource "test_${kind}" "${name}" { name = "${name}" }\n`)
        ).join(""),
      }, {
        before: () => all.forEach((one) => one.isGone = one.held.name === "a"),
        actions: Object.fromEntries(kinds.map((kind) => [`test_${kind}.a`, "create"])),
        check: () => assert.equal(living(), "a".repeat(kinds.length) + "b".repeat(kinds.length)),
      }],
      destroy: { check: () => assert.equal(living(), "") },
    };
  });
}

acceptance(
  "a null or a 403 that the document does not explain keeps the object, and the error names the cure",
  (api) => {
    api.on("POST /things", { json: { id: "1", name: "a" } });
    api.on("GET /things/1", { json: { id: "1", name: "a" } });
    const responses = { 200: content(thing()), 403: { description: "Not found, or no permission." } };
    const answering = (reply, error) => ({
      before: () => api.on("GET /things/1", reply, { times: 1 }),
      error,
      state: { "test_thing.a": { id: "1" } },
    });
    return {
      document: plain({ "/things": { post: op(named(), thing()) }, "/things/{id}": { get: { responses } } }, {}),
      steps: [
        { config: `resource "test_thing" "a" { name = "a" }` },
        answering({ body: "null", headers: { "content-type": "application/json" } }, /nullable: true/),
        answering({ status: 403, json: {} }, /x-speakeasy-entity-missing-codes: \[403\]/),
      ],
    };
  },
);
