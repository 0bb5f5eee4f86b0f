/** Which operations become which steps, in each edition. */
import assert from "node:assert/strict";
import { compile } from "../../../src/compile/compile.ts";
import { inferOverlay } from "../../../src/infer/infer.ts";
import { applyOverlay } from "../../../src/spec/overlay/apply.ts";
import { readOverlay } from "../../../src/spec/overlay/read.ts";
import { array, boolean, integer, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, parameter, projectOf } from "./support.ts";

const ref = (name: string): Node => ({ $ref: `#/components/schemas/${name}` });
const [thing, input] = [ref("Thing"), ref("Input")];
const schemas = {
  Thing: object({ id: string, name: string, note: string, on: boolean }),
  Input: object({ "name!": string, note: string, on: boolean }),
};
const toggle = object({ on: boolean });
const jsonPatch = array(object({ op: string, path: string, value: {} }));
const get = op(undefined, thing);
const list = op(undefined, array(thing), { parameters: [parameter("search", "query")] });
const post = op(input, thing);

function infer(paths: Node, edition: number) {
  const project = projectOf(openapi(paths, { components: { schemas }, "x-specform-edition": edition }));
  const inferred = inferOverlay(project);
  const { model } = compile(inferred.project);
  const steps = Object.values(model.resources).map((one) =>
    [one.create, one.read, one.update, one.delete]
      .map(([step]) => step ? `${step.operation.method} ${step.operation.path}` : "-").join(", ")
  );
  const reasons = Object.fromEntries(inferred.skipped.map(({ operation, reason }) => [operation, reason]));
  return { ...inferred, written: project, model, steps, reasons };
}

interface Case {
  paths: Node;
  /** The steps of each resource in edition 2. */
  steps: string[];
  /** The same in edition 1, where they differ. */
  first?: string[];
  skipped?: Record<string, RegExp>;
  /** Something that the overlay says. */
  says?: RegExp;
}

