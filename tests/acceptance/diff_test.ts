import assert from "node:assert/strict";
import { join } from "node:path";
import { inScratchFolder } from "../../src/host/files.ts";
import { diffModels } from "../../src/tools/diff/diff.ts";
import { acceptance, collection, crud, integer, newTerraform, object, ROOT, run, string } from "../harness/mod.ts";
import { compiled } from "../unit/compile/support.ts";

const BASE = {
  "name!": string,
  size: { ...integer, maximum: 10, default: 5 },
  colour: { ...string, enum: ["red", "blue"] },
  note: string,
  spare: string,
};
const revision = (properties, options = {}) => crud({ schema: object({ ...BASE, ...properties }), ...options });
const breaking = (next) =>
  diffModels(compiled(revision({})).model, compiled(next).model).filter((one) =>
    one.breaking && one.kind === "resource"
  );
const config = (name) =>
  `resource "test_thing" "a" {
  name = "${name}"
  colour = "red"
  note = "n"
}
output "note" { value = test_thing.a.note }`;

acceptance("diff: compatible changes plan nothing, and breaking ones break", (api) => {
  const things = collection(api);
  const { "name!": name, ...rest } = BASE;
  const compatible = crud([{
    schema: object({
      ...rest,
      name,
      size: { ...BASE.size, maximum: 20 },
      colour: { ...string, enum: ["red", "blue", "green"] },
      added: { ...string, "x-speakeasy-conflicts-with": "note" },
      box: object({ "width!": integer }),
      etag: { ...string, readOnly: true },
    }, { "x-speakeasy-entity-version": 1 }),
  }, { entity: "Other", path: "/others", schema: object({ name }) }]);
  assert.deepEqual(breaking(compatible), []);

  const breaks = (code, properties, outcome) => {
    const document = revision(properties);
    assert.ok(breaking(document).some((change) => change.code === code), code);
    return { name: code, document, config: config("a"), command: "plan", ...outcome };
  };
  const updates = { actions: { "test_thing.a": "update" } };
  return {
    document: revision({}),
    steps: [
      { config: config("a") },
      breaks("removed", { note: undefined }, { error: /Unsupported argument/ }),
      breaks("required", { "owner!": string }, { error: /"owner" is required/ }),
      breaks("read-only", { note: { ...string, readOnly: true } }, { error: /read-only|unconfigurable/i }),
      breaks("type", { note: integer }, { error: /number/ }),
      breaks("validator", { colour: { ...string, enum: ["blue"] } }, { error: /must be one of/ }),
      breaks("relation", { note: { ...string, "x-speakeasy-conflicts-with": "colour" } }, { error: /colour/ }),
      breaks("sensitive", { note: { ...string, "x-speakeasy-param-sensitive": true } }, { error: /sensitive values/ }),
      breaks("default", { size: { ...BASE.size, default: 6 } }, updates),
      breaks("default", { tier: { ...string, default: "free" } }, {
        ...updates,
        before: () => things.get("1").tier = "paid",
      }),
      breaks("replaces", { "name!": { ...string, "x-speakeasy-param-force-new": true } }, {
        config: config("b"),
        actions: { "test_thing.a": "replace" },
      }),
      { name: "compatible", document: compatible, config: config("a"), actions: {}, writes: [] },
    ],
  };
});

acceptance("diff: another key stops Terraform when it says so", async (api) => {
  collection(api);
  const document = revision({}, { parameter: { "x-speakeasy-match": "name" } });
  assert.match(breaking(document).find(({ code }) => code === "identity").message, /failed to decode identity/);
  return {
    terraform: await newTerraform(),
    document: revision({}),
    steps: [{ config: config("a") }, { document, command: "plan", error: /failed to decode identity/i }, {
      document: revision({}),
      actions: {},
    }],
  };
});

Deno.test("diff: the command exits with 1 only on a breaking change", () =>
  inScratchFolder(async (cwd) => {
    await Deno.writeTextFile(join(cwd, "old.json"), JSON.stringify(revision({})));
    await Deno.writeTextFile(join(cwd, "new.json"), JSON.stringify(revision({ added: string })));
    await Deno.writeTextFile(join(cwd, "gen.yaml"), "terraform: { version: 1.4.2 }");
    const diff = (...args) => run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), "diff", ...args], { cwd });
    const forward = await diff("old.json", "new.json");
    assert.equal(forward.code, 0, forward.stderr);
    assert.match(
      forward.stdout,
      /resource test_thing: added was added\..*No breaking changes\.\nNext version: 1\.5\.0/s,
    );
    const back = await diff("new.json", "old.json", "--json");
    assert.equal(back.code, 1);
    const { nextVersion, breaking: [first] } = JSON.parse(back.stdout);
    assert.deepEqual([nextVersion, first.code, first.attribute], ["2.0.0", "removed", "added"]);
  }));
