/** A create that writes to an address of the user's choosing, where an object may be already. */
import assert from "node:assert/strict";
import { acceptance, array, content, integer, object, openapi, string } from "../../harness/mod.ts";

const step = (value, rest) => ({ "x-speakeasy-entity-operation": value, ...rest });
const inPath = (name) => ({ name, in: "path", required: true, schema: string });
const body = content(object({ value: string, note: string, password: { ...string, format: "password" } }));
const done = { 204: { description: "Done." } };

/** PUT, GET and DELETE on `/KIND/{name}`. */
const upsertPaths = (kind, create = {}) => ({
  [`/${kind}/{name}`]: {
    parameters: [inPath("name")],
    put: step(`${kind}#create,update`, { requestBody: body, responses: { 200: body }, ...create }),
    get: step(`${kind}#read`, { responses: { 200: body } }),
    delete: step(`${kind}#delete`, { responses: done }),
  },
});

/** Serves them. The object `theirs` is there from the start, and `absent` answers for one that is not. */
function upserts(api, kind, absent = { status: 404 }) {
  const held = new Map([["theirs", { value: "old", note: "kept" }]]);
  api.on(`PUT /${kind}/{name}`, ({ params, json }) => (held.set(params.name, json), { json }));
  api.on(`GET /${kind}/{name}`, ({ params }) => held.has(params.name) ? { json: held.get(params.name) } : absent);
  api.on(`DELETE /${kind}/{name}`, ({ params }) => (held.delete(params.name), { status: 204 }));
  return held;
}

const block = (kind, name, rest = "") =>
  `resource "test_${kind}" "${name}" {\nname = "${name}"\nvalue = "new"\n${rest}\n}\n`;
const OLD = { value: "old", note: "kept" };

acceptance("the create of a singleton keeps the settings that are not configured", (api) => {
  const start = () => ({
    mode: "open",
    fields: ["name", "mail"],
    limits: { daily: 1, monthly: 30 },
    rules: [{ name: "a", ttl: 5 }, { name: "b", ttl: 6 }],
  });
  const held = { ours: start(), theirs: start(), patched: start() };
  api.on("GET /realms/{realm}/form", ({ params }) => ({ json: held[params.realm] }));
  api.on("PUT /realms/{realm}/form", ({ params, json }) => (held[params.realm] = json, { status: 204 }));
  api.on("GET /settings", () => ({ json: held.patched }));
  api.on("PATCH /settings", ({ json }) => ({ json: Object.assign(held.patched, json) }));
  const form = content(object({
    mode: string,
    fields: array(string),
    limits: object({ daily: integer, monthly: integer }),
    rules: array(object({ "name!": string, ttl: integer })),
  }));
  const get = { responses: { 200: form } };
  return {
    document: openapi({
      "/realms/{realm}/form": { parameters: [inPath("realm")], get, put: { requestBody: form, responses: done } },
      "/settings": { get, patch: { requestBody: form, ...get } },
    }),
    steps: [{
      config: `resource "test_realm_form" "a" {
        realm  = "ours"
        mode   = "invite"
        limits = { daily = 2 }
        rules  = [{ name = "c" }, { name = "a" }]
      }
      resource "test_settings" "a" { limits = { daily = 2 } }`,
      warning: false,
      check() {
        const limits = { daily: 2, monthly: 30 };
        const rules = [{ name: "c" }, { name: "a", ttl: 5 }];
        assert.deepEqual(held, {
          ours: { ...start(), mode: "invite", limits, rules },
          theirs: start(),
          patched: { ...start(), limits },
        });
      },
    }],
    destroy: false,
  };
});

