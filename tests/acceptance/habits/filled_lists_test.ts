/** Lists into whose elements the server fills values. */
import assert from "node:assert/strict";
import { acceptance, type Api, array, collection, crud, integer, object, string, UNKNOWN } from "../../harness/mod.ts";

const tag = object({ "name!": string, colour: string });
const rule = object({ "port!": integer, serial: string });

/** Crates whose `tags` are looked up by every field given, and whose `rules` get a serial when they have none. */
function crates(api: Api, path: string, colours: Record<string, string>) {
  let serials = 0;
  const items = collection(api, path, {
    store: (item) => ({
      ...item,
      rules: item.rules?.map((one) => ({ ...one, serial: one.serial ?? `s${++serials}` })),
    }),
    respond: (item) => ({ ...item, tags: item.tags?.map(({ name }) => ({ name, colour: colours[name] })) }),
  });
  for (const method of ["PUT", "PATCH"]) {
    api.on(`${method} ${path}/{id}`, ({ json }, next) => {
      const isStale = json.tags?.some(({ name, colour }) => colour !== undefined && colour !== colours[name]);
      return isStale ? { status: 400, json: { tags: ["no such tag"] } } : next();
    });
  }
  return items;
}

const NO_REFRESH = ["apply", "-json", "-auto-approve", "-refresh=false"];

acceptance("a PATCH leaves unchanged lists out, and a refused list goes again as configured", (api) => {
  const colours = { red: "aaa", blue: "ccc" };
  const things = crates(api, "/things", colours);
  const config = (note: string, tags: string, rules: string) => `
    resource "test_thing" "a" {
      note  = "${note}"
      tags  = ${tags}
      rules = ${rules}
    }
    resource "test_thing" "b" {
      tags       = [{ name = "red" }]
      depends_on = [test_thing.a]
    }`;
  const red = `[{ name = "red" }]`;
  const two = `[{ port = 1 }, { port = 2 }]`;
  const three = `[{ port = 1 }, { port = 2 }, { port = 3 }]`;
  const schema = object({ note: string, tags: array(tag), rules: array(rule, { format: "set" }) });
  return {
    document: crud({ schema, method: "patch" }),
    steps: [{ config: config("v1", red, two) }, {
      before: () => colours.red = "bbb",
      config: config("v2", red, two),
      command: NO_REFRESH,
      writes: [["PATCH /things/1", { note: "v2" }]],
      warning: false,
    }, {
      name: "elements that the list owns keep their values",
      config: config("v2", red, three),
      warning: false,
      check({ requests }) {
        assert.equal(requests.filter(({ method }) => method === "PATCH").length, 1);
        assert.deepEqual(things.get("1")!.rules.map(({ port, serial }) => port + serial).sort(), ["1s1", "2s2", "3s3"]);
      },
    }, {
      before: () => colours.red = "ddd",
      config: config("v2", `[{ name = "red" }, { name = "blue" }]`, three),
      command: NO_REFRESH,
      writes: [
        ["PATCH /things/1", { note: "v2", tags: [{ name: "red", colour: "bbb" }, { name: "blue" }] }],
        ["PATCH /things/1", { note: "v2", tags: [{ name: "red" }, { name: "blue" }] }],
      ],
      warning: /now different: tags\[\*\]\.colour.*x-specform-reference: true/s,
      check() {
        assert.deepEqual(things.get("1")!.rules.map(({ serial }) => serial).sort(), ["s1", "s2", "s3"]);
        assert.deepEqual(things.get("2")!.tags, [{ name: "red" }]);
      },
    }],
  };
});

acceptance("a reference carries only what is configured, and one that changes is planned afresh", (api) => {
  const colours = { red: "aaa", blue: "ccc", green: "eee" };
  const things = crates(api, "/things", colours);
  const config = (tags: string) => `
    resource "test_thing" "a" {
      tags  = ${tags}
      rules = [{ port = 1 }]
    }`;
  const rules = [{ port: 1, serial: "s1" }];
  return {
    document: crud([
      { schema: object({ tags: array(tag), rules: array(rule) }) },
      { entity: "Tag", path: "/tags", schema: tag },
    ]),
    steps: [{ config: config(`[{ name = "red" }, { name = "blue", colour = "ccc" }]`) }, {
      before: () => colours.red = "bbb",
      config: config(`[{ name = "red" }, { name = "blue" }]`),
      command: NO_REFRESH,
      writes: [["PUT /things/1", { tags: [{ name: "red" }, { name: "blue" }], rules }]],
      warning: false,
    }, {
      config: config(`[{ name = "red" }, { name = "green" }]`),
      planned: { "test_thing.a": { "tags.0.colour": "bbb", "tags.1.colour": UNKNOWN } },
      writes: [["PUT /things/1", { tags: [{ name: "red" }, { name: "green" }], rules }]],
      state: { "test_thing.a": { "tags.1.colour": "eee" } },
      warning: false,
      check: () => assert.deepEqual(things.get("1")!.rules, rules),
    }],
  };
});

