import assert from "node:assert/strict";
import { acceptance, array, collection, crud, object, string } from "../../harness/mod.ts";

const A = "test_thing.a";
const FOREIGN = { id: "other", rules: [{ note: "theirs" }] };
const rulesOf = (things) => things.get("1").rules;

acceptance("drift lands on the element that changed, although its neighbour shows nothing", (api) => {
  const things = collection(api, "/things", {
    store: (item) => ({ ...item, rules: item.rules.toReversed() }),
    respond: (item) => ({ ...item, rules: item.rules.map(({ note }) => ({ note })) }),
  });
  things.set("other", structuredClone(FOREIGN));
  return {
    document: crud({
      schema: object({ rules: array(object({ pin: { ...string, format: "password" }, note: string })) }),
    }),
    steps: [{ config: `resource "test_thing" "a" {\nrules = [{ pin = "B" }, { note = "" }]\n}` }, {
      before: () => rulesOf(things)[0].note = "drift",
      actions: { [A]: "update" },
      check() {
        assert.deepEqual(rulesOf(things), [{ note: "" }, { pin: "B" }]);
        assert.deepEqual(things.get("other"), FOREIGN);
      },
    }],
  };
});

acceptance("a value that the server fills in is not taken for that of a neighbour's empty one", (api) => {
  const things = collection(api, "/things", {
    store: (item) => ({ ...item, rules: item.rules.map(({ note = "auto" }) => ({ note })).toReversed() }),
    respond: (item) => ({ ...item, rules: item.rules.map(({ note }) => note ? { note } : {}) }),
  });
  things.set("other", structuredClone(FOREIGN));
  return {
    document: crud({ schema: object({ rules: array(object({ note: string })) }) }),
    steps: [{
      config: `resource "test_thing" "a" {\nrules = [{ note = "" }, {}]\n}`,
      warning: false,
      state: { [A]: { rules: [{ note: "" }, { note: "auto" }] } },
      check: () => assert.deepEqual(rulesOf(things), [{ note: "auto" }, { note: "" }]),
    }],
  };
});

acceptance("an element does not take the secret of one whose id differs in case", (api) => {
  const things = collection(api, "/things", {
    store: (item) => ({ ...item, rules: item.rules.map((rule) => ({ ...rule, id: "Ab3x" })) }),
    respond: (item) => ({ ...item, rules: item.rules.map(({ id, host }) => ({ id, host })) }),
  });
  things.set("other", structuredClone(FOREIGN));
  const rule = object({ id: { ...string, readOnly: true }, host: string, password: string });
  return {
    document: crud({ schema: object({ rules: array(rule) }) }),
    steps: [{ config: `resource "test_thing" "a" {\nrules = [{ host = "ours", password = "pw" }]\n}` }, {
      before: () => things.get("1")!.rules = [{ id: "aB3x", host: "theirs" }],
      command: "refresh",
      state: { [A]: { rules: [{ id: "aB3x", host: "theirs", password: null }] } },
      diff: { [A]: "update" },
    }, { check: () => assert.deepEqual(rulesOf(things), [{ id: "Ab3x", host: "ours", password: "pw" }]) }],
  };
});
