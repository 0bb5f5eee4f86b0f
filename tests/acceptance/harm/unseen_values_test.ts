/** What responses hide, or the document does not know, is neither erased nor kept without a word. */
import assert from "node:assert/strict";
import { acceptance, array, collection, crud, map, object, string } from "../../harness/mod.ts";

const MASK = "**********";
const password = { ...string, format: "password" };
const resource = (name: string, body: string) => `resource "test_${name}" "a" {\n${body}\n}\n`;
const imported = (name: string) => `import {\nto = test_${name}.a\nid = "1"\n}\n`;
const entity = (name: string, method: "put" | "patch", properties) => {
  return { entity: name, path: `/${name}`, method, schema: object({ name: string, ...properties }) };
};
const masked = (item) => JSON.parse(JSON.stringify(item).replaceAll("CANARY", MASK));

acceptance("an update that leaves out a masked secret warns before and after it erases that", (api) => {
  const held = {
    env: { host: "h", clientSecret: "CANARY" },
    login: { host: "h", password: "CANARY" },
    hooks: [{ host: "h", password: "CANARY" }],
  };
  const erases = collection(api, "/erases", { respond: masked });
  erases.set("1", { id: "1", name: "a", ...held });
  const keeps = collection(api, "/keeps", { respond: masked, store: (item, _, prior) => ({ ...prior, ...item }) });
  keeps.set("1", { id: "1", name: "a", pin: "CANARY" });
  const login = object({ host: string, password });
  const named = (name: string) => resource("erases", `name = "${name}"`) + resource("keeps", `name = "${name}"`);
  const places = [String.raw`env\["clientSecret"\]`, "login.password", String.raw`hooks\[0\].password`];
  return {
    document: crud([
      entity("erases", "put", { env: map(string), login, hooks: array(login) }),
      entity("keeps", "put", { pin: password }),
    ]),
    steps: [{
      config: named("b") + imported("erases") + imported("keeps"),
      warning: [
        ...places.flatMap((place) => [`may erase a secret.*${place}`, `erased a secret.*${place}`]),
        "may erase a secret.* pin ",
      ].map((text) => new RegExp(text)),
      check({ run }) {
        assert(!JSON.stringify(erases.get("1")).includes(MASK));
        assert(!run.warnings.some((text) => /erased a secret.* pin,/.test(text)));
      },
    }, { config: named("c"), warning: false, check: () => assert.equal(keeps.get("1").pin, "CANARY") }],
  };
});

acceptance("a removed value that responses never showed is cleared, with a warning where that may fail", (api) => {
  const keepsOmitted = (item, _, prior) => ({ ...prior, ...item });
  const users = collection(api, "/user", {
    store: keepsOmitted,
    respond: ({ groups: _, credentials: __, ...item }) => item,
  });
  const queues = collection(api, "/queue", { respond: (item) => ({ ...item, limit: null }) });
  collection(api, "/login", { respond: (item) => ({ ...item, password: `$2b$10$${item.password.length}abcdefgh` }) });
  return {
    document: crud([
      entity("user", "put", { groups: array(string), credentials: array(string) }),
      entity("queue", "patch", { limit: { type: ["integer", "null"] } }),
      entity("login", "patch", { password }),
    ]),
    steps: [{
      config: resource("user", `name = "a"\ngroups = ["admins"]\ncredentials = ["CANARY"]`) +
        resource("queue", `name = "a"\nlimit = 2`) + resource("login", `name = "a"\npassword = "CANARY"`),
      diff: { "test_queue.a": "update" },
    }, {
      config: ["user", "queue", "login"].map((name) => resource(name, `name = "b"`)).join(""),
      warning: [/groups was removed.*empty list/, /credentials was removed.*empty list/, /password was removed.*""/],
      check() {
        assert.deepEqual([users.get("1").groups, users.get("1").credentials], [[], []]);
        assert.equal(queues.get("1").limit ?? null, null);
      },
    }],
  };
});

