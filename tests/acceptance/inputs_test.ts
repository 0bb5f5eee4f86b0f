import { acceptance, collection, crud, object, string } from "../harness/mod.ts";

const SWAGGER = `swagger: "2.0"
info: {title: Shelves, version: 1.0}
paths:
  /shelves:
    post:
      parameters: [{name: body, in: body, required: true, schema: {$ref: "#/definitions/Shelf"}}]
      responses: {201: {$ref: "#/responses/Shelf"}}
  /shelves/{id}:
    parameters: [{name: id, in: path, required: true, type: string}]
    get: {responses: {200: {$ref: "#/responses/Shelf"}}}
    delete: {responses: {204: {description: Gone}}}
responses:
  Shelf: {description: A shelf, schema: {$ref: "#/definitions/Shelf"}}
definitions:
  Shelf:
    type: object
    properties:
      id: {type: string, readOnly: true}
      size: {$ref: "parts/size.yaml"}
`;

const LEGACY = `overlay: 1.0.0
actions:
  - {target: $.components.schemas.Shelf, update: {x-speakeasy-entity: Shelf}}
  - {target: $.paths./shelves.post, update: {x-speakeasy-entity-operation: Shelf#create}}
  - {target: "$.paths./shelves/{id}.get", update: {x-speakeasy-entity-operation: Shelf#read}}
  - {target: "$.paths./shelves/{id}.delete", update: {x-speakeasy-entity-operation: Shelf#delete}}
`;

const STANDARD = `overlay: 1.1.0
actions:
  - {target: "$..properties.name", update: {x-speakeasy-name-override: label}}
`;

acceptance("a workflow merges Swagger 2.0 with a URL, and overlays annotate both", (api) => {
  collection(api, "/shelves");
  collection(api, "/things");
  api.on("GET /things.json", { body: JSON.stringify(crud({ schema: object({ "name!": string }) })) });
  return {
    document: `workflowVersion: 1.0.0
sources:
  all:
    inputs: [{location: shelves.yaml}, {location: "${api.url}/things.json"}]
    overlays: [{location: legacy.yaml}, {location: standard.yaml}]
targets:
  provider: {target: terraform, source: all}
`,
    files: {
      "shelves.yaml": SWAGGER,
      "parts/size.yaml": "type: integer",
      "legacy.yaml": LEGACY,
      "standard.yaml": STANDARD,
    },
    steps: [{
      config: `
        resource "test_shelf" "a" { size = 3 }
        resource "test_thing" "a" { label = "on \${test_shelf.a.id}" }`,
      writes: [["POST /shelves", { size: 3 }], ["POST /things", { name: "on 1" }]],
      state: { "test_shelf.a": { id: "1", size: 3 }, "test_thing.a": { label: "on 1" } },
    }],
  };
});
