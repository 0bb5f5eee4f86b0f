import assert from "node:assert/strict";
import { acceptance, array, collection, crud, integer, map, object, string } from "../../harness/mod.ts";

const A = "test_thing.a";
const thing = (body) => `resource "test_thing" "a" {\n${body}\n}`;
const secret = { ...string, writeOnly: true, "x-speakeasy-param-sensitive": true };
const other = object({ "other!": string }, { title: "other" });

/** The same properties at the root, and in an object, a list, a map and a variant. */
function everywhere(properties) {
  const inner = object(properties);
  const choice = { oneOf: [object(properties, { title: "main" }), other] };
  return object({ ...properties, inner, items: array(inner), named: map(inner), choice });
}
const spread = (value, choice = value) => ({ ...value, inner: value, items: [value], named: { k: value }, choice });
const configOf = (value) =>
  thing(Object.entries(spread(value, { main: value })).map(([k, v]) => `${k} = ${JSON.stringify(v)}`).join("\n"));
const PLACES = ["", "inner.", "items.0.", "named.k.", "choice.main."];
const atEachPlace = (values) =>
  Object.fromEntries(PLACES.flatMap((place) => Object.entries(values).map(([k, v]) => [place + k, v])));

acceptance("upgrade: attributes are dropped, added and converted at every depth", (api) => {
  const things = collection(api);
  const box = object({ size: integer });
  const kept = { tags: ["a", "b"], password: "hunter2" };
  const next = { box: { size: 1 }, port: "80", level: 3, tags: kept.tags };
  return {
    document: crud({
      schema: everywhere({
        old: string,
        box: array(box),
        tags: array(string),
        port: integer,
        level: string,
        password: secret,
      }),
    }),
    steps: [{ config: configOf({ ...kept, old: "x", box: [{ size: 1 }], port: 80, level: "high" }) }, {
      name: "before any refresh",
      before: () => things.set("1", { id: "1", ...spread({ ...next, added: "new" }) }),
      document: crud({
        schema: {
          ...everywhere({
            added: string,
            box,
            tags: array(string, { format: "set" }),
            port: string,
            level: integer,
            password: secret,
          }),
          "x-speakeasy-entity-version": 3,
        },
      }),
      config: configOf({ ...next, ...kept, level: null }),
      command: ["apply", "-json", "-auto-approve", "-refresh=false"],
      diff: { [A]: "update" }, // The refresh finds the level that this configuration leaves out.
      warning: /saved value of level, .* does not fit/,
      requests: [],
      state: { [A]: { id: "1", ...atEachPlace({ ...next, ...kept, level: null, added: null, old: undefined }) } },
    }, {
      name: "a refresh fills in the rest",
      config: configOf({ ...next, ...kept }),
      actions: {},
      writes: [],
      state: { [A]: atEachPlace({ level: 3, added: "new", password: "hunter2" }) },
      check: ({ workspace }) => assert.match(workspace.read("terraform.tfstate"), /"schema_version": ?3/),
    }],
  };
});

acceptance("upgrade: an object becomes a union and an object again, and keeps its secret", (api) => {
  collection(api, "/things", { respond: (item) => ({ ...item, auth: { user: "u" } }) });
  const basic = object({ "user!": string, password: secret }, { title: "basic" });
  const revision = (auth, version) => crud({ schema: object({ auth }, { "x-speakeasy-entity-version": version }) });
  const auth = '{ user = "u", password = "p" }';
  return {
    document: revision(basic, 0),
    steps: [{ config: thing(`auth = ${auth}`) }, {
      name: "under the same version, Terraform withholds the old attributes",
      document: revision({ oneOf: [other, basic] }, 0),
      config: thing(`auth = { basic = ${auth} }`),
      error: /secret in auth\.password .*raising the entity's version/s,
      state: { [A]: { "auth.password": "p" } },
    }, {
      document: revision({ oneOf: [other, basic] }, 1),
      actions: {},
      check: ({ run }) =>
        assert.deepEqual(run.warnings.filter((text) => !/upgrader .* no implementation/.test(text)), []),
      state: { [A]: { "auth.basic.password": "p" } },
    }, {
      document: revision(basic, 2),
      config: thing(`auth = ${auth}`),
      actions: {},
      state: { [A]: { "auth.password": "p" } },
    }],
  };
});

acceptance("upgrade: losing an identifier or a secret, or newer state, is refused and state is kept", (api) => {
  collection(api);
  const revision = (properties, options = {}, version = 2) =>
    crud({ schema: { ...everywhere(properties), "x-speakeasy-entity-version": version }, ...options });
  const first = { name: string, password: secret };
  const refused = (document, error) => ({
    document,
    config: thing('name = "a"'),
    error,
    requests: [],
    state: { [A]: { id: "1", ...atEachPlace({ password: "hunter2" }) } },
    check: ({ run }) => assert.doesNotMatch(run.stdout + run.stderr, /hunter2/),
  });
  const renamed = { "x-speakeasy-name-override": "uid" };
  return {
    document: revision(first),
    steps: [
      { config: configOf({ name: "a", password: "hunter2" }) },
      refused(revision(first, { id: { ...string, ...renamed }, parameter: renamed }), /uid identifies the object/),
      refused(
        revision({ name: string, passphrase: secret }),
        [/[ ,]password/, /inner\.password/, /items\.password/, /named\.password/, /choice\.main\.password/],
      ),
      refused(revision({ name: string, passphrase: secret }, {}, 3), [
        /renamed to .*passphrase/,
        ...[/[ ,]password/, /inner\.password/, /items\[0\]\.password/, /named\["k"\]\.password/, /main\.password/],
      ]),
      refused(revision({ name: string, password: { ...secret, ...integer } }), /secret in .*password.* does not fit/),
      refused(revision(first, {}, 1), /newer provider version/),
      { document: revision(first), config: configOf({ name: "a", password: "hunter2" }), actions: {} },
      {
        name: "a secret that is only removed is dropped",
        document: revision({ name: string }),
        config: configOf({ name: "a" }),
        actions: {},
      },
    ],
  };
});