acceptance("a removal leaves nothing behind in silence: no coerced null, blank member or merged key", (api) => {
  const coerced = (data, text: string) => Object.fromEntries(Object.entries(data).map(([k, v]) => [k, v ?? text]));
  const things = collection(api, "/thing", {
    store: (item, _, prior) => ({
      ...item,
      none: coerced(item.none, "None"),
      blank: coerced(item.blank, ""),
      added: { ...item.added, b: item.added.b ?? "default" },
      rules: item.rules.map((rule, index) => ({ ...prior?.rules[index], ...rule })),
    }),
  });
  const maps = (entries: string) => ["none", "blank", "added"].map((name) => `${name} = { ${entries} }\n`).join("");
  const proxy = object({ "host!": string, note: string });
  const after = (name: string) =>
    resource("thing", `${maps(`a = "1"`)}name = "${name}"\nrules = jsonencode([{ x = 1 }])`);
  const before = `${maps(`a = "1", b = "2"`)}rules = jsonencode([{ x = 1, y = 2 }])\nproxy = { host = "h" }`;
  return {
    document: crud(
      entity("thing", "patch", { none: map(string), blank: map(string), added: map(string), rules: {}, proxy }),
    ),
    steps: [{ config: resource("thing", before) }, {
      config: after("a"),
      warning: [/added\["b"\] was removed/, /rules\[0\]\["y"\] was removed/, /proxy was removed/],
      check() {
        const { none, blank, proxy } = things.get("1");
        assert.deepEqual({ none, blank, proxy }, { none: { a: "1" }, blank: { a: "1" }, proxy: { host: "h" } });
      },
    }, { config: after("b"), warning: false }],
  };
});

acceptance("a create that replaces settings names those that the document does not declare", (api) => {
  let settings = { name: "a", theme: "dark", mail: { host: "h", port: 25 } };
  api.on("GET /settings", () => ({ json: settings }));
  api.on("PUT /settings", ({ text }) => ({ json: settings = JSON.parse(text) }));
  const content = { "application/json": { schema: object({ name: string, mail: object({ host: string }) }) } };
  const responses = { 200: { description: "", content } };
  const operations = {
    get: { "x-speakeasy-entity-operation": "settings#read", responses },
    put: { "x-speakeasy-entity-operation": "settings#create,update", requestBody: { content }, responses },
  };
  content["application/json"].schema["x-speakeasy-entity"] = "settings";
  return {
    document: { ...crud({ schema: object({ name: string }) }), paths: { "/settings": operations } },
    steps: [{ config: resource("settings", `name = "b"`), warning: /had a value for theme, mail.port, which/ }],
  };
});

acceptance(
  "removing only a value that always reads as null is an update, or warns where none can be planned",
  (api) => {
    const limit = { type: ["integer", "null"] };
    const options = {
      store: (item, _, prior) => ({ ...prior, ...item }),
      respond: (item) => ({ ...item, limit: null, inner: { ...item.inner, limit: null } }),
    };
    const [patched, put, plain] = ["/patched", "/put", "/plain"].map((path) => collection(api, path, options));
    const inner = object({ host: string, limit });
    const config = (line: string) =>
      ["patched", "put"].map((name) => resource(name, `${line}\ninner = {\nhost = "h"\n${line}\n}`)).join("") +
      resource("plain", `${line}\ninner = { host = "h" }`);
    return {
      document: crud([
        entity("patched", "patch", { limit, inner }),
        entity("put", "put", { limit, inner }),
        entity("plain", "patch", { limit: { ...limit, "x-speakeasy-param-computed": false }, inner }),
      ]),
      steps: [{
        config: config("limit = 2"),
        diff: { "test_patched.a": "update", "test_put.a": "update", "test_plain.a": "update" },
      }, {
        before: () => plain.set("2", { id: "2", limit: 9 }),
        command: "refresh",
        diff: { "test_patched.a": "update", "test_put.a": "update", "test_plain.a": "update" },
      }, {
        config: config(""),
        actions: { "test_patched.a": "update", "test_put.a": "update" },
        warning: /may still have a removed value: limit/,
        check() {
          for (const items of [patched, put]) {
            assert.deepEqual([items.get("1").limit ?? null, items.get("1").inner.limit ?? null], [null, null]);
          }
        },
      }, {
        config: config("").replace(`{ host = "h" }`, `{ host = "i" }`),
        check: () => assert.deepEqual([plain.get("1").limit, plain.get("2").limit], [null, 9]),
      }, { warning: false }],
    };
  },
);
