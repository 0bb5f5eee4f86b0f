import assert from "node:assert/strict";
import { sampleConfig } from "../../../../src/tools/sample/config.ts";
import { scenarioOf } from "../../../../src/tools/test/scenario.ts";
import { array, content, crud, crudPaths, integer, object, openapi, string } from "../../../harness/document.ts";
import { compiled } from "../../compile/support.ts";

const entity = (name: string, properties = {}, extra = {}) => ({
  entity: name,
  path: `/${name.toLowerCase()}s`,
  schema: object(properties),
  ...extra,
});

function scenario(document, type: string, { unique = undefined as string | undefined, set = {} } = {}) {
  return scenarioOf(compiled(document).model, `test_${type}`, new Map(Object.entries(set)), { unique });
}

/** The value of each one-line attribute in the last block. */
function valuesIn(config: string): Record<string, string> {
  const block = config.slice(config.lastIndexOf('resource "'));
  return Object.fromEntries(block.matchAll(/^ +(\w+) += "?(.*?)"?$/gm).map(([, name, value]) => [name, value]));
}

Deno.test("a format shapes the values of a test, and not those of docs", () => {
  const document = crud(entity("Pot", { "batch!": { ...string, format: "uuid" } }));
  assert.match(valuesIn(scenario(document, "pot").create).batch, /^[\da-f-]{36}$/);
  assert.deepEqual(sampleConfig(compiled(document).model.resources.test_pot.type), { batch: "my-batch" });
});

Deno.test("unique values keep their rules, and leave the examples of other things alone", () => {
  const cases: Record<string, [object, RegExp]> = {
    name: [{ example: "zone.example.org." }, /^zonetestr\d\w{6}\.example\.org\.$/],
    slug: [{ maxLength: 5 }, /^[a-p]{5}$/],
    key: [{ pattern: "^[A-Z][A-Z0-9]+$" }, /^TESTR\d\w{6}$/],
    title: [{ minLength: 30 }, /^testr\d\w{24}$/],
    serial: [{ pattern: "^sn-[0-9]{8}$" }, /^sn-\d{8}$/],
    email: [{ example: "ann@mail.test" }, /^testr\d\w{6}@example\.com$/],
  };
  const properties = Object.entries(cases).map(([name, [rules]]) => [`${name}!`, { ...string, ...rules }]);
  const document = crud(
    entity("Pot", { ...Object.fromEntries(properties), "region_name!": { ...string, example: "north" } }),
  );
  const [first, second] = ["r1", "r2"].map((unique) => valuesIn(scenario(document, "pot", { unique }).create));
  for (const [name, [, pattern]] of Object.entries(cases)) {
    assert.match(first[name], pattern);
    assert.notEqual(first[name], second[name]);
  }
  assert.equal(first.region_name, "north");
});

Deno.test("a body names parents by id, by name, in a list and in an object", () => {
  const parents = ["Kiln", "Glaze", "Shelf", "PotRole", "KilnRole"].map((name) => entity(name, { "name!": string }));
  const pot = entity("Pot", {
    "source_kiln_id!": string,
    "glaze_names!": array(string),
    "shelf!": object({ "id!": string }),
    "role_id!": string,
    "kiln!": { ...string, enum: ["gas"] },
    glaze_id: string,
  });
  const { create, update } = scenario(crud([...parents, pot]), "pot", { unique: "r1" });
  assert.deepEqual(valuesIn(create), {
    source_kiln_id: "test_kiln.test.id",
    glaze_names: "[test_glaze.test.name]",
    shelf: "{",
    id: "test_shelf.test.id",
    role_id: "test_pot_role.test.id",
    kiln: "gas",
  });
  assert.equal(update({ kiln: "gas" }), undefined);
});

Deno.test("an id in a parameter names a parent too, and a link to an object is not that object", () => {
  const document = crud([
    entity("Kiln"),
    entity("KilnUser", { "user_id!": string }),
    entity("Firing", { "user_id!": string }, { path: "/schedules/{kiln_id}/firings" }),
  ]);
  assert.deepEqual(scenario(document, "firing").types, ["test_firing", "test_kiln"]);
});

Deno.test("a reference is whole, a reserved name is seen through, and a made-up id is nobody's", () => {
  const pot = entity("Pot", {
    "provider!": string,
    "shelf!": object({ "id!": string, "name!": string }),
    "owner_id!": integer,
  });
  const document = crud([entity("Provider"), entity("Shelf", { name: string }), pot], { "x-specform-edition": 2 });
  assert.deepEqual(valuesIn(scenario(document, "pot", { unique: "r1" }).create), {
    provider_value: "test_provider.test.id",
    shelf: "{",
    id: "test_shelf.test.id",
    name: "test_shelf.test.name",
    owner_id: "2147483647",
  });
});

Deno.test("a parent that --set names, or that would close a cycle, is not created", () => {
  const document = crud([
    entity("Hen", { "egg_id!": string, "mother_hen_id!": string }),
    entity("Egg", { "hen_id!": string }),
    entity("Nest", { "twig_id!": string }),
    entity("Twig", { name: string }, { path: "/nests/{nestId}/twigs" }),
  ]);
  assert.deepEqual(scenario(document, "hen").types, ["test_hen", "test_egg"]);
  assert.deepEqual(scenario(document, "nest").types, ["test_nest"]);
  const given = scenario(document, "hen", { set: { egg_id: "e1" } });
  assert.deepEqual([given.types, valuesIn(given.create).egg_id], [["test_hen"], "e1"]);
});

Deno.test("a singleton or an adopted object is never a parent", () => {
  const written = (name: string) => {
    const body = content(object({ id: string, note: string }, { "x-speakeasy-entity": name }));
    const operation = (verb: string) => ({
      "x-speakeasy-entity-operation": `${name}#${verb}`,
      responses: { 200: body },
    });
    return { read: operation("read"), write: { ...operation("create"), requestBody: body }, end: operation("delete") };
  };
  const [studio, wheel] = ["Studio", "Wheel"].map(written);
  const document = openapi({
    "/studio": { get: studio.read, put: studio.write, delete: studio.end },
    "/wheels/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: string }],
      get: wheel.read,
      patch: wheel.write,
      delete: wheel.end,
    },
    ...crudPaths(entity("Pot", { "studio_id!": string, "wheel_id!": string }, { path: "/wheels/{wheel}/pots" })),
  });
  assert.equal(Object.keys(compiled(document).model.resources).length, 3);
  assert.deepEqual(scenario(document, "pot").types, ["test_pot"]);
});

Deno.test("a name is filled inside an envelope or metadata, unless it conflicts", () => {
  const named = object({ size: integer, name: string });
  const document = crud([
    entity("Pot", { "spec!": named }),
    entity("Lid", { "size!": integer, metadata: named }),
    entity("Jar", { "size!": integer, name: { ...string, "x-speakeasy-conflicts-with": ["size"] } }),
  ]);
  const names = ["pot", "lid", "jar"].map((type) => valuesIn(scenario(document, type).create).name);
  assert.deepEqual(names, ["my-name", "my-name", undefined]);
});

Deno.test("the name of a list gives its elements a format", () => {
  const document = crud(entity("Pot", { "cidr_blocks!": array(string), "ip_addresses!": array(string) }));
  assert.deepEqual(valuesIn(scenario(document, "pot").create), {
    cidr_blocks: '["198.19.1.0/24"]',
    ip_addresses: '["198.19.1.2"]',
  });
});
