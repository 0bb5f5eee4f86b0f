import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { acceptance, array, collection, crud, map, object, string } from "../../harness/mod.ts";

const A = "test_thing.a";
const FOREIGN = { id: "other", name: "theirs" };
const password = { ...string, format: "password" };
const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");
const salted = (salt: unknown, text: string) => `$s$${sha256(`${salt}:${text}`)}`;
const resource = (name: string, body: string) => `resource "test_thing" "${name}" {\n${body}\n}\n`;

acceptance("a secret that comes back hashed is clean, and a change of its hash is drift", (api) => {
  const hash = (text: string) => salted("pepper", text);
  const FORMS = {
    password: hash,
    users: (users) => users.map((user) => ({ ...user, password: hash(user.password) })).toReversed(),
    codes: (codes) => codes.map(hash),
    config: (config) => ({ ...config, clientSecret: hash(config.clientSecret) }),
    free: (free) => ({ ...free, token: hash(free.token) }),
  };
  let reads = 0;
  const things = collection(api, "/things", {
    respond(item, { method }) {
      // The answer to a create is only an echo.
      if (method === "POST") return item;
      for (const [name, form] of Object.entries(FORMS)) item[name] &&= form(item[name]);
      item.fresh &&= salted(++reads, item.fresh as string);
      return item;
    },
  });
  things.set("other", { ...FOREIGN });
  const ours = {
    password: "pw-one",
    users: [{ name: "a", password: "pw-a" }, { name: "b", password: "pw-b" }],
    codes: ["pw-c", "pw-d"],
    config: { clientSecret: "pw-e", host: "h" },
    free: { token: "pw-f", n: 1 },
    fresh: "pw-g",
    clear: "pw-h",
  };
  const schema = object({
    name: string,
    password: string,
    users: array(object({ name: string, password })),
    codes: array(password, { format: "set" }),
    config: map(string),
    free: {},
    fresh: password,
    clear: password,
  });
  const hcl = Object.entries({ ...ours, free: JSON.stringify(ours.free) })
    .map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
  const check = ({ state }) => {
    assert.deepEqual(things.get("1"), { id: "1", ...ours });
    assert.deepEqual(things.get("other"), FOREIGN);
    assert.doesNotMatch(JSON.stringify(state.private), /pw-|\$s\$|recheck/);
  };
  const changeAll = () => things.set("1", JSON.parse(JSON.stringify(things.get("1")).replaceAll("pw-", "new-")));
  return {
    document: crud({ schema }),
    steps: [
      { config: resource("a", hcl.join("\n")), warning: false, check },
      {
        before: changeAll,
        command: "refresh",
        state: {
          [A]: {
            "password": hash("new-one"),
            "users.0.password": hash("new-a"),
            "codes.0": /^\$s\$/,
            "config.clientSecret": hash("new-e"),
            "free": new RegExp(sha256("pepper:new-f")),
            "fresh": "pw-g",
            "clear": "new-h",
          },
        },
        diff: { [A]: "update" },
      },
      { actions: { [A]: "update" }, warning: false, check },
    ],
  };
});

acceptance("private state is the same for any secret whose answer can be worked out from it", (api) => {
  const things = collection(api, "/things", {
    respond: (item) => ({ ...item, password: sha256(item.password as string), token: `enc:${btoa(`${item.token}`)}` }),
  });
  const login = (name: string, secret: string) => resource(name, `password = "${secret}"\ntoken = "${secret}"`);
  return {
    document: crud({ schema: object({ password: string, token: string }) }),
    steps: [{
      config: login("a", "short") + login("b", "a-much-longer-one"),
      warning: false,
      check: ({ state }) => assert.deepEqual(state.private[A], state.private["test_thing.b"]),
    }, {
      before: () => [...things.values()].find((item) => item.token === "short")!.token = "other",
      actions: { [A]: "update" },
    }],
  };
});

