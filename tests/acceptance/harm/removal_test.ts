/** What is removed from the configuration leaves the server, whether that merges or replaces, or the user is told. */
import assert from "node:assert/strict";
import { acceptance, type Api, array, crud, integer, map, object, string } from "../../harness/mod.ts";

const isObject = (json) => typeof json === "object" && json !== null && !Array.isArray(json);
const hasNull = (json) => isObject(json) && Object.values(json).some((item) => item === null || hasNull(item));

/** RFC 7396. */
function merges(held, sent) {
  if (!isObject(sent)) return sent;
  const entries = new Map(Object.entries(isObject(held) ? held : {}));
  for (const [key, item] of Object.entries(sent)) {
    if (item === null) entries.delete(key);
    else entries.set(key, merges(entries.get(key), item));
  }
  return Object.fromEntries(entries);
}

const replaces = (_held, sent) => sent;

interface Behaviour {
  /** What a field becomes. The default is to replace it. A field that is left out stays, even in a PUT. */
  fields?: Record<string, (held, sent) => unknown>;
  refuses?: (body) => unknown;
  shows?: (item) => unknown;
  /** Updates are answered with 204. */
  silent?: boolean;
}

/** Serves `path`, where somebody else has an object too. `ours()` is what the server holds of the one that is created. */
function serve(api: Api, path: string, { fields = {}, refuses, shows = (item) => item, silent }: Behaviour) {
  const foreign = { name: "theirs", labels: { b: "theirs" } };
  const items = new Map<string, Record<string, unknown>>([["0", structuredClone(foreign)]]);
  const show = (id: string) => shows({ ...structuredClone(items.get(id)), id });
  const write = (id: string, body) => {
    const item = items.get(id) ?? {};
    for (const [name, sent] of Object.entries(body)) {
      if (sent === null) delete item[name];
      else item[name] = (fields[name] ?? replaces)(item[name], sent);
    }
    items.set(id, item);
  };
  api.on(`POST ${path}`, ({ text }) => {
    write("1", JSON.parse(text));
    return { status: 201, json: show("1") };
  });
  api.on(`GET ${path}/{id}`, ({ params: { id } }) => items.has(id) ? { json: show(id) } : { status: 404 });
  api.on(`DELETE ${path}/{id}`, ({ params: { id } }) => ({ status: items.delete(id) ? 204 : 404 }));
  for (const method of ["PUT", "PATCH"]) {
    api.on(`${method} ${path}/{id}`, ({ params: { id }, text }) => {
      if (refuses?.(JSON.parse(text))) return { status: 422, json: { error: "invalid" } };
      write(id, JSON.parse(text));
      return silent ? { status: 204 } : { json: show(id) };
    });
  }
  return () => {
    assert.deepEqual(items.get("0"), foreign);
    return items.get("1")!;
  };
}

const entity = (name: string, method: "put" | "patch", schema, more = {}) => {
  return { entity: name, path: `/${name}`, method, schema, ...more };
};
const each = (names: string[], body: string) =>
  names.map((name) => `resource "test_${name}" "a" {\n${body}\n}`).join("\n");
const writesTo = (requests, name: string) =>
  requests.filter(({ method, path }) => method !== "GET" && path.startsWith(`/${name}/`));

