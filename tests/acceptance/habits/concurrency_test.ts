/** Writes that must not overwrite a change that they have not seen: entity tags and versions. */
import assert from "node:assert/strict";
import { acceptance, type Api, integer, object, type Step, string } from "../../harness/mod.ts";
import { named, notFound, op, parameter, plain, ref } from "./paths.ts";

const Input = named({ size: integer });
const Thing = object({ id: string, name: string, size: integer });
const thing = (size) => `resource "test_thing" "a" {\n name = "a"\n size = ${size}\n}`;

/** Things that count their changes. `refuse` judges a write, and `show` answers with a thing. */
function guarded(api: Api, refuse, show, showAfterWrite = show) {
  const things = new Map([["1", { id: "1", name: "theirs", size: 9, version: 1 }]]);
  api.on("POST /things", ({ json }) => showAfterWrite(things.set("2", { ...json, id: "2", version: 1 }).get("2")));
  api.on("* /things/{id}", (request) => {
    const held = things.get(request.params.id);
    if (!held) return notFound;
    if (request.method === "GET") return show(held);
    const status = refuse(request, held);
    if (status) return { status, json: { message: "refused" } };
    if (request.method === "DELETE") return (things.delete(held.id), { status: 204 });
    const { name = held.name, size = held.size } = request.json;
    return showAfterWrite(Object.assign(held, { name, size, version: held.version + 1 }));
  });
  const change = (values) => Object.assign(things.get("2"), values, { version: things.get("2").version + 1 });
  const steps = (error): Step[] => [
    { config: thing(1) },
    { config: thing(2), check: () => assert.equal(things.get("2").size, 2) },
    { name: "without a refresh", config: thing(3), command: ["apply", "-auto-approve", "-refresh=false"] },
    { name: "drift", before: () => change({ size: 8 }), check: () => assert.equal(things.get("2").size, 3) },
    { config: thing(4), command: ["plan", "-out=saved"], diff: { "test_thing.a": "update" } },
    {
      name: "a change between plan and apply",
      before: () => change({ name: "edited" }),
      command: ["apply", "saved"],
      error,
      state: { "test_thing.a": { size: 3 } },
      check: () => assert.deepEqual([things.get("2").name, things.get("2").size], ["edited", 3]),
    },
    { check: () => assert.deepEqual([things.get("2").name, things.get("2").size], ["a", 4]) },
  ];
  return { things, steps, destroy: { check: () => assert.deepEqual([...things.keys()], ["1"]) } };
}

const tagOf = ({ version }) => `"v${version}"`;
const checksTag = ({ headers }, held) => !headers["if-match"] ? 428 : headers["if-match"] !== tagOf(held) && 412;
const bare = ({ version: _version, ...json }) => ({ json });
const tagged = (held) => ({ ...bare(held), headers: { etag: tagOf(held) } });
const withTagInBody = (held) => ({ json: { ...bare(held).json, etag: tagOf(held) } });

const TAGS = {
  "a required If-Match": { required: true, show: tagged },
  "a required If-Match in edition 1": { required: true, show: tagged, edition: 1 },
  "an optional If-Match, where only reads give the tag,": { show: tagged, afterWrite: bare, edition: 1 },
  "an If-Match whose tag is in the body": { show: withTagInBody, shown: object({ ...Thing.properties, etag: string }) },
};

for (const [name, { required = false, show, afterWrite, edition, shown = Thing }] of Object.entries(TAGS)) {
  acceptance(`${name} carries the tag of the last read`, (api) => {
    const { steps, destroy } = guarded(api, checksTag, show, afterWrite);
    const parameters = [{ ...parameter("If-Match", "header"), required }];
    return {
      document: plain(
        {
          "/things": { post: op(Input, ref("Thing")) },
          "/things/{id}": {
            get: op(undefined, ref("Thing")),
            put: op(Input, ref("Thing"), { parameters }),
            delete: op(undefined, undefined, { parameters }),
          },
        },
        { Thing: shown },
        edition,
      ),
      steps: steps(/412[^]*has changed since the plan/),
      destroy,
    };
  });
}

