/** Private state that the first release wrote is understood, and what is written now says nothing of a secret. */
import assert from "node:assert/strict";
import { acceptance, array, collection, crud, integer, map, type Node, object, string } from "../../harness/mod.ts";
import recorded from "./first_release_state.json" with { type: "json" };

const parent = (name: string, properties: Record<string, Node>): Node => ({
  [name]: object(properties, { discriminator: { propertyName: "kind" } }),
  [`${name}Child`]: { allOf: [{ $ref: `#/components/schemas/${name}` }, object({ lives: integer })] },
});

/** Attributes that the first release compiled otherwise: the schema, a value in HCL, and that value in JSON. */
const KINDS: Record<string, [Node, string, unknown]> = {
  credentials: [object({ user: string }), `{ user = "ann" }`, { user: "ann" }],
  api_key: [array(object({ user: string }), { format: "set" }), `[{ user = "ann" }]`, [{ user: "ann" }]],
  tls_secret: [{ ...string, "x-speakeasy-param-sensitive": false }, `"Main"`, "main"],
  mixed: [object({ a: string }, { patternProperties: { "^x": string } }), `{ a = "b" }`, { a: "b" }],
  labels: [{ type: "object", patternProperties: { "^x": string } }, `{}`, {}],
  pet: [{ $ref: "#/components/schemas/Pet" }, `{ kind = "PetChild" }`, { kind: "PetChild" }],
  env: [map(string), `{ token = "hunter2" }`, { token: "hunter2" }],
  vault: [map(string, { "x-speakeasy-param-sensitive": true }), `{ ledger = "hunter2" }`, { ledger: "hunter2" }],
};
const NAMES = Object.keys(KINDS);

const element = (name: string): Node => object({ host: string, note: string, [name]: KINDS[name][0] });
const supplied = (name: string): Node => ({ ...element(name), "x-speakeasy-param-computed": false });

const document = crud({
  schema: object(Object.fromEntries(NAMES.flatMap((name) => [
    [`${name}_set`, array(element(name), { format: "set" })],
    [`${name}_unset`, supplied(name)],
  ]))),
}, { components: { schemas: parent("Pet", { "kind!": string }) } });

function config(note: string): string {
  const rule = (name: string, host: string) => `{ host = "${host}", ${note} ${name} = ${KINDS[name][1]} }`;
  const sets = NAMES.map((name) => `${name}_set = [${rule(name, "A")}, ${rule(name, "B")}]`);
  return `resource "test_thing" "a" {\n${sets.join("\n")}\n}`;
}

/** The server lowers the case of some strings, and supplies the objects that it is not given. */
function store<Item>(item: Item): Item {
  const defaults = NAMES.map((name) => [`${name}_unset`, { host: "default", [name]: KINDS[name][2] }]);
  const lowered = JSON.parse(JSON.stringify(item).replace(/"(A|B|Main)"/g, (text) => text.toLowerCase()));
  return { ...lowered, ...Object.fromEntries(defaults) };
}

acceptance("the first release's notes give an empty plan, and a removal reaches the server", (api) => {
  const things = collection(api, "/things", { store });
  things.set("1", recorded.server);
  return {
    document,
    steps: [{ stateFile: recorded.state, config: config(`note = "old",`), actions: {}, writes: [] }, {
      config: config(""),
      check({ state }) {
        assert.doesNotMatch(JSON.stringify(things.get("1")), /"old"/);
        assert.doesNotMatch(JSON.stringify(state.private), /ledger/);
      },
    }],
  };
});

acceptance("private state is the same whatever the secrets in maps are", (api) => {
  const things = collection(api);
  const vault = map(string, { "x-speakeasy-param-sensitive": true });
  const thing = (name: string, entries: string) =>
    `resource "test_thing" "${name}" {\nvault = { ${entries} }\njobs = [{ env = { token = "${name}" } }]\n}\n`;
  return {
    document: crud({ schema: object({ vault, jobs: array(object({ env: map(string) }), { format: "set" }) }) }),
    steps: [{
      config: thing("one", `a = "1", b = "2"`) + thing("two", `c = "3", d = "4"`),
      check: ({ state }) => assert.deepEqual(state.private["test_thing.one"], state.private["test_thing.two"]),
    }, {
      config: thing("one", `b = "2"`) + thing("two", `b = "2"`),
      check: () => assert.deepEqual([...things.values()].map(({ vault }) => vault), [{ b: "2" }, { b: "2" }]),
    }],
  };
});