acceptance("removed keys go, whether a field is merged or replaced, and the next update needs one write", (api) => {
  const properties = { labels: map(string), data: {}, other: map(string), deep: object({ inner: map(string) }) };
  const schema = object(properties);
  const allMerged = { labels: merges, data: merges, other: merges, deep: merges };
  const servers = {
    stores: serve(api, "/stores", { fields: { other: merges } }),
    refuses: serve(api, "/refuses", { fields: { other: merges }, refuses: ({ other: _, ...rest }) => hasNull(rest) }),
    put: serve(api, "/put", { fields: { ...allMerged, other: replaces }, silent: true }),
    told: serve(api, "/told", { fields: { other: merges } }),
  };
  const names = Object.keys(servers);
  const holding = (...keys: string[]) => {
    const entries = Object.fromEntries(keys.map((key) => [key, "v"]));
    const value = { labels: entries, data: { ...entries, nested: entries }, other: entries };
    const hcl = Object.entries({ ...value, deep: { inner: entries } }).map(([name, json]) =>
      `${name} = ${name === "data" ? `jsonencode(${JSON.stringify(json)})` : JSON.stringify(json)}`
    );
    const check = () => {
      for (const name of names) assert.deepEqual(servers[name](), { ...value, deep: { inner: entries } }, name);
    };
    return { config: each(names, hcl.join("\n")), warning: false as const, check };
  };
  const withOneWrite = (step, names: string[]) => ({
    ...step,
    check({ requests }) {
      step.check();
      for (const name of names) assert.equal(writesTo(requests, name).length, 1, name);
    },
  });
  const told = object({ ...properties, other: { ...map(string), "x-specform-merges": true } });
  return {
    document: crud([
      entity("stores", "patch", schema),
      entity("refuses", "patch", schema),
      entity("put", "put", schema),
      entity("told", "patch", told, { operations: { update: { "x-specform-merges": false } } }),
    ]),
    steps: [holding("a", "b", "c"), withOneWrite(holding("a", "b"), ["told"]), withOneWrite(holding("a"), names)],
  };
});

acceptance("a replaced object keeps what the server chose, and a merged one loses its old variant", (api) => {
  const variant = (title: string, kind: number, properties) =>
    object({ kind: { ...integer, enum: [kind] }, ...properties }, { title });
  const ours = serve(api, "/thing", {
    fields: { opts: (_held, sent) => ({ ttl: 300, ...sent }), target: merges, data: replaces },
  });
  const target = {
    oneOf: [{ $ref: "#/components/schemas/Mail" }, { $ref: "#/components/schemas/Hook" }],
    discriminator: {
      propertyName: "kind",
      mapping: { 1: "#/components/schemas/Mail", 2: "#/components/schemas/Hook" },
    },
  };
  const schemas = { Mail: variant("Mail", 1, { to: string }), Hook: variant("Hook", 2, { url: string }) };
  const schema = object({ opts: object({ level: integer, ttl: integer }), target, data: {} });
  return {
    document: crud(entity("thing", "patch", schema), { components: { schemas } }),
    steps: [{
      config: each(
        ["thing"],
        `opts = { level = 1 }\ntarget = { field_1 = { to = "a" } }\ndata = jsonencode({ a = 1 })`,
      ),
    }, {
      before: () => void Object.assign(ours().opts as object, { ttl: 60 }),
      config: each(
        ["thing"],
        `opts = { level = 2 }\ntarget = { field_2 = { url = "u" } }\ndata = jsonencode({ a = null })`,
      ),
      warning: false,
      check: () =>
        assert.deepEqual(ours(), { opts: { level: 2, ttl: 60 }, target: { kind: 2, url: "u" }, data: { a: null } }),
    }],
  };
});

acceptance("a value that a PUT keeps is cleared, whatever the server made of it", (api) => {
  const password = { ...string, format: "password" };
  const ours = serve(api, "/thing", {
    fields: {
      urls: (_held, sent) => sent.toSorted(),
      host: (_held, sent) => sent.toLowerCase(),
      rules: (_held, sent) => sent.map((rule) => ({ ...rule, weight: "1" })).reverse(),
      login: merges,
    },
    shows: ({ pin: _, ...item }) => ({ ...item, login: { ...item.login, word: item.login?.word && "****" } }),
    silent: true,
  });
  const schema = object({
    "name!": string,
    urls: array(string),
    host: string,
    rules: array(object({ to: string, weight: string })),
    login: object({ user: string, word: password }),
    pin: password,
    ports: array(integer, { minItems: 1 }),
  });
  const rest = `name = "a"\nurls = ["b", "a"]\nhost = "Loud"\nrules = [{ to = "x" }, { to = "y" }]
    login = { user = "ann", word = "CANARY-1" }\npin = "CANARY-2"\nports = [1]`;
  return {
    document: crud(entity("thing", "put", schema)),
    steps: [{ config: each(["thing"], rest) }, {
      config: each(["thing"], `name = "a"`),
      warning: /ports was removed[^]*neither null nor an empty value/,
      check() {
        const login = { user: "", word: "" };
        assert.deepEqual(ours(), { name: "a", urls: [], host: "", rules: [], login, pin: "", ports: [1] });
      },
    }],
  };
});

