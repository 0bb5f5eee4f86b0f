import assert from "node:assert/strict";
import { join } from "node:path";
import { inScratchFolder } from "../../../src/host/files.ts";
import { acceptance, collection, crud, object, ROOT, run, string } from "../../harness/mod.ts";

const name = {
  ...string,
  "x-speakeasy-plan-validators": ["Short", "short"],
  "x-speakeasy-plan-modifiers": "Keep",
  "x-speakeasy-terraform-custom-default": { schemaDefinition: "pkg.Fresh()" },
  "x-speakeasy-terraform-custom-type": { schemaType: "pkg.TrimmedType{}", valueType: "pkg.Trimmed" },
};
const document = crud({ schema: { ...object({ name }), "x-speakeasy-entity-version": 2 } }, {
  security: [{ 'odd "one"': [] }, {}],
  components: { securitySchemes: { 'odd "one"': { type: "http", scheme: "custom" } } },
});
const SETTINGS = `terraform:
  packageName: test
  additionalResources:
    - resource: custom.NewNoteResource
  additionalDataSources:
    - datasource: tally.NewDataSource
  additionalFunctions:
    - function: custom.NewParseIDFunction
`;

const specform = (...args: string[]) => run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), ...args]);

acceptance(
  "scaffold starts every missing name, and touches no file that exists",
  (api) =>
    inScratchFolder(async (root) => {
      collection(api);
      const read = (path: string) => Deno.readTextFileSync(join(root, path));
      const write = (path: string, text: string) => Deno.writeTextFileSync(join(root, path), text);
      write("openapi.yaml", JSON.stringify(document, null, 2));
      write("gen.yaml", SETTINGS);
      const build = (...flags: string[]) => specform("build", root, "--out", join(root, "dist"), ...flags);

      const bare = await build();
      assert.equal(bare.code, 0, bare.stderr);
      assert.match(bare.stderr, /openapi\.yaml:\d+:\d+: The validator "Short" has no implementation/);
      assert.match(bare.stderr, /openapi\.yaml:\d+:\d+: The security scheme "odd "one"" has no implementation/);
      assert.match(bare.stderr, /gen\.yaml:4:\d+: The resource "test_note" has no/);
      assert.match(bare.stderr, /gen\.yaml:6:\d+: The data source "test_tally" has no/);
      assert.match(bare.stderr, /gen\.yaml:8:\d+: The function "parse_id" has no/);

      assert.equal((await specform("scaffold", root)).code, 0);
      for (const args of [["check", "specform.ts"], ["lint", "specform.ts", "custom"]]) {
        const { code, stderr } = await run(Deno.execPath(), args, { cwd: root });
        assert.equal(code, 0, stderr);
      }
      const whole = await build("--strict");
      assert.equal(whole.code, 0, whole.stderr);
      const paths = Array.from(Deno.readDirSync(join(root, "custom")), ({ name }) => `custom/${name}`);
      for (const path of paths) assert.match(read(path), /TODO: /);
      const files = Object.fromEntries(["specform.ts", "gen.yaml", ...paths].map((path) => [path, read(path)]));

      const mine = { "specform.ts": "export default {};", "custom/modifier_keep.ts": "// mine", "deno.json": "{}" };
      for (const [path, text] of Object.entries(mine)) write(path, text);
      const again = await specform("scaffold", root);
      assert.match(again.stdout, /import modifierKeep from "\.\/custom\/modifier_keep\.ts";[^]*Keep: modifierKeep,/);
      assert.match(again.stderr, /add "specform": /);
      for (const [path, text] of Object.entries(mine)) assert.equal(read(path), text);

      const thing = `resource "test_thing" "a" { name = "a" }\n`;
      return {
        document,
        files,
        steps: [{ config: thing, warning: false }, {
          config: `${thing}resource "test_note" "a" {}`,
          error: /custom create of test_note failed: It is not written yet/,
        }],
      };
    }),
);