acceptance("a weak tag that the server cannot match guards a write all the same", (api) => {
  const weak = (held) => ({ ...bare(held), headers: { etag: `W/${tagOf(held)}` } });
  const { steps, destroy } = guarded(api, ({ headers }) => "if-match" in headers && 412, weak);
  const parameters = [parameter("If-Match", "header")];
  return {
    document: plain({
      "/things": { post: op(Input, ref("Thing")) },
      "/things/{id}": {
        get: op(undefined, ref("Thing")),
        put: op(Input, ref("Thing"), { parameters }),
        delete: op(undefined, undefined, { parameters }),
      },
    }, { Thing }),
    steps: steps(/412[^]*has changed since the plan/),
    destroy,
  };
});

const conflict = { 200: { description: "OK" }, 409: { description: "Stale." } };
const VERSIONS = {
  "that only the update takes": { update: object({ ...Input.properties, version: integer }) },
  "that only the update takes, in edition 1,": {
    update: object({ ...Input.properties, version: integer }),
    edition: 1,
  },
  "that is read-only in the schema of the update": {
    update: object({ ...Input.properties, version: { ...integer, readOnly: true } }),
    more: { responses: conflict },
  },
  "that is read-only, where the document declares no conflict,": {
    update: object({ ...Input.properties, version: { ...integer, readOnly: true } }),
  },
  "in the query": { update: Input, more: { parameters: [{ ...parameter("version", "query"), required: true }] } },
  "that only an annotation names": { update: Input, version: { ...integer, "x-specform-version": true } },
};

for (const [name, { update, more, edition, version = integer }] of Object.entries(VERSIONS)) {
  acceptance(`a version ${name} is sent as it was last returned`, (api) => {
    const isStale = ({ method, json, query }, held) =>
      method === "PATCH" && Number(query.get("version") ?? json.version) !== held.version;
    const { steps, destroy } = guarded(api, (request, held) => isStale(request, held) && 409, (json) => ({ json }));
    return {
      document: plain(
        {
          "/things": { post: op(Input, ref("Thing")) },
          "/things/{id}": { get: op(undefined, ref("Thing")), patch: op(update, ref("Thing"), more), delete: op() },
        },
        { Thing: object({ ...Thing.properties, version }) },
        edition,
      ),
      steps: [
        { config: thing(1).replace("}", "version = 5\n}"), command: "plan", error: /read-only|unconfigurable/i },
        ...steps(/409[^]*may have changed since the plan/),
      ],
      destroy,
    };
  });
}

acceptance("a refusal that the document could cure shows the cure", (api) => {
  let status;
  guarded(api, () => status, bare);
  const refusedWith = (code, error): Step => ({
    before: () => status = code,
    config: thing(2),
    error,
    state: { "test_thing.a": { size: 1 } },
  });
  return {
    document: plain({
      "/things": { post: op(Input, ref("Thing")) },
      "/things/{id}": { get: op(undefined, ref("Thing")), put: op(Input, ref("Thing")), delete: op() },
    }, { Thing }),
    steps: [
      { config: thing(1) },
      refusedWith(428, /- \{ name: If-Match, in: header/),
      refusedWith(412, /If-Match[^]*x-specform-version: true/),
      refusedWith(409, /x-specform-version: true[^]*x-specform-conflicts:/),
      refusedWith(400, /changes size[^]*x-speakeasy-param-force-new: true/),
      {
        before: () => api.on("GET /things/2", { status: 403, json: {} }, { times: 1 }),
        error: /x-speakeasy-entity-missing-codes: \[403\]/,
        state: { "test_thing.a": { id: "2" } },
      },
    ],
    destroy: { before: () => status = undefined },
  };
});