acceptance("edition 1 takes over an existing object with a warning, and a replacement does not delete it", (api) => {
  const [flags, hidden] = [upserts(api, "flag"), upserts(api, "hidden", { status: 403 })];
  flags.get("theirs").password = "****";
  const config = block("flag", "theirs", "lifecycle { create_before_destroy = true }") + block("hidden", "fresh");
  return {
    document: openapi({ ...upsertPaths("flag"), ...upsertPaths("hidden") }),
    steps: [{
      config,
      warning: [
        /exists already[^]*to = test_flag\.<name>\s+id = "theirs"/,
        /Could not tell[^]*missing-codes: \[403\]/,
        /may be lost[^]*password/,
      ],
      check() {
        assert.deepEqual([...flags], [["theirs", { value: "new", note: "kept" }]]);
        assert.deepEqual([...hidden], [["theirs", OLD], ["fresh", { value: "new" }]]);
      },
    }, {
      command: ["apply", "-json", "-auto-approve", "-replace=test_flag.theirs"],
      diff: {},
      check: () => assert.deepEqual([...flags], [["theirs", { value: "new", note: "kept" }]]),
    }],
    destroy: { check: () => assert.deepEqual([flags.size, hidden.size], [0, 1]) },
  };
});

acceptance("edition 2 refuses an existing object, and one that it cannot read, unless told to adopt", (api) => {
  const absent = {
    flag: undefined,
    blank: { json: {} },
    hidden: { status: 403 },
    down: { status: 500 },
    taken: undefined,
  };
  const held = Object.fromEntries(Object.entries(absent).map(([kind, reply]) => [kind, upserts(api, kind, reply)]));
  const members = new Set(["theirs"]);
  api.on("PUT /members/{name}", ({ params }) => (members.add(params.name), { status: 204 }));
  api.on("GET /members/{name}", ({ params }) => members.has(params.name) ? { json: { role: "x" } } : { status: 404 });
  const working = block("flag", "fresh") + block("blank", "fresh") + block("taken", "theirs");
  return {
    document: openapi({
      ...Object.assign({}, ...Object.keys(absent).map((kind) => upsertPaths(kind))),
      ...upsertPaths("taken", { "x-specform-if-exists": "adopt" }),
      "/members/{name}": {
        parameters: [inPath("name")],
        put: step("member#create", { responses: done }),
        get: step("member#read", { responses: { 200: content(object({ role: string })) } }),
        delete: step("member#delete", { responses: done }),
      },
    }, { "x-specform-edition": 2 }),
    steps: [{
      config: working + block("flag", "theirs") + block("hidden", "fresh") + block("down", "fresh") +
        `resource "test_member" "a" { name = "theirs" }`,
      error: [
        /exists already[^]*test_flag\.<name>\s+id = "theirs"/,
        /test_member\.<name>/,
        /tell[^]*403/,
        /tell[^]*500/,
      ],
      warning: false,
      state: { "test_flag.theirs": null, "test_member.a": null },
      check() {
        assert.deepEqual([...held.flag], [["theirs", OLD], ["fresh", { value: "new" }]]);
        assert.deepEqual([held.blank.size, held.hidden.size, held.down.size], [2, 1, 1]);
        assert.deepEqual(held.taken.get("theirs"), { value: "new", note: "kept" });
      },
    }, { config: working, writes: [] }],
    destroy: { check: () => assert.deepEqual([...held.flag], [["theirs", OLD]]) },
  };
});

acceptance("of the undeclared properties of settings, only those that the create has cost are warned of", (api) => {
  let [held, writes] = [{ mode: "open", theme: "dark" }, 0];
  const show = () => ({ json: { ...held, revision: writes + 1 } });
  api.on("GET /form", show);
  api.on("PUT /form", ({ json }) => ([held, writes] = [json, writes + 1], show()));
  const form = content(object({ mode: string }));
  return {
    document: openapi({
      "/form": { get: { responses: { 200: form } }, put: { requestBody: form, responses: { 200: form } } },
    }),
    steps: [{
      config: `resource "test_form" "a" { mode = "invite" }`,
      warning: /had a value for theme, which/,
      check: () => assert.deepEqual(held, { mode: "invite" }),
    }],
  };
});
