import assert from "node:assert/strict";
import { inFolder, withoutAnnotations } from "../../harness/folder.ts";
import { crud, object, string } from "../../harness/mod.ts";

const THING = { $ref: "#/components/schemas/Thing" };
const Thing = object({
  "id": { ...string, readOnly: true },
  "password!": { ...string, format: "password" },
  "merged": { allOf: [object({ in: object({ a: string }) }), object({ in: object({ b: string }) })] },
});
const wrapped = crud({ schema: THING, response: object({ data: THING }) }, { components: { schemas: { Thing } } });
const direct = crud({ schema: THING, response: THING }, { components: { schemas: { Thing } } });

inFolder("a project from init serves what its source did", {
  "annotated/api.json": wrapped,
  "plain/api.json": withoutAnnotations(wrapped),
  "generated/api.json": direct,
  "generated/gen.yaml": { generation: { fixes: {} }, terraform: { environmentVariables: [] } },
}, async (specform) => {
  for (const kind of ["annotated", "plain", "generated"]) {
    const flag = kind === "plain" ? " --edition 1" : "";
    assert.match(await specform(0, `init ${kind}/api.json --out ${kind}-project${flag}`), /\(1 resource,/);
    assert.match(await specform(0, `diff ${kind}/api.json ${kind}-project`), /No changes\./);
  }
});

const code = (from) =>
  `import { greet } from "${from}";
  import type { Extension } from "specform";
  export default { functions: { greet } } satisfies Extension;`;
const GREET = `export const greet = { parameters: [], returns: "string", run: () => "hello" };`;

inFolder("init copies custom code with its imports, or says that it did not", {
  "near/api.json": direct,
  "near/specform.ts": code("./lib/greet.ts"),
  "near/lib/greet.ts": GREET,
  "far/api.json": direct,
  "far/specform.ts": code("../near/lib/greet.ts"),
}, async (specform) => {
  assert.doesNotMatch(await specform(0, "init near/api.json --out project"), /not copied/);
  assert.match(await specform(0, "diff near/api.json project"), /No changes\./);
  assert.match(await specform(0, "check project"), /no problems/);
  assert.match(await specform(0, "init far/api.json --out other"), /not copied/);
});

inFolder("check warns of a required body that is a bare object, and a strict build passes", {
  "api.json": crud({ schema: object({ name: string }), create: { type: "object" } }),
}, async (specform) => {
  assert.match(await specform(1, "check api.json"), /body is an object without properties/);
  assert.match(await specform(1, "check api.json --edition 2"), /body is an object without properties/);
  await specform(0, "build api.json --strict --out dist");
});

const bare = (root = {}) => crud({ schema: object({ name: string, labels: { type: "object" } }) }, root);
const BECOMES_MAP = /labels changed .*from object to map/;

inFolder("check warns of a bare object, and a strict build goes on", { "api.json": bare() }, async (specform) => {
  const output = await specform(1, "check api.json");
  assert.match(output, /"labels" is an object without properties[^]*additionalProperties.*x-specform-edition: 2/);
  await specform(0, "docs api.json --strict --out pages");
  await specform(0, "check api.json --edition 2");
});

inFolder("--edition beats the document, and init and infer write it down", {
  "first.json": bare(),
  "second.json": bare({ "x-specform-edition": 2 }),
  "plain.json": withoutAnnotations(bare()),
}, async (specform) => {
  assert.match(await specform(1, "diff first.json first.json --edition 2"), BECOMES_MAP);
  assert.match(await specform(0, "diff first.json second.json --edition 1"), /No changes\./);
  assert.match(await specform(0, "diff first.json second.json --old-edition 2"), /No changes\./);
  assert.match(await specform(2, "check first.json --edition two"), /--edition must be 1 or 2, not "two"/);
  assert.match(await specform(0, "explain plain.json test_thing.labels --edition 2"), /map/i);

  await specform(0, "infer plain.json --edition 2 --out overlay.yaml");
  assert.match(await specform(0, "explain plain.json test_thing.labels --overlay overlay.yaml"), /map/i);
  for (const source of ["first", "plain"]) {
    await specform(0, `init ${source}.json --edition 2 --out ${source}`);
    assert.match(await specform(0, `diff ${source}.json ${source} --old-edition 2`), /No changes\./);
  }
});

inFolder("check finds misspelt, misplaced and malformed annotations of Specform's", {
  "slips.json": crud({
    schema: object({ name: string }, { "x-specform-edition": 2 }),
    operations: { create: { "x-specform-if-exists": 7 }, update: { "x-specfrom-merges": true } },
  }, { "x-specform-editon": 2, "x-speakeasy-edition": 2 }),
  "unknown.json": bare({ "x-specform-edition": "2" }),
}, async (specform) => {
  const output = await specform(1, "check slips.json");
  assert.match(output, /x-specform-editon is not an annotation[^]*Did you mean x-specform-edition\?/);
  assert.match(output, /x-speakeasy-edition is not an annotation/);
  assert.match(output, /x-specfrom-merges is not an annotation[^]*Did you mean x-specform-merges\?/);
  assert.match(output, /x-specform-edition has no effect on a schema/);
  assert.match(output, /x-specform-if-exists .*so the annotation is ignored/);
  assert.match(await specform(1, "check unknown.json"), /x-specform-edition is "2", which is no edition/);
});

const byPut = crud({ schema: object({ name: string }) });
delete byPut.paths["/things"];
byPut.paths["/things/{id}"].put["x-speakeasy-entity-operation"] = ["Thing#create", "Thing#update"];

inFolder(
  "diff says that edition 2 refuses to create over an existing object",
  { "api.json": byPut },
  async (specform) => {
    assert.match(await specform(1, "diff api.json api.json --edition 2"), /now fails to create an object that exists/);
  },
);
