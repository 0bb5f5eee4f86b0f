/** Validators, modifiers, defaults, equality and upgraders, written in TypeScript. */
import assert from "node:assert/strict";
import { acceptance, array, collection, crud, integer, object, string } from "../../harness/mod.ts";
import { savedState } from "../saved_state.ts";

const A = "test_thing.a";
const thing = (body) => `resource "test_thing" "a" {\n${body}\n}`;
const code = (members: string) => ({
  "specform.ts": `import { defineProvider } from "specform";\nexport default defineProvider({ ${members} });`,
});

acceptance("validators see the whole configuration, at any depth, and one that throws is named", (api) => {
  collection(api);
  const port = { ...integer, "x-speakeasy-plan-validators": ["BelowLimit", "Even", "NotWritten"] };
  const word = { ...string, format: "password", "x-speakeasy-plan-validators": "Broken" };
  return {
    document: crud({ schema: object({ limit: integer, rules: array(object({ port })), word }) }),
    files: code(`validators: {
      BelowLimit: ({ value, config }) => value > config.limit ? "it is above limit" : undefined,
      Even: ({ value }) => value % 2 ? ["it is odd"] : [],
      Broken: ({ value }) => { throw new Error("cannot judge " + value); },
    }`),
    steps: [{
      config: thing(`limit = 10\nrules = [{ port = 2 }, { port = 11 }]`),
      error: [/rules\[1\].port is not valid: it is above limit/, /rules\[1\].port is not valid: it is odd/],
      requests: [],
    }, {
      config: thing(`word = "CANARY"`),
      error: /validator "Broken" failed: cannot judge \(sensitive\)/,
    }, {
      config: thing(`limit = 10\nrules = [{ port = 2 }]`),
      warning: /NotWritten/,
    }],
  };
});

acceptance("modifiers adjust the plan and decide on replacement", (api) => {
  collection(api);
  const modified = (schema, names) => ({ ...schema, "x-speakeasy-plan-modifiers": names });
  return {
    document: crud({
      schema: object({
        size: modified(integer, "NoShrinking"),
        name: modified(string, ["IgnoreSuffix"]),
        url: modified({ ...string, readOnly: true }, "KeepPrior"),
        note: modified(string, "Faulty"),
      }),
    }),
    files: code(`modifiers: {
      NoShrinking: ({ planned, prior }) => ({ replace: prior !== null && planned < prior }),
      IgnoreSuffix: ({ configured, prior }) => configured === prior + "-x" ? { value: prior } : undefined,
      KeepPrior: ({ prior, state }) => state ? { value: prior } : undefined,
      Faulty: ({ configured }) => {
        if (configured === "throw") throw new Error("no");
        return configured === "other" ? { value: "neither" } : undefined;
      },
    }`),
    steps: [
      { config: thing(`size = 2\nname = "a"`) },
      { config: thing(`size = 3\nname = "a"`), actions: { [A]: "update" }, planned: { [A]: { url: null } } },
      { config: thing(`size = 3\nname = "a-x"`), actions: {} },
      { config: thing(`size = 3\nname = "a"\nnote = "throw"`), error: /modifier "Faulty" failed: no/, writes: [] },
      {
        config: thing(`size = 3\nname = "a"\nnote = "other"`),
        error: /modifier "Faulty" failed: Terraform lets note be planned only/,
        state: { [A]: { id: "1", size: 3 } },
      },
      { config: thing(`size = 1\nname = "a"`), actions: { [A]: "replace" } },
    ],
  };
});

acceptance("a custom default is planned and sent, and a custom type decides what is equal", (api) => {
  const things = collection(api, "/things", { store: (item) => ({ ...item, ttl: `${parseInt(item.ttl) * 60}s` }) });
  const label = { ...string, "x-speakeasy-terraform-custom-default": { schemaDefinition: "defaults.FromName()" } };
  const ttl = { ...string, "x-speakeasy-terraform-custom-type": { schemaType: "types.Span{}", valueType: "types.V" } };
  return {
    document: crud({ schema: object({ "name!": string, label, ttl }) }),
    files: code(`defaults: { FromName: ({ config }) => config.name + "!" },
      types: { Span: {
        equal(a, b) {
          const seconds = (text) => { if (text === "boom") throw new Error("unreadable"); return parseInt(text) * (text.endsWith("m") ? 60 : 1); };
          return seconds(a) === seconds(b);
        },
        validate: (value) => /^\\d+[ms]$/.test(value) ? undefined : "it is no span",
      } }`),
    steps: [
      { config: thing(`name = "a"\nttl = "soon"`), error: /ttl is not valid: it is no span/ },
      {
        config: thing(`name = "a"\nttl = "2m"`),
        planned: { [A]: { label: "a!" } },
        writes: [["POST /things", { name: "a", label: "a!", ttl: "2m" }]],
        state: { [A]: { ttl: "2m" } },
        warning: false,
      },
      { config: thing(`name = "a"\nttl = "120s"`), actions: {} },
      {
        config: thing(`name = "a"\nttl = "2m"`),
        before: () => things.get("1")!.ttl = "60s",
        actions: { [A]: "update" },
      },
      {
        before: () => things.get("1")!.ttl = "boom",
        warning: /type "Span" failed: unreadable/,
        state: { [A]: { ttl: "2m" } },
      },
    ],
  };
});

acceptance("upgraders run in a chain from the saved version, and one that throws keeps state", (api) => {
  collection(api).set("1", { id: "1", seconds: 120 });
  const stateFile = (version, attributes) => savedState({ [A]: { version, attributes: { id: "1", ...attributes } } });
  const pin = { ...string, format: "password", writeOnly: true };
  const config = thing(`seconds = 120\npin = "p"`);
  return {
    document: crud({ schema: object({ seconds: integer, pin }, { "x-speakeasy-entity-version": 2 }) }),
    files: code(`upgraders: { test_thing: {
      1: ({ code, ...state }) => { if (code === "bad") throw new Error("unreadable"); return { ...state, word: code }; },
      2: async ({ word, minutes, ...state }) => ({ ...state, pin: word, seconds: minutes * 60 }),
    } }`),
    steps: [
      {
        stateFile: stateFile(0, { minutes: 2, code: "bad" }),
        config,
        error: /upgrader of test_thing to version 1 failed: unreadable/,
        check: ({ state }) => assert.equal(state.resources[A].code, "bad"),
      },
      { stateFile: stateFile(0, { minutes: 2, code: "p" }), actions: {}, state: { [A]: { pin: "p", seconds: 120 } } },
      { stateFile: stateFile(1, { minutes: 2, word: "p" }), actions: {}, state: { [A]: { pin: "p" } } },
    ],
  };
});
