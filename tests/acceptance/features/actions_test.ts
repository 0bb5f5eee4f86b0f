import assert from "node:assert/strict";
import {
  acceptance,
  array,
  collection,
  content,
  crudPaths,
  findTerraform,
  newTerraform,
  object,
  oldTerraform,
  openapi,
  string,
} from "../../harness/mod.ts";

const inPath = (name) => [{ name, in: "path", required: true, schema: string }];
const paths = {
  ...crudPaths({ schema: object({ "name!": string }) }),
  "/things/{thing}/restart": {
    parameters: inPath("thing"),
    post: {
      "x-speakeasy-entity-operation": "Restart#invoke#1",
      requestBody: { required: true, ...content(object({ pin: { ...string, format: "password" } })) },
      responses: { 202: content(object({ job: string })) },
    },
  },
  "/jobs/{job}": {
    parameters: inPath("job"),
    get: {
      "x-speakeasy-entity-operation": [{ entityOperation: "Restart#invoke#2", options: { polling: { name: "Done" } } }],
      "x-speakeasy-polling": [{
        name: "Done",
        delaySeconds: 0,
        intervalSeconds: 1,
        successCriteria: [{ condition: "$statusCode == 200" }, { condition: '$response.body#/status == "done"' }],
      }],
      responses: { 200: content(object({ status: string })) },
    },
  },
  "/tokens": {
    post: { "x-speakeasy-entity-operation": "Token#open", responses: { 200: content(object({ token: string })) } },
  },
};
paths["/things"].get = { responses: { 200: content(array(object({ id: string }))) } };
const document = openapi(paths);

acceptance("an action runs from a trigger and from -invoke", async (api) => {
  collection(api);
  api.on("POST /things/{thing}/restart", { status: 202, json: { job: "j1" } });
  api.on("GET /jobs/j1", { json: { status: "done" } });
  api.on("GET /jobs/j1", { json: { status: "running" } }, { times: 1 });
  const invoke = ["apply", "-json", "-auto-approve", "-invoke=action.test_restart.a"];
  const restart = ["POST /things/1/restart", { pin: "pin-4471" }];
  return {
    terraform: await newTerraform(),
    document,
    steps: [
      {
        config: `
        resource "test_thing" "a" { name = "a" }
        resource "terraform_data" "after" {
          input = test_thing.a.id
          lifecycle {
            action_trigger {
              events  = [after_create]
              actions = [action.test_restart.a]
            }
          }
        }
        action "test_restart" "a" {
          config {
            thing = test_thing.a.id
            pin   = "pin-4471"
          }
        }`,
        requests: ["POST /things", restart, "GET /jobs/j1", "GET /jobs/j1"],
        async check({ run, workspace }) {
          assert.match(run.stdout, /Step 1 of 2: POST \/things\/\{thing\}\/restart[^]*Step 2 of 2: waiting for GET/);
          const { provider_schemas } = JSON.parse((await workspace.terraform(["providers", "schema", "-json"])).stdout);
          const { attributes } = provider_schemas["example.com/specform/test"].action_schemas.test_restart.block;
          assert.deepEqual(Object.keys(attributes), ["pin", "thing"]);
        },
      },
      { command: invoke, writes: [restart] },
      {
        before: () => api.on("GET /jobs/j1", { status: 400, json: { message: "pin-4471 is wrong" } }),
        command: invoke,
        error: /Could not invoke the action.*400.*is wrong.*step 2 of 2/,
        check: ({ run }) => assert.doesNotMatch(run.errors.join(), /pin-4471/),
      },
    ],
  };
});

for (const [label, terraform] of [["the default Terraform", findTerraform], ["Terraform 1.6", oldTerraform]]) {
  acceptance(`${label} manages a resource of a provider that has every newer feature`, async (api) => {
    collection(api);
    const config = (name) => `resource "test_thing" "a" { name = "${name}" }`;
    return {
      terraform: await terraform(),
      document,
      steps: [
        { config: config("a"), warning: false, writes: [["POST /things", { name: "a" }]] },
        { config: config("b"), writes: [["PUT /things/1", { name: "b" }]] },
        { import: { address: "test_thing.a", id: "1" }, state: { "test_thing.a": { name: "b" } } },
      ],
    };
  });
}
