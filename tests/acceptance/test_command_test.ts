/** `specform test` and `specform mock`, as commands. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { acceptance, Api, array, collection, crud, integer, map, object, ROOT, run, string } from "../harness/mod.ts";

const MAIN = ["run", "-A", join(ROOT, "main.ts")];

const variant = (kind: string) =>
  object({ kind: { const: kind }, "size!": { ...integer, minimum: 10, multipleOf: 4 } }, { title: kind });
const entities = [{
  entity: "Yard",
  path: "/yards",
  schema: object({ "name!": { ...string, pattern: "^[A-Z]{3}-\\d+$" }, note: string }),
}, {
  entity: "Hive",
  path: "/yards/{yardId}/hives",
  method: "patch" as const,
  schema: object({
    "label!": { ...string, example: 'a "${b}"' },
    "feed!": { oneOf: [variant("syrup"), variant("fondant")] },
    "frames!": array(object({ "at!": { ...string, format: "date-time" } }), { minItems: 2 }),
    tags: map(string),
  }),
}];

async function withDocument<T>(document, use: (file: string) => Promise<T>): Promise<T> {
  const file = Deno.makeTempFileSync({ suffix: ".json" });
  Deno.writeTextFileSync(file, JSON.stringify(document));
  return await use(file).finally(() => Deno.removeSync(file));
}

const specformTest = (document, args: string[] = [], interrupt?: Promise<unknown>) =>
  withDocument(
    document,
    (file) => run(Deno.execPath(), [...MAIN, "test", file, "--name", "bee", ...args], { interrupt }),
  );

Deno.test("test takes each resource through its life on the mock, and never calls the document's server", async () => {
  await using api = await Api.start();
  const { code, stdout } = await specformTest(crud(entities, { servers: [{ url: api.url }] }));
  for (const name of ["bee_yard", "bee_hive"]) {
    assert.ok(
      stdout.includes(`${name}: ok (create, empty plan, update, import, drift, remove, destroy, gone, other instance)`),
      stdout,
    );
  }
  assert.match(stdout, /2 of 2 resources passed, 0 failed/);
  assert.deepEqual([code, api.requests], [0, []]);
});

Deno.test("test on a server makes the parent, takes --set, names a failure and cleans up after it", async () => {
  await using api = await Api.start();
  const yards = collection(api, "/yards");
  const hives = collection(api, "/yards/{yardId}/hives", { store: (item) => ({ ...item, label: "rewritten" }) });
  const args = ["--server-url", api.url, "--only", "bee_hive", "--set", "bee_yard.name=OWN-1"];
  const { code, stdout, stderr } = await specformTest(crud(entities), args);
  assert.match(stdout, /bee_hive: FAILED at empty plan[^]*0 of 1 resource passed, 1 failed/);
  assert.match(stderr, /label = "rewritten" ->/);
  const [yard, hive] = api.requests.filter(({ method }) => method === "POST");
  assert.deepEqual([yard.json, hive.path, hive.json.label], [{ name: "OWN-1" }, "/yards/1/hives", 'a "${b}"']);
  assert.deepEqual([code, yards.size, hives.size], [1, 0, 0]);
});

Deno.test("an interrupted test destroys what it made", async () => {
  await using api = await Api.start();
  const yards = collection(api, "/yards");
  const { code, stdout } = await specformTest(crud(entities), ["--server-url", api.url], api.arrival("POST /yards"));
  assert.match(stdout, /1 not tried/);
  assert.deepEqual([code, yards.size], [1, 0]);
});

acceptance("mock keeps objects, refuses a bad request, and serves a provider and its data sources", async (api) => {
  const document = crud(entities);
  const yards = {
    description: "",
    content: { "application/json": { schema: array(object({ id: string, name: string })) } },
  };
  document.paths["/yards"].get = { "x-speakeasy-entity-operation": "Yards#read", responses: { 200: yards } };
  const file = Deno.makeTempFileSync({ suffix: ".json" });
  Deno.writeTextFileSync(file, JSON.stringify(document));
  const mock = new Deno.Command(Deno.execPath(), { args: [...MAIN, "mock", file], stdout: "piped", stderr: "null" })
    .spawn();
  api.defer(async () => {
    mock.kill();
    assert.equal((await mock.status).code, 0);
    Deno.removeSync(file);
  });
  let url = "";
  for await (const text of mock.stdout.pipeThrough(new TextDecoderStream())) {
    if ((url += text).endsWith("\n")) break;
  }
  url = url.trim();
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/);
  api.forward(url);
  const call = async (method: string, path: string, body?: string) => {
    const response = await fetch(url + path, { method, body });
    return [response.status, (await response.text()).replace(/.*"message":"(.*)".*/, "$1")];
  };
  assert.deepEqual(await call("POST", "/yards", "{}"), [400, "name is required"]);
  assert.deepEqual(await call("POST", "/yards", "{"), [400, "the body is not JSON"]);
  assert.deepEqual(await call("GET", "/yards/none"), [404, "No such object."]);
  let id;
  return {
    document,
    steps: [{
      config: `resource "test_yard" "a" { name = "ABC-1" }\ndata "test_yards" "all" { depends_on = [test_yard.a] }`,
      state: { "data.test_yards.all": { data: [{ id: /./, name: "ABC-1" }] } },
      check: ({ state }) => void (id = state.resources["test_yard.a"].id),
    }, {
      before: () => call("PUT", `/yards/${id}`, '{"name":"XYZ-2"}'),
      config: `resource "test_yard" "a" { name = "ABC-1" }`,
      actions: { "test_yard.a": "update" },
    }, {
      before: () => call("DELETE", `/yards/${id}`),
      actions: { "test_yard.a": "create" },
    }],
  };
});