acceptance("a list that never comes back is warned of once, and one that vanishes is drift", (api) => {
  const things = collection(api, "/things", {
    respond(item, { method }) {
      if (method === "POST") return { id: item.id };
      return method === "GET" ? { ...item, proofs: undefined, sealed: [] } : undefined;
    },
  });
  things.set("other", { ...FOREIGN });
  const proofs = array(object({ kind: string, value: string }));
  const schema = object({ name: string, proofs, sealed: array(password), tags: array(string) });
  const config = (pin: string) =>
    resource("a", `proofs = [{ kind = "pin", value = "${pin}" }]\nsealed = ["s"]\ntags = ["t"]`);
  const holds = (value: string) => () => {
    assert.deepEqual(things.get("1"), { id: "1", proofs: [{ kind: "pin", value }], sealed: ["s"], tags: ["t"] });
    assert.deepEqual(things.get("other"), FOREIGN);
  };
  return {
    document: crud({ schema }),
    steps: [
      { config: config("9911"), warning: /proofs[^]*never return/, check: holds("9911") },
      { config: config("1199"), warning: false, check: holds("1199") },
      { before: () => delete things.get("1")!.tags, actions: { [A]: "update" }, warning: false, check: holds("1199") },
    ],
  };
});

acceptance("masks in text, maps and lists are clean, and an import neither stores nor sends one", (api) => {
  const things = collection(api, "/things", {
    respond: (item) => JSON.parse(JSON.stringify(item).replaceAll(/pw-\w+/g, "**********")),
  });
  things.set("other", { ...FOREIGN });
  const schema = object({
    name: string,
    text: string,
    url: string,
    config: map(string),
    multi: map(array(string)),
    keys: array(string),
  });
  const secrets = `text = jsonencode({ host = "h", password = "pw-a", token = "pw-b" })
    url = "db://ann:pw-c@host"
    config = { clientSecret = "pw-d", pin = "pw-e", host = "h" }
    multi = { bindCredential = ["pw-f"], host = ["h"] }
    keys = ["pw-g"]`;
  const hasNoMask = (value: unknown) => assert.doesNotMatch(JSON.stringify(value), /\*\*\*/);
  return {
    document: crud({ schema }),
    steps: [{ config: resource("a", secrets), warning: false }, {
      before: () => things.get("1")!.text = '{"host":"x","password":"pw-a","token":"pw-b"}',
      actions: { [A]: "update" },
      check: () => assert.equal(things.get("1")!.text, '{"host":"h","password":"pw-a","token":"pw-b"}'),
    }, {
      config: resource("a", ""),
      import: { address: A, id: "1" },
      state: { [A]: { text: '{"host":"h"}', url: null, config: { host: "h" }, multi: { host: ["h"] }, keys: null } },
    }, {
      config: resource("a", 'name = "n"'),
      check() {
        hasNoMask(things.get("1"));
        assert.deepEqual(things.get("other"), FOREIGN);
      },
    }],
  };
});

acceptance("a secret that the server cuts short, replaces or passes over is not taken for hashed", (api) => {
  const FORMS = {
    cut: (sent) => sent.slice(0, 8),
    replaced: () => "server-made",
    ignored: (sent, prior) => prior ?? salted("pepper", sent),
  };
  const things = collection(api, "/things", {
    store: (item, _, prior) => ({ ...item, password: FORMS[item.name as string](item.password, prior?.password) }),
  });
  const config = (names, secret) =>
    names.map((name) => resource(name, `name = "${name}"\npassword = "${secret}"`)).join("");
  const names = Object.keys(FORMS);
  return {
    document: crud({ method: "patch", schema: object({ name: string, password }) }),
    steps: [{ config: config(["ignored"], "pw-0123456789"), warning: false }, {
      config: config(names, "pw-9876543210"),
      diff: Object.fromEntries(names.map((name) => [`test_thing.${name}`, "update"])),
      check({ run }) {
        assert.equal(run.warnings.filter((text) => /did not keep a value: password/.test(text)).length, names.length);
        assert.equal(things.get("1")!.password, salted("pepper", "pw-0123456789"));
      },
    }],
  };
});

acceptance("the hash of a password that is not configured is never sent back", (api) => {
  const things = collection(api, "/things", {
    store: (item, _, prior) => ({ ...item, password: item.password ?? prior?.password }),
    respond: (item) => ({ ...item, password: `$2b$10$${sha256(item.password as string)}` }),
  });
  things.set("7", { id: "7", name: "old", password: "pw-theirs" });
  return {
    document: crud({ schema: object({ name: string, password }) }),
    steps: [{ config: resource("a", `name = "old"`), import: { address: A, id: "7" } }, {
      config: resource("a", `name = "new"`),
      check: () => assert.deepEqual(things.get("7"), { id: "7", name: "new", password: "pw-theirs" }),
    }],
  };
});
