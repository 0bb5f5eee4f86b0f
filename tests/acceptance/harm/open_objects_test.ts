import assert from "node:assert/strict";
import { acceptance, array, collection, crud, integer, object, string } from "../../harness/mod.ts";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const patterned = (schema) => ({ type: "object", patternProperties: { "^[a-z]+$": schema } });
const FOREIGN = { id: "foreign", name: "theirs", labels: { env: "theirs" } };

function things(api) {
  const items = collection(api, "/things");
  items.set("foreign", structuredClone(FOREIGN));
  const holds = (expected) => () => {
    assert.deepEqual(items.get("foreign"), FOREIGN);
    const { id: _, ...ours } = [...items.values()].find(({ id }) => id !== "foreign");
    assert.deepEqual(ours, expected);
  };
  return { items, holds };
}

const PETS = {
  Pet: {
    ...object({ "petType!": string, name: string }),
    discriminator: { propertyName: "petType", mapping: { dog: "#/components/schemas/Dog" } },
  },
  Dog: {
    allOf: [
      ref("Pet"),
      object({ "bark!": string, size: integer, tricks: { ...integer, default: 2 }, friend: ref("Pet") }),
    ],
  },
  Cat: { allOf: [ref("Pet"), object({ "lives!": integer, size: { ...integer, maximum: 3 } })] },
};

acceptance("maps under patternProperties and unevaluatedProperties reach the server", (api) => {
  const { items, holds } = things(api);
  const schema = (labels) =>
    object({
      "name!": string,
      labels,
      limits: { type: "object", unevaluatedProperties: ref("Limit") },
      rules: array(object({ tags: { allOf: [ref("Tags")], description: "Tags" } })),
      mixed: { type: "object", patternProperties: { "^n": integer, "^s": string }, additionalProperties: false },
      meta: { ...object({ owner: string }), patternProperties: { "^x-": string } },
    });
  const components = { schemas: { Limit: object({ by: patterned(integer) }), Tags: patterned(string) } };
  const config = (labels) => `
    resource "test_thing" "a" {
      name   = "a"
      labels = ${labels}
      limits = { cpu = { by = { day = 2 } } }
      rules  = [{ tags = { team = "x" } }]
      mixed  = { n = 1, s = "text" }
      meta   = { owner = "me", additional_properties = { "x-a" = "b" } }
    }`;
  const rest = {
    name: "a",
    limits: { cpu: { by: { day: 2 } } },
    rules: [{ tags: { team: "x" } }],
    mixed: { n: 1, s: "text" },
    meta: { "owner": "me", "x-a": "b" },
  };
  return {
    document: crud({ schema: schema({ type: "object" }) }, { components }),
    steps: [{
      name: "state in which the attribute is an object without attributes",
      config: `resource "test_thing" "a" {\n name = "a"\n labels = {}\n}`,
    }, {
      document: crud({ schema: schema(patterned(string)) }, { components }),
      config: config(`{ env = "prod" }`),
      warning: false,
      check: holds({ ...rest, labels: { env: "prod" } }),
    }, {
      before: () => items.get("1").labels.env = "changed",
      actions: { "test_thing.a": "update" },
      check: holds({ ...rest, labels: { env: "prod" } }),
    }, {
      name: "a property that matches no pattern is not ours",
      before: () => items.get("1").meta.links = { self: "/things/1" },
      warning: false,
      actions: {},
    }],
  };
});

acceptance("a parent keeps its fields and gains its children's, and edition 2 has maps and variants", (api) => {
  const { items, holds } = things(api);
  const schema = object({ "name!": string, labels: { type: "object" }, pet: ref("Pet"), pets: array(ref("Pet")) });
  const document = (root) => crud({ schema }, { components: { schemas: PETS }, ...root });
  const pets = { pet: { petType: "dog", name: "Rex", bark: "loud", size: 9 }, pets: [{ petType: "Cat", lives: 9 }] };
  const second = (labels, bark) => `
    resource "test_thing" "a" {
      name   = "a"
      labels = ${labels}
      pet    = { dog = { name = "Rex", bark = "${bark}", size = 9 } }
      pets   = [{ cat = { lives = 9 } }]
    }`;
  const labels = `{ env = "prod", replicas = 3, text = jsonencode("3"), deep = jsonencode({ a = [1] }) }`;
  const changed = {
    ...pets,
    name: "a",
    labels: { env: "prod", replicas: 3, text: "3", deep: { a: [1] } },
    pet: { ...pets.pet, bark: "soft", tricks: 2 },
  };
  return {
    document: document({}),
    steps: [{
      config: `
        resource "test_thing" "a" {
          name   = "a"
          labels = {}
          pet    = { pet_type = "dog", name = "Rex", bark = "loud", size = 9 }
          pets   = [{ pet_type = "Cat", lives = 9 }]
        }`,
      warning: false,
      check: holds({ name: "a", labels: {}, ...pets }),
    }, {
      name: "state of edition 1 opens",
      document: document({ "x-specform-edition": 2 }),
      config: second("{}", "loud"),
      writes: [],
    }, {
      config: second(labels, "soft"),
      warning: false,
      check: holds(changed),
    }, {
      before: () => items.get("1").labels.env = "changed",
      actions: { "test_thing.a": "update" },
      check: holds(changed),
    }, {
      import: { address: "test_thing.a", id: "1" },
    }],
  };
});

acceptance("an entity that is a discriminated parent sends its child's fields in either edition", (api) => {
  const { holds } = things(api);
  const Pet = { ...PETS.Pet, properties: { ...PETS.Pet.properties, id: { ...string, readOnly: true } } };
  const document = (root) =>
    crud({ schema: ref("Pet"), response: ref("Pet") }, { components: { schemas: { ...PETS, Pet } }, ...root });
  return {
    document: document({}),
    steps: [{
      config: `resource "test_thing" "a" {\n pet_type = "Cat"\n lives = 9\n}`,
      check: holds({ petType: "Cat", lives: 9 }),
    }, {
      document: document({ "x-specform-edition": 2 }),
      config: `resource "test_thing" "a" { cat = { lives = 8 } }`,
      actions: { "test_thing.a": "update" },
      check: holds({ petType: "Cat", lives: 8 }),
    }],
  };
});