const CASES: Record<string, Case> = {
  "a create of one object beats a bulk create": {
    paths: {
      "/add-things": { post: op(array(thing)) },
      "/things": { post: op(thing) },
      "/things/{id}": { get, put: op(thing), delete: op() },
    },
    steps: ["POST /things, GET /things/{id}, PUT /things/{id}, DELETE /things/{id}"],
    first: ["POST /add-things, GET /things/{id}, PUT /things/{id}, DELETE /things/{id}"],
    skipped: { "POST /add-things": /^POST \/things creates thing instead$/ },
  },
  "a PUT of every field beats a PATCH of one": {
    paths: { "/things": { post }, "/things/{id}": { get, patch: op(toggle, thing), put: post } },
    steps: ["POST /things, GET /things/{id}, PUT /things/{id}, -"],
    skipped: { "PATCH /things/{id}": /^PUT .* updates thing instead$/ },
    says: /takes 3 of the create's 3 fields, and PATCH \/things\/\{id\} takes 1/,
  },
  "a narrow PATCH stays in edition 1 when it alone has an attribute": {
    paths: {
      "/things": { post },
      "/things/{id}": { get, patch: op(object({ level: integer })), put: post, delete: op() },
    },
    steps: ["POST /things, GET /things/{id}, PUT /things/{id}, DELETE /things/{id}"],
    first: ["POST /things, GET /things/{id}, PATCH /things/{id}, DELETE /things/{id}"],
  },
  "among equals the PATCH wins, and the PUT is no second resource": {
    paths: { "/things": { post }, "/things/{id}": { get, put: post, patch: post } },
    steps: ["POST /things, GET /things/{id}, PATCH /things/{id}, -"],
    first: [
      "POST /things, GET /things/{id}, PATCH /things/{id}, -",
      "PUT /things/{id}, GET /things/{id}, PUT /things/{id}, -",
    ],
  },
  "the only update is doubtful when it is narrow": {
    paths: { "/things": { post }, "/things/{id}": { get, patch: op(toggle) } },
    steps: ["POST /things, GET /things/{id}, PATCH /things/{id}, -"],
    says: /Doubtful: A change of name, note may replace/,
  },
  "a JSON Patch is no update": {
    paths: { "/things": { post }, "/things/{id}": { get, patch: op(jsonPatch, thing), put: post, delete: op() } },
    steps: ["POST /things, GET /things/{id}, PUT /things/{id}, DELETE /things/{id}"],
    first: ["POST /things, GET /things/{id}, PATCH /things/{id}, DELETE /things/{id}"],
  },
  "the bulk writes of a collection are never those of one object": {
    paths: {
      "/things": {
        post: op({ oneOf: [input, array(input)] }, thing),
        get: list,
        put: op(array(thing)),
        patch: op(array(thing)),
        delete: op(array(thing)),
      },
      "/things/{id}": { get },
    },
    steps: ["POST /things, GET /things/{id}, -, -"],
    first: ["POST /things, GET /things/{id}, PATCH /things, -"],
    skipped: { "PATCH /things": /whole collection/, "DELETE /things": /whole collection/ },
  },
  "an update that cannot work gives way to the next": {
    paths: {
      "/things": { post },
      "/things/{id}": {
        get,
        patch: op(input, thing, { parameters: [{ ...parameter("lock", "query"), required: true }] }),
        put: post,
        delete: op(),
      },
    },
    steps: ["POST /things, GET /things/{id}, PUT /things/{id}, DELETE /things/{id}"],
    first: ["POST /things, GET /things/{id}, -, DELETE /things/{id}"],
    skipped: { "PATCH /things/{id}": /needs "lock"/ },
  },
  "a collection that cannot work releases its item to the next rule": {
    paths: {
      "/things": { post },
      "/things/{id}": { parameters: [{ ...parameter("zone", "query"), required: true }], get, put: post, delete: op() },
    },
    steps: ["PUT /things/{id}, GET /things/{id}, PUT /things/{id}, DELETE /things/{id}"],
    skipped: { "POST /things": /would not work.*needs "zone"/ },
    says: /Doubtful: POST \/things would not work/,
  },
  "a link is read from its list": {
    paths: { "/users/{user}/things": { get: list }, "/users/{user}/things/{thingId}": { put: op(), delete: op() } },
    steps: ["PUT /users/{user}/things/{thingId}, GET /users/{user}/things, -, DELETE /users/{user}/things/{thingId}"],
    says: /an item whose id is its thing_id/,
  },
  "an item without a GET is read from its list": {
    paths: { "/things": { post, get: list }, "/things/{id}": { delete: op() } },
    steps: ["POST /things, GET /things, -, DELETE /things/{id}"],
  },
  "a list of something else is no read": {
    paths: {
      "/things": { post, get: op(undefined, array(object({ day: string, hits: integer }))) },
      "/things/{id}": { delete: op() },
    },
    steps: ["POST /things, -, -, DELETE /things/{id}"],
    says: /Nothing reads it/,
  },
  "a query that names the object beats the list": {
    paths: {
      "/things": { post, get: list },
      "/things/info": { get: op(undefined, thing, { parameters: [parameter("thingId", "query")] }) },
      "/things/{id}": { delete: op() },
    },
    steps: ["POST /things, GET /things/info, -, DELETE /things/{id}"],
    first: ["POST /things, GET /things, -, DELETE /things/{id}"],
  },
  "a PATCH of a whole list is no singleton, and that of an item adopts it": {
    paths: {
      "/things": { get: op(undefined, object({ things: array(thing), total: integer })), patch: op(toggle) },
      "/things/{id}": { get, patch: op(toggle, thing), delete: op() },
    },
    steps: ["PATCH /things/{id}, GET /things/{id}, PATCH /things/{id}, -"],
    first: [
      "PATCH /things, GET /things, PATCH /things, -",
      "PATCH /things/{id}, GET /things/{id}, PATCH /things/{id}, -",
    ],
    skipped: { "PATCH /things": /changes the items of a list/, "DELETE /things/{id}": /did not create/ },
  },
  "the status and the scale of an object are no resources": {
    paths: {
      "/things": { post },
      "/things/{id}": { get },
      "/things/{id}/status": { get, put: op(thing) },
      "/things/{id}/scale": { get: op(undefined, object({ size: integer })), put: op(object({ size: integer })) },
    },
    steps: ["POST /things, GET /things/{id}, -, -"],
    first: [
      "POST /things, GET /things/{id}, -, -",
      "PUT /things/{id}/status, GET /things/{id}/status, PUT /things/{id}/status, -",
      "PUT /things/{id}/scale, GET /things/{id}/scale, PUT /things/{id}/scale, -",
    ],
    skipped: { "PUT /things/{id}/scale": /a part of the object at \/things\/\{id\}$/ },
  },
  "an action is not the create of the collection that it sounds like": {
    paths: {
      "/thing": { post: op(object({ until: string })) },
      "/things": { post: op(array(input), array(thing)), get: list },
      "/things/{thing_id}": { patch: op(input), delete: op() },
    },
    steps: ["POST /things, GET /things, PATCH /things/{thing_id}, DELETE /things/{thing_id}"],
    skipped: { "POST /thing": /does not create what/ },
  },
  "a POST to an item that nothing reads back is an action": {
    paths: { "/things/{id}": { get, post: op(object({ commit: boolean }), thing) } },
    steps: [],
    first: ["POST /things/{id}, GET /things/{id}, -, -"],
    skipped: { "POST /things/{id}": /is an action/ },
  },
  "a released PUT that nothing reads is no resource": {
    paths: {
      "/things": { post },
      "/things/{id}": { parameters: [{ ...parameter("zone", "query"), required: true }], put: post, delete: op() },
      "/health": { get },
    },
    steps: [],
  },
  "a POST that is called an update stays one beside a PUT that creates": {
    paths: {
      "/things": { put: post, post: op(thing, thing, { operationId: "updateThing" }) },
      "/things/{id}": { get, delete: op() },
    },
    steps: ["PUT /things, GET /things/{id}, POST /things, DELETE /things/{id}"],
  },
  "a POST of an array is no resource when nothing changes its items": {
    paths: { "/things": { post: op(array(input), array(thing)) }, "/things/{id}": { get } },
    steps: [],
    first: ["POST /things, GET /things/{id}, -, -"],
    skipped: { "POST /things": /nothing updates or deletes/ },
  },
  "a collection may end in the key of its parent": {
    paths: { "/things/{zone}": { post, get: list }, "/things/{zone}/{id}": { get, delete: op() } },
    steps: ["POST /things/{zone}, GET /things/{zone}/{id}, -, DELETE /things/{zone}/{id}"],
    first: ["POST /things/{zone}, GET /things/{zone}, -, -"],
  },
  "a collection may begin with a verb": {
    paths: { "/UpdateGroups": { post }, "/UpdateGroups/{id}": { get, delete: op() } },
    steps: ["POST /UpdateGroups, GET /UpdateGroups/{id}, -, DELETE /UpdateGroups/{id}"],
  },
  "an opaque create takes what the PUT and the GET share": {
    paths: {
      "/things": { post: op({ ...string, format: "binary" }) },
      "/things/{name}": { get, put: op(thing), delete: op() },
    },
    steps: ["POST /things, GET /things/{name}, PUT /things/{name}, DELETE /things/{name}"],
    says: /schema that the PUT and the GET of \/things\/\{name\} share. Doubtful/,
  },
};