acceptance("an unchanged list is sent to a server that needs it, or that drops it otherwise", (api) => {
  const needs = collection(api, "/needs");
  api.on("PATCH /needs/{id}", ({ json }, next) => json.ports ? next() : { status: 422, json: { error: "no ports" } });
  const drops = collection(api, "/drops", { store: (item, { json }) => ({ ...item, ports: json.ports ?? [] }) });
  const schema = object({ note: string, ports: array(integer) });
  const config = (note: string) => `
    resource "test_need" "a" {
      note  = "${note}"
      ports = [1]
    }
    resource "test_drop" "a" {
      note       = "${note}"
      ports      = [1]
      depends_on = [test_need.a]
    }`;
  const check = () => assert.deepEqual([needs.get("1")!.ports, drops.get("1")!.ports], [[1], [1]]);
  return {
    document: crud([
      { entity: "Need", path: "/needs", schema, method: "patch" },
      { entity: "Drop", path: "/drops", schema, method: "patch" },
    ]),
    steps: [{ config: config("v1") }, {
      config: config("v2"),
      writes: [
        ["PATCH /needs/1", { note: "v2" }],
        ["PATCH /needs/1", { note: "v2", ports: [1] }],
        ["PATCH /drops/1", { note: "v2" }],
        ["PATCH /drops/1", { note: "v2", ports: [1] }],
      ],
      warning: false,
      check,
    }, {
      config: config("v3"),
      writes: [["PATCH /needs/1", { note: "v3", ports: [1] }], ["PATCH /drops/1", { note: "v3", ports: [1] }]],
      warning: false,
      check,
    }],
  };
});

acceptance("an unchanged list is sent again to a server that resets it to a default of its own", (api) => {
  const things = collection(api, "/things", { store: (item, { json }) => ({ ...item, ports: json.ports ?? [80] }) });
  const config = (note: string) => `
    resource "test_thing" "a" {
      note  = "${note}"
      ports = [1]
    }`;
  return {
    document: crud({ schema: object({ note: string, ports: array(integer) }), method: "patch" }),
    steps: [{ config: config("v1") }, {
      config: config("v2"),
      warning: false,
      check: () => assert.deepEqual(things.get("1")!.ports, [1]),
    }],
  };
});

acceptance("a server that refuses what it filled into a nested list", (api) => {
  const things = collection(api, "/things", {
    store: (item) => {
      const rules = item.spec.rules.map(({ port }) => ({ port, serial: `s${port}` }));
      return { ...item, spec: { ...item.spec, rules } };
    },
  });
  api.on("PATCH /things/{id}", ({ json }, next) => {
    const hasSerial = json.spec?.rules?.some(({ serial }) => serial);
    return hasSerial || json.note === "bad" ? { status: 422, json: { error: hasSerial ? "serial" : "note" } } : next();
  });
  const config = (note: string, mode: string) => `
    resource "test_thing" "a" {
      note = "${note}"
      spec = { mode = "${mode}", rules = [{ port = 1 }] }
    }`;
  const rules = [{ port: 1, serial: "s1" }];
  return {
    document: crud({
      schema: object({ note: string, spec: object({ mode: string, rules: array(rule) }) }),
      method: "patch",
    }),
    steps: [{ config: config("v1", "a") }, {
      config: config("v2", "a"),
      writes: [["PATCH /things/1", { note: "v2" }]],
      warning: false,
    }, {
      name: "the object around the list may be replaced, so it goes whole",
      config: config("v2", "b"),
      writes: [
        ["PATCH /things/1", { note: "v2", spec: { mode: "b", rules } }],
        ["PATCH /things/1", { note: "v2", spec: { mode: "b", rules: [{ port: 1 }] } }],
      ],
      warning: false,
      check: () => assert.deepEqual(things.get("1")!.spec, { mode: "b", rules }),
    }, {
      name: "another fault is reported as itself",
      config: config("bad", "c"),
      writes: ["PATCH /things/1", "PATCH /things/1"],
      error: /422.*note/s,
    }],
  };
});

acceptance("an unchanged list that no response shows is sent, since its loss would go unnoticed", (api) => {
  const things = collection(api, "/things", {
    store: ({ id }, { json }) => ({ ...json, id }),
    respond: ({ id, note, keys }) => ({ id, note, keys: keys?.map(() => "***") }),
  });
  const shared = {
    note: string,
    withheld: array(string),
    keys: array(string, { "x-speakeasy-param-sensitive": true }),
  };
  const config = (note: string) => `
    resource "test_thing" "a" {
      note       = "${note}"
      undeclared = ["u"]
      withheld   = ["w"]
      keys       = ["first-key"]
    }`;
  const held = { note: "v2", undeclared: ["u"], withheld: ["w"], keys: ["first-key"] };
  return {
    document: crud({
      schema: object({ ...shared, undeclared: array(string) }),
      response: object({ ...shared, id: string }),
      method: "patch",
    }),
    steps: [{ config: config("v1") }, {
      config: config("v2"),
      writes: [["PATCH /things/1", held]],
      check: () => assert.deepEqual(things.get("1"), { id: "1", ...held }),
    }],
  };
});

acceptance("a server that crashes without an unchanged list gets an error with the cure", (api) => {
  const things = collection(api, "/things");
  api.on("PATCH /things/{id}", ({ json }, next) => json.ports ? next() : { status: 500, json: { error: "null" } });
  const documentWith = (annotation: object) =>
    crud({ schema: object({ note: string, ports: array(integer, annotation) }), method: "patch" });
  const config = (note: string) => `
    resource "test_thing" "a" {
      note  = "${note}"
      ports = [1]
    }`;
  return {
    document: documentWith({}),
    steps: [{ config: config("v1") }, {
      config: config("v2"),
      writes: [["PATCH /things/1", { note: "v2" }]],
      error: /500.*ports.*x-specform-merges: false/s,
    }, {
      document: documentWith({ "x-specform-merges": false }),
      check: () => assert.deepEqual(things.get("1"), { id: "1", note: "v2", ports: [1] }),
    }],
  };
});
