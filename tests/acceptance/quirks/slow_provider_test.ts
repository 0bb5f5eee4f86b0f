import assert from "node:assert/strict";
import { acceptance, array, collection, crud, integer, object, string } from "../../harness/mod.ts";

acceptance("1,000 nested objects come back clean, and a refresh calls each read operation once", (api) => {
  const things = collection(api);
  api.on("GET /things/{id}/usage", { json: { used: 7 } });
  const rules = Array.from({ length: 1000 }, (_, port) => ({ name: `r${port}`, target: { port } }));
  const document = crud({
    schema: object({ rules: array(object({ "name!": string, target: object({ port: integer }) })) }),
  });
  const { parameters, get } = document.paths["/things/{id}"];
  const usage = { description: "Usage.", content: { "application/json": { schema: object({ used: integer }) } } };
  document.paths["/things/{id}/usage"] = {
    parameters,
    get: { ...get, operationId: "usage", "x-speakeasy-entity-operation": "Thing#read#2", responses: { 200: usage } },
  };
  return {
    document,
    steps: [{
      config: `resource "test_thing" "a" {
        rules = [for port in range(1000) : { name = "r\${port}", target = { port = port } }]
      }`,
      state: { "test_thing.a": { rules } },
      check: () => assert.deepEqual(things.get("1").rules, rules),
    }, { command: "plan", actions: {}, requests: ["GET /things/1", "GET /things/1/usage"] }],
  };
});
