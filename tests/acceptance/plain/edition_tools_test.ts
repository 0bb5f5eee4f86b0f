/** What `diff`, `test` and the mock make of the schemas of edition 2. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { loadModel } from "../../../src/load/model.ts";
import { startMock } from "../../../src/tools/mock/server.ts";
import { inFolder } from "../../harness/folder.ts";
import { array, integer, type Node, object, openapi, string } from "../../harness/mod.ts";
import { operation as op } from "../../unit/infer/support.ts";
import { POTTERY } from "./pottery.ts";

const inSecond = (document: Node) => ({ ...document, "x-specform-edition": 2 });

function crudAt(path: string, written: Node, read: Node, more: Node = {}): Node {
  const operations = { get: op(undefined, read), put: op(written, read), delete: op() };
  const item = Object.entries(operations).map(([method, operation]) => [method, { ...operation, ...more }]);
  return { [path]: { post: { ...op(written, read), ...more } }, [`${path}/{id}`]: Object.fromEntries(item) };
}

const [written, read] = [object({ name: string }), object({ id: string, name: string })];
const versions = openapi({
  ...crudAt("/v1/pots", written, read, { deprecated: true }),
  ...crudAt("/v2/pots", written, read),
});

inFolder("diff says when a name goes to other objects", { "openapi.json": versions }, async (specform) => {
  const output = await specform(1, "diff . . --edition 2");
  assert.match(output, /resource test_pot now names other objects, those of POST \/v2\/pots; .* to test_pot_v1 /);
  assert.match(output, /resource test_pot_v2 was removed, or renamed to test_pot\./);
});

inFolder(
  "diff says what a move does to headers, lists and renamed types",
  { "openapi.json": POTTERY },
  async (specform) => {
    const output = await specform(1, "diff . . --edition 2");
    assert.match(output, /test_oven: x_api_version was removed, and is now a setting of the provider/);
    assert.match(output, /test_oven: helpers changed from list of union to set of number; state converts by itself/);
    assert.match(output, /test_virtual_chassi: chassis_request was removed, and its attributes are now written/);
    assert.doesNotMatch(output, /test_kiln changed from union/);
  },
);

const withHost = (host: Node) => inSecond(openapi(crudAt("/pots", object({ host }), object({ id: string, host }))));
const [letters, empty] = [{ ...string, pattern: "^[a-z]+$" }, { ...string, maxLength: 0 }];
const hosts = {
  "letters.json": withHost(letters),
  "either.json": withHost({ oneOf: [letters, empty] }),
  "swapped.json": withHost({ oneOf: [empty, letters] }),
};

inFolder("diff takes no rule for a must where a value may pass another", hosts, async (specform) => {
  assert.match(await specform(0, "diff either.json swapped.json"), /No changes/);
  assert.match(await specform(0, "diff letters.json swapped.json"), /host now allows more values/);
  assert.match(await specform(1, "diff either.json letters.json"), /host may no longer allow some values/);
});

inFolder("test passes a shared collection", { "openapi.json": inSecond(POTTERY) }, async (specform) => {
  assert.match(
    await specform(0, "test . --only test_staff_badge"),
    /ok \(create, empty plan, update, import, drift, (remove, )?destroy/,
  );
});

const related = object({ id: integer, name: string });
const site = object({ id: integer, tenant: related, asns: array(related) });
const sites = crudAt("/sites", object({ tenant: integer, asns: array(integer) }), site);
sites["/sites"].get = op(undefined, object({ results: array(site) }));
const served = inSecond({ ...POTTERY, paths: { ...POTTERY.paths, ...sites } });

inFolder("the mock lists related objects, and adds and removes elements", { "a.json": served }, async (_, folder) => {
  const { model, project } = await loadModel(join(folder, "a.json"));
  const mock = startMock(model, project);
  const call = async (method: string, path: string, body?: unknown) => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(mock.url + path, { method, headers, body: JSON.stringify(body) });
    return JSON.parse(await response.text() || "null");
  };
  try {
    await call("POST", "/sites", { tenant: 7, asns: [3] });
    const { results } = await call("GET", "/sites");
    assert.deepEqual([results[0].tenant, results[0].asns], [{ id: 7 }, [{ id: 3 }]]);

    await call("POST", "/staff/ann/badges", [{ name: "door" }, { name: "gate" }]);
    await call("POST", "/staff/ann/badges", [{ name: "vault" }]);
    await call("DELETE", "/staff/ann/badges", [{ name: "gate" }]);
    assert.deepEqual(await call("GET", "/staff/ann/badges"), [{ name: "door" }, { name: "vault" }]);
  } finally {
    await mock.close();
  }
});
