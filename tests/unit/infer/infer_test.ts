import assert from "node:assert/strict";
import { compile } from "../../../src/compile/compile.ts";
import { inferOverlay } from "../../../src/infer/infer.ts";
import { applyOverlay } from "../../../src/spec/overlay/apply.ts";
import { readOverlay } from "../../../src/spec/overlay/read.ts";
import { array, integer, type Node, object, openapi, string } from "../../harness/document.ts";
import { operation as op, parameter, projectOf } from "./support.ts";

const input = object({ "name!": string, size: integer });
const thing = object({ id: string, name: string, size: integer });

function infer(paths: Node) {
  const inferred = inferOverlay(projectOf(openapi(paths)));
  const { model } = compile(inferred.project);
  const steps = Object.fromEntries(
    Object.entries(model.resources).map(([name, one]) => [
      name,
      [one.create, one.read, one.update, one.delete]
        .map(([step]) => step ? `${step.operation.method} ${step.operation.path}` : "-").join(", "),
    ]),
  );
  return { ...inferred, model, steps };
}

Deno.test("upserts, singletons, links and remote procedures are resources", () => {
  const key = object({ "thing_id!": string });
  const { steps, model } = infer({
    "/flags/{key}": { put: op(input, input), get: op(undefined, input), delete: op() },
    "/settings": { patch: op(input, input), get: op(undefined, input) },
    "/teams/{team}/users/{user}": { put: op(), delete: op() },
    "/things/create": { post: op(input, thing) },
    "/things/get": { post: op(key, thing) },
    "/things/delete": { post: op(key) },
    "/jobs:create": { post: op(input, thing) },
    "/jobs/{job}": { get: op(undefined, thing), post: op(input, thing) },
    "/jobs/{job}:delete": { post: op() },
  });
  assert.deepEqual(steps, {
    test_flag: "PUT /flags/{key}, GET /flags/{key}, PUT /flags/{key}, DELETE /flags/{key}",
    test_settings: "PATCH /settings, GET /settings, PATCH /settings, -",
    test_team_user: "PUT /teams/{team}/users/{user}, -, -, DELETE /teams/{team}/users/{user}",
    test_thing: "POST /things/create, POST /things/get, -, POST /things/delete",
    test_job: "POST /jobs:create, GET /jobs/{job}, POST /jobs/{job}, POST /jobs/{job}:delete",
  });
  assert.deepEqual(model.resources.test_thing.keys.map(({ name }) => name), ["id"]);
});

Deno.test("what cannot work is repaired or skipped, with the reason", () => {
  const { steps, skipped } = infer({
    "/things": { post: op(input, thing) },
    "/things/{id}": {
      get: op(undefined, thing),
      put: op(input, thing, { parameters: [{ ...parameter("Lock", "header"), required: true }] }),
    },
    "/things/{id}/reboot": { post: op() },
    "/blobs": { post: op(input, input) },
    "/blobs/{name}": { get: op(undefined, input, { parameters: [{ ...parameter("zone", "query"), required: true }] }) },
  });
  assert.deepEqual(steps, { test_thing: "POST /things, GET /things/{id}, -, -" });
  assert.deepEqual(skipped.map(({ operation }) => operation), [
    "PUT /things/{id}",
    "POST /things/{id}/reboot",
    "POST /blobs",
  ]);
  [/needs "lock".*cannot update thing/, /nothing reads or deletes/, /needs "zone"/]
    .forEach((pattern, index) => assert.match(skipped[index].reason, pattern));
});

Deno.test("each kind of paging is recognised", () => {
  const list = (name: string, more: Record<string, Node>) => ({
    get: op(undefined, object({ items: array(thing), ...more }), { parameters: [parameter(name, "query")] }),
  });
  const { model } = infer({
    "/ants": list("page", {}),
    "/bees": list("offset", {}),
    "/cows": list("pageToken", { nextPageToken: string }),
    "/dogs": list("q", { links: object({ next: string }) }),
    "/eels": list("q", {}),
  });
  assert.deepEqual(Object.values(model.dataSources).map(({ read: [{ paging }] }) => [paging?.kind, paging?.next]), [
    ["page", undefined],
    ["offset", undefined],
    ["cursor", ["nextPageToken"]],
    ["url", ["links", "next"]],
    [undefined, undefined],
  ]);
});

Deno.test("clashing names are told apart, and the overlay gives the project that was checked", async () => {
  const paths = Object.fromEntries(
    ["/v1/things", "/v2/things", '/it\'s "odd"/things'].flatMap((path) => [
      [path, { post: op(input, thing) }],
      [`${path}/{thingId}`, { parameters: [parameter("thingId")], get: op(undefined, thing) }],
    ]),
  );
  const { steps, overlay, project } = infer(paths);
  assert.deepEqual(Object.keys(steps), ["test_thing", "test_thing_v2", "test_its_odd_thing"]);
  const locate = () => ({ file: "" });
  const value = JSON.parse(JSON.stringify(openapi(paths)));
  const applied = applyOverlay(
    { value, locate },
    await readOverlay({ value: overlay, locate }, { pedantic: true }),
    [],
    { strict: true },
  );
  assert.deepEqual(applied.value, project.documents[project.root]);
});
