import assert from "node:assert/strict";
import { sampleConfig } from "../../../../src/tools/sample/config.ts";
import { array, content, crud, crudPaths, integer, object, openapi, string } from "../../../harness/document.ts";
import { compiled } from "../../compile/support.ts";
import { scenario, valuesIn } from "./support.ts";

const entity = (name: string, properties = {}, extra = {}) => ({
  entity: name,
  path: `/${name.toLowerCase()}s`,
  schema: object(properties),
  ...extra,
});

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
  assert.deepEqual(valuesIn(update()!), {
    source_kiln_id: "test_kiln.next.id",
    glaze_names: "[test_glaze.next.name]",
    shelf: "{",
    id: "test_shelf.next.id",
    role_id: "test_pot_role.next.id",
    kiln: "gas",
  });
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
  assert.deepEqual(names.map((name) => name?.slice(0, 10)), ["testsample", "testsample", undefined]);
});

Deno.test("the name of a list gives its elements a format", () => {
  const document = crud(entity("Pot", { "cidr_blocks!": array(string), "ip_addresses!": array(string) }));
  const values = valuesIn(scenario(document, "pot").create);
  assert.match(values.cidr_blocks, /^\["198\.1[89]\.\d+\.0\/24"\]$/);
  assert.match(values.ip_addresses, /^\["198\.1[89]\.\d+\.\d+"\]$/);
});

Deno.test("all that can be made up is filled, and the rest has a reason", () => {
  const boolean = { type: "boolean" };
  const pot = entity("Pot", {
    "name!": string,
    glazed: boolean,
    labels: array(string),
    lid: object({ size: integer, maker_id: string }),
    kiln_id: string,
    parent_id: string,
    potter_id: string,
    deletion_protection: boolean,
    shape: { ...string, deprecated: true },
    width: { ...integer, "x-speakeasy-conflicts-with": ["radius"] },
    radius: integer,
  });
  const made = scenario(crud([entity("Kiln"), pot]), "pot", { unique: "r1" });
  const { name: _, labels, ...rest } = valuesIn(made.textOf(made.filled({ glazed: true })));
  const [first, second] = JSON.parse(labels);
  assert.ok(first > second);
  const parents = { kiln_id: "test_kiln.test.id", parent_id: "test_pot.parent.id" };
  assert.deepEqual(rest, { glazed: "false", lid: "{", size: "1", width: "1", ...parents });
  assert.deepEqual([...made.fills(null).gaps.keys()], ["potter_id", "deletion_protection", "shape", "radius"]);
  assert.deepEqual([made.types, made.allTypes], [["test_pot"], ["test_pot", "test_kiln"]]);
});

Deno.test("a change leaves what replaces alone, and a removal what is needed", () => {
  const fixed = { ...string, "x-speakeasy-param-force-new": true };
  const schema = { "name!": string, clay: fixed, note: string, "lid!": object({ "kind!": fixed, size: integer }) };
  const made = scenario(crud(entity("Pot", schema)), "pot", { unique: "r1" });
  const present = { terms: made.filled(), values: null, defaults: null };
  const { kind } = present.terms.lid as { kind: string };
  const changes = made.changes(present).edits;
  assert.deepEqual(changes.map(({ name }) => name), ["name", "note", "lid"]);
  assert.deepEqual(changes[2].terms, { lid: { kind, size: 2 } });
  assert.deepEqual(made.removals(present).edits.map(({ terms }) => terms), [{ note: null }, {
    lid: { kind, size: null },
  }]);
});

Deno.test("two instances differ in their names, else in a parent, else there is one", () => {
  const document = crud([entity("Kiln", { "name!": string }), entity("Firing", { "kiln_id!": string })]);
  const firing = scenario(document, "firing", { unique: "r1" });
  const kilns = (["test", "other"] as const).map((label) => valuesIn(firing.textOf(firing.plain(label))).kiln_id);
  assert.deepEqual([kilns, firing.whyAlone], [["test_kiln.test.id", "test_kiln.apart.id"], undefined]);
  assert.match(scenario(document, "firing", { set: { kiln_id: "k" } }).whyAlone!, /tells two objects apart/);
  assert.match(scenario(document, "kiln", { set: { name: "k" } }).whyAlone!, /Only one value is given for name/);
});

Deno.test("two instances never have the same chosen key", () => {
  const schema = object({ "kind!": { ...string, enum: ["only"] }, "note!": string });
  const response = { ...schema, "x-speakeasy-entity": "Slot" };
  const document = crud({ entity: "Slot", path: "/slots", schema, response, parameter: { name: "kind" } });
  assert.match(scenario(document, "slot").whyAlone!, /tells two objects apart/);
});

Deno.test("an open enum gets one of its listed values", () => {
  const open = { ...string, enum: ["gas", "wood"], "x-speakeasy-unknown-values": "allow" };
  const made = scenario(crud(entity("Kiln", { "fuel!": open })), "kiln", { unique: "r1" });
  assert.deepEqual([made.create, made.update()!].map((config) => valuesIn(config).fuel), ["gas", "wood"]);
});
