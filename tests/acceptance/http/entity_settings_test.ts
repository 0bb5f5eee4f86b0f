/** Credentials and a server that belong to one resource. */
import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";

acceptance("a resource has its own credentials and server when gen.yaml says so", (api) => {
  collection(api, "/other/things");
  const own = { security: [{ thingKey: [] }], servers: [{ url: `${api.url}/unused` }] };
  const config = (key: string) =>
    `resource "test_thing" "a" {\n name = "a"\n thing_key = "${key}"\n server_url = "${api.url}/other"\n}`;
  const sends = (key: string) => ({ requests }) => {
    assert.deepEqual([...new Set(requests.map(({ headers }) => new Headers(headers).get("x-key")))], [key]);
  };
  return {
    document: crud({
      schema: object({ name: string }),
      operations: { create: own, read: own, update: own, delete: own },
    }, {
      components: { securitySchemes: { thingKey: { type: "apiKey", in: "header", name: "X-Key" } } },
    }),
    files: { "gen.yaml": "terraform: {enableOperationSecurity: true, enableOperationServers: true}" },
    steps: [
      { config: config("first"), writes: ["POST /other/things"], check: sends("first") },
      { config: config("second"), actions: { "test_thing.a": "update" }, writes: [] },
      { command: "plan", check: sends("second") },
    ],
  };
});