acceptance("null is sent only where the schema allows it, and what cannot be cleared is reported", (api) => {
  const ours = serve(api, "/thing", {
    fields: { opts: merges },
    refuses: ({ owner: _, ...body }) => hasNull(body) || body.status === "" || body.code === "",
  });
  const schema = object({
    "name!": string,
    note: string,
    owner: { type: ["string", "null"] },
    status: { ...string, enum: ["on", "off"] },
    code: string,
    opts: object({ text: string, tags: array(string) }),
  });
  const rest = `note = "n"\nowner = "o"\nstatus = "on"\ncode = "c"\nopts = { text = "t", tags = ["x"] }`;
  const cleared = { name: "a", note: "", status: "on", code: "c", opts: { text: "", tags: [] } };
  return {
    document: crud(entity("thing", "patch", schema)),
    steps: [{ config: each(["thing"], `name = "a"\n${rest}`) }, {
      config: each(["thing"], `name = "a"\ncode = "c"`),
      warning: /status was removed[^]*nullable: true/,
      writes: [["PATCH /thing/1", { name: "a", note: "", owner: null, code: "c", opts: { text: "", tags: [] } }]],
      check: () => assert.deepEqual(ours(), cleared),
    }, {
      name: "an empty value that the API refuses does not cost the rest of the update",
      config: each(["thing"], `name = "b"`),
      warning: /code was removed[^]*refused[^]*422/,
      check: () => assert.deepEqual(ours(), { ...cleared, name: "b" }),
    }],
  };
});

acceptance("a removal stays in the plan when the read that would confirm it fails", (api) => {
  const ours = serve(api, "/thing", { silent: true });
  return {
    document: crud(entity("thing", "put", object({ "name!": string, note: string }))),
    steps: [{ config: each(["thing"], `name = "a"\nnote = "n"`) }, {
      before: () =>
        api.on("GET /thing/1", (_request, next) => ours().name === "b" ? { status: 403 } : next(), { times: 2 }),
      config: each(["thing"], `name = "b"`),
      error: /403/,
    }, { check: () => assert.deepEqual(ours(), { name: "b", note: "" }) }],
  };
});

acceptance("a map key is the same in another Unicode normal form, and may be __proto__", (api) => {
  const decomposed = (labels) =>
    Object.fromEntries(Object.entries(labels).map(([key, value]) => [key.normalize("NFD"), value]));
  // It decomposes the keys of a new object, and takes those of an update as they are.
  const ours = serve(api, "/thing", {
    fields: { labels: (held, sent) => held ? merges(held, sent) : decomposed(sent) },
  });
  const labelled = (entries: string) => each(["thing"], `labels = { "__proto__" = "p", ${entries} }`);
  return {
    document: crud(entity("thing", "patch", object({ labels: map(string) }))),
    steps: [
      { config: labelled(`"caf\u00e9" = "1", "th\u00e9" = "2"`), warning: false },
      { import: { address: "test_thing.a", id: "1" } },
      {
        config: labelled(`"caf\u00e9" = "3"`),
        warning: false,
        check: () =>
          assert.deepEqual(Object.entries(ours().labels as object), [["__proto__", "p"], ["cafe\u0301", "3"]]),
      },
    ],
  };
});