for (const [name, { paths, steps, first = steps, skipped = {}, says }] of Object.entries(CASES)) {
  Deno.test(`discovery: ${name}`, async () => {
    const [inferred, released] = [infer(paths, 2), infer(paths, 1)];
    assert.deepEqual(inferred.steps, steps);
    assert.deepEqual(released.steps, first);
    for (const [operation, reason] of Object.entries(skipped)) assert.match(inferred.reasons[operation], reason);
    if (says) assert.match(JSON.stringify(inferred.overlay), says);

    // The overlay that people keep must give the project that was checked.
    const locate = () => ({ file: "" });
    for (const { overlay: value, written: { documents, root }, project } of [inferred, released]) {
      if (value.actions.length === 0) continue;
      const overlay = await readOverlay({ value, locate }, { pedantic: true });
      const applied = applyOverlay({ value: documents[root], locate }, overlay, [], { strict: true });
      assert.deepEqual(applied.value, project.documents[root]);
    }
  });
}

Deno.test("a link gains no attribute from its list, and the list's data source keeps its filter", () => {
  const { model } = infer(CASES["a link is read from its list"].paths, 1);
  const names = (entity: { type: { attributes: { name: string }[] } }) =>
    entity.type.attributes.map(({ name }) => name);
  assert.deepEqual(names(model.resources.test_user_thing), ["user", "thing_id", "timeouts"]);
  assert.deepEqual(Object.values(model.dataSources).map(names), [["user", "search", "data"]]);
});

Deno.test("the copy of a list keeps the scope that the create takes, and drops the filters", () => {
  const scope = [parameter("X-Tenant", "header"), parameter("zone", "query")];
  const { model } = infer({
    "/things": {
      post: op(input, thing, { parameters: scope }),
      get: op(undefined, array(thing), { parameters: [...scope, parameter("name", "query")] }),
    },
    "/things/{id}": { delete: op() },
  }, 1);
  assert.deepEqual(model.resources.test_thing.read[0].parameters.map(({ wire }) => wire), ["X-Tenant", "zone"]);
});

Deno.test("each secret says why it is one, and a doubtful one says so", () => {
  const proofs = array(object({ type: string, value: string }));
  const login = object({
    password: string,
    token: string,
    pin: { ...string, writeOnly: true },
    credentials: proofs,
    api_key: { oneOf: [string, { ...string, maxLength: 0 }] },
  });
  const said = (edition: number) =>
    JSON.stringify(infer({ "/login": { put: op(login), get: op(undefined, login) } }, edition).overlay);
  assert.match(said(2), /password is a secret. Its name says so."/);
  assert.match(said(2), /token is a secret. Its name suggests it. Doubtful/);
  assert.match(said(2), /pin is a secret. The API takes it and never returns it.* Doubtful/);
  assert.match(said(2), /value is a secret/);
  assert.match(said(2), /api_key is a secret/);
  assert.doesNotMatch(said(1), /value is a secret/);
});
