import assert from "node:assert/strict";
import { acceptance, array, collection, crud, map, object, string } from "../harness/mod.ts";
import { savedState } from "./saved_state.ts";

const A = "test_thing.a";
const secret = { ...string, writeOnly: true, "x-speakeasy-param-sensitive": true };
const document = crud({ schema: object({ "name!": string, note: string, pin: secret, tags: array(string) }) });
const config = (more = "") => `resource "test_thing" "a" {\nname = "Big"\npin = "p"\ntags = ["b", "a"]\n${more}\n}`;
const attributes = { id: "1", name: "Big", note: "n", pin: "p", tags: ["b", "a"] };
const store = (item) => ({ ...item, name: "big", tags: item.tags.toSorted() });

/** Version 1 as releases have stored it. Never edit it: every later release must open it. */
const VERSION_1 = {
  specform: 1,
  notes: {
    in: { name: { echo: "dojyzl.4ewj8r", set: 1 }, note: { set: 1 }, pin: { set: 1 }, tags: { unordered: 1, set: 1 } },
  },
  secrets: { names: ["pin"], of: 1, version: 0 },
};

acceptance("private state: the stored form is that of its version", (api) => {
  collection(api, "/things", { store });
  return { document, steps: [{ config: config('note = "n"'), private: { [A]: VERSION_1 } }] };
});

acceptance("private state: version 1 opens with its meaning, and a newer one is refused", (api) => {
  collection(api, "/things", { store }).set("1", store(attributes));
  const newer = { specform: 1000, future: true };
  return {
    document,
    steps: [{
      stateFile: savedState({ [A]: { attributes, private: newer } }),
      config: config('note = "n"'),
      error: /failed: This resource was last written by a newer release/,
      requests: [],
      state: { [A]: attributes },
      private: { [A]: newer },
    }, {
      stateFile: savedState({ [A]: { attributes, private: VERSION_1 } }),
      actions: {},
    }, {
      stateFile: savedState({ [A]: { attributes, private: VERSION_1 } }),
      config: config(),
      actions: { [A]: "update" },
      state: { [A]: { note: null } },
    }],
  };
});

acceptance("private state: nothing in it depends on a secret", (api) => {
  // A server that respells what it is sent makes the provider keep digests.
  const respell = (item) => JSON.parse(JSON.stringify(item).replaceAll("canary", "CANARY"));
  collection(api, "/things", { store: respell });
  const sensitive = { "x-speakeasy-param-sensitive": true };
  const login = object({ user: string, pin: { ...string, ...sensitive } });
  const schema = object({
    pin: { ...string, ...sensitive },
    login,
    list: array(login),
    bag: array(login, { format: "set" }),
    named: map(login),
    codes: array(string, { format: "set", ...sensitive }),
    vault: object({ entry: string }, sensitive),
    sealed: array(object({ entry: string }), { format: "set", ...sensitive }),
  });
  const pair = (body) => ["a", "b"].map((name) => `resource "test_thing" "${name}" {\n${body(`"canary-${name}"`)}\n}`);
  // Two instances that differ only in their secrets would differ in any digest of one.
  const check = ({ state }) => {
    assert.ok(state.private[A].notes);
    assert.doesNotMatch(JSON.stringify(state.private), /canary/i);
    assert.deepEqual(state.private[A], state.private["test_thing.b"]);
  };
  const all = (pin) => {
    const login = `{ user = "u", pin = ${pin} }`;
    return `pin = ${pin}\nlogin = ${login}\nlist = [${login}]\nbag = [${login}]\nnamed = { k = ${login} }
      codes = [${pin}]\nvault = { entry = ${pin} }\nsealed = [{ entry = ${pin} }]`;
  };
  return {
    document: crud({ schema }),
    steps: [{ config: pair(all).join("\n"), check }, {
      config: pair(() => 'login = { user = "u" }').join("\n"),
      check,
    }],
  };
});
