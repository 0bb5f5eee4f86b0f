import assert from "node:assert/strict";
import { join } from "node:path";
import { readValuesFile } from "../../../../src/tools/test/scenario/values_file.ts";
import { array, crud, integer, object, string } from "../../../harness/document.ts";
import { scenario, valuesIn } from "./support.ts";

const document = crud([
  { entity: "Kiln", path: "/kilns", schema: object({ "name!": string, fuel: string }) },
  {
    entity: "Pot",
    path: "/pots",
    schema: object({ "name!": string, fired_in: array(string), size: integer, net: string, extra: {}, fuel: string }),
  },
]);

function scenarioWith(text: string, set = {}, files = {}) {
  const folder = Deno.makeTempDirSync();
  for (const [name, content] of Object.entries({ ...files, "v.yaml": text })) {
    Deno.writeTextFileSync(join(folder, name), content);
  }
  try {
    const given = (model) => readValuesFile(join(folder, "v.yaml"), model, []);
    return scenario(document, "pot", { unique: "r1", set, given });
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("set is in every instance, fill only in a filled one, and --set beats both", () => {
  const text =
    "set: { fuel: gas }\nfill: { size: 7 }\nresources: { test_pot: { fill: { net: '${x}', fired_in: null } } }";
  const made = scenarioWith(text);
  assert.deepEqual(Object.keys(valuesIn(made.create)), ["name", "fuel"]);
  const { fuel, size, net, fired_in } = valuesIn(made.textOf(made.filled()));
  assert.deepEqual([fuel, size, net, fired_in], ["gas", "7", "$${x}", undefined]);
  assert.match(made.fills(null).gaps.get("fired_in")!, /leaves it unset/);
  assert.equal(valuesIn(scenarioWith(text, { fuel: "wood" }).create).fuel, "wood");
});

Deno.test("directives give each object and its update values of their own", () => {
  const made = scenarioWith(`resources:
  test_pot:
    set:
      fuel: { $each: [gas, wood, coal] }
      net: { $unique: "10.{byte}.0.0/16 {word}" }
      size: { $between: [100, 999] }
      fired_in: [{ $from: test_kiln.id }, { $new: test_kiln.id, $with: { fuel: peat } }]
      extra: { $literal: { $ref: x } }`);
  const all = [made.create, made.update()!, made.textOf(made.plain("other"))].map(valuesIn);
  assert.deepEqual(all.map(({ fuel }) => fuel), ["gas", "wood", "coal"]);
  assert.equal(new Set(all.map(({ net }) => net)).size, 3);
  assert.ok(all.every(({ net, size }) => /^10\.\d+\.0\.0\/16 testr1\w+$/.test(net) && /^\d{3}$/.test(size)));
  assert.deepEqual(all.map(({ fired_in }) => fired_in), [
    "[test_kiln.test.id, test_kiln.test_test_pot_fired_in_1.id]",
    "[test_kiln.next.id, test_kiln.next_test_pot_fired_in_1.id]",
    "[test_kiln.test.id, test_kiln.other_test_pot_fired_in_1.id]",
  ]);
  assert.match(made.create, /fuel = "peat"[^]*extra = jsonencode\(\{\n +"\$ref" = "x"/);
});

Deno.test("a fault in the file is named with its place", () => {
  const pot = (line: string) => `resources:\n  test_pot:\n    ${line}`;
  const cases: [string, RegExp][] = [
    ["values: {}", /v\.yaml:1:\d+: .*values/],
    ["resources:\n  test_pott: {}", /v\.yaml:2:\d+: There is no resource "test_pott"\. Did you mean test_pot/],
    ["set:\n  sise: 1", /:2:\d+: "sise" is no attribute of any resource/],
    [pot("set: { id: 1 }"), /:3:\d+: "id" is no attribute of test_pot that can be set/],
    [pot("set: { net: { $from: test_kiln.colour } }"), /:3:\d+: "test_kiln.colour" names no attribute/],
    [pot("set: { net: { $form: test_kiln.id } }"), /\$form is not known here/],
    [pot("set: { net: { $from: test_kiln.id, $with: {} } }"), /\$with cannot stand beside \$from/],
    [pot("set: { net: { $unique: x } }"), /\$unique takes a text with one of \{word\}/],
    [pot("set: { net: { $each: [] } }"), /\$each takes a list/],
    [pot("set: { size: { $between: [2, 1] } }"), /the lower one first/],
    [pot("set: { net: { $env: SPECFORM_NO_SUCH_VARIABLE } }"), /SPECFORM_NO_SUCH_VARIABLE is not set/],
    [pot("config: none.tf"), /:3:\d+: Cannot read .*none\.tf/],
    [pot("config: misnamed.tf"), /has no block resource "test_pot" "test"/],
    [pot("config: adopting.tf"), /has an import block/],
    [pot("config: whole.tf"), /has a provider or terraform block/],
  ];
  const files = {
    "misnamed.tf": 'resource "test_pot" "mine" {}',
    "adopting.tf": 'import {\n}\nresource "test_pot" "test" {}',
    "whole.tf": 'provider "test" {}\nresource "test_pot" "test" {}',
  };
  for (const [text, message] of cases) {
    assert.throws(() => scenarioWith(text, {}, files), { name: "InputError", message });
  }
});

Deno.test("a file with nothing but comments gives nothing", () => {
  for (const text of ["", "# fill: { size: 7 }\n"]) assert.equal(scenarioWith(text).create, scenarioWith("{}").create);
});
