import assert from "node:assert/strict";
import { acceptance, collection, content, crudPaths, object, openapi, run, string } from "../../harness/mod.ts";

const SECRET = "lease-secret-8c1f";
const id = { name: "id", in: "path", required: true, schema: string };
const step = (verb, responses, extra = {}) => ({
  "x-speakeasy-entity-operation": `Lease#${verb}`,
  responses,
  ...extra,
});
const document = openapi({
  ...crudPaths({ schema: object({ "name!": string }) }),
  "/leases": {
    post: step("open#1", { 201: content(object({ id: string, token: { ...string, format: "password" } })) }, {
      requestBody: { required: true, ...content(object({ "role!": { ...string, minLength: 2 } })) },
    }),
  },
  "/leases/{id}/activate": { parameters: [id], post: step("open#2", { 200: content(object({ zone: string })) }) },
  "/leases/{id}": { parameters: [id], delete: step("close", { 204: { description: "Gone." } }) },
}, {
  security: [{ key: [] }],
  components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } },
});

const UNZIP = "import sys, zipfile; z = zipfile.ZipFile(sys.argv[1]); print([z.read(n) for n in z.namelist()])";

acceptance("an ephemeral resource is opened, used, closed and never stored", (api) => {
  collection(api);
  const open = new Set();
  let count = 0;
  api.on("POST /leases", () => (open.add(`l${++count}`), { status: 201, json: { id: `l${count}`, token: SECRET } }));
  api.on("POST /leases/{id}/activate", { json: { zone: "north" } });
  api.on("DELETE /leases/{id}", ({ params }) => ({ status: open.delete(params.id) ? 204 : 500 }));
  const config = (role) => `
    ephemeral "test_lease" "a" {
      role = "${role}"
    }
    provider "test" {
      alias      = "leased"
      server_url = "${api.url}"
      key        = "\${ephemeral.test_lease.a.zone}/\${ephemeral.test_lease.a.token}"
    }
    resource "test_thing" "a" {
      provider = test.leased
      name     = "stored-name"
    }`;
  return {
    document,
    provider: `key = "root"`,
    harmless: ({ path }) => path.startsWith("/leases"),
    steps: [{ config: config("x"), command: "plan", error: /at least 2/, requests: [] }, {
      config: config("admin"),
      planned: { "test_thing.a": { name: "stored-name" } },
      async check({ requests, state, workspace, log }) {
        assert.equal(requests.find(({ path }) => path === "/things").headers["x-key"], `north/${SECRET}`);
        assert.deepEqual([count, open.size], [2, 0]);
        const plan = await run("python3", ["-c", UNZIP, "saved.plan"], { cwd: workspace.folder });
        for (const text of [state.text, plan.stdout]) assert.ok(text.includes("stored-name"));
        for (const text of [state.text, plan.stdout, log]) assert.ok(!text.includes(SECRET));
      },
    }, {
      name: "a later open step fails",
      before: () =>
        api.on("POST /leases/{id}/activate", { status: 400, json: { message: `bad ${SECRET}` } }, { times: 1 }),
      command: "plan",
      error: /Could not open the ephemeral resource.*400/,
      requests: ["POST /leases", "POST /leases/l4/activate", "DELETE /leases/l4"],
      check: ({ run }) => assert.ok(!run.stdout.includes(SECRET)),
    }],
    destroy: { config: config("admin"), check: () => assert.equal(open.size, 0) },
  };
});
