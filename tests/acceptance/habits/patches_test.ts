/** Updates that say what changes: by a mask, by a JSON Patch, or by sending back all that was read. */
import assert from "node:assert/strict";
import { acceptance, type Api, array, collection, integer, map, object, string } from "../../harness/mod.ts";
import { named, op, parameter, plain, ref } from "./paths.ts";

const fields = {
  displayName: string,
  note: string,
  labels: map(string),
  disk: object({ size: integer, kind: string }),
};
const Input = named(fields);
const Thing = object({ id: string, name: string, ...fields });
const THEIRS = { id: "1", name: "theirs", note: "theirs" };

const FIRST = `resource "test_thing" "a" {
  name         = "a"
  display_name = "A"
  note         = "old"
  labels       = { "a/b" = "1", kept = "1" }
  disk         = { size = 1, kind = "ssd" }
}`;
const SECOND = `resource "test_thing" "a" {
  name         = "a"
  display_name = "B"
  labels       = { "c~d" = "2", kept = "1" }
  disk         = { size = 2, kind = "ssd" }
}`;
const HELD = {
  id: "101",
  name: "a",
  displayName: "B",
  labels: { "c~d": "2", kept: "1" },
  disk: { size: 2, kind: "ssd" },
};

function thingsOf(api: Api) {
  return collection(api, "/things", { newId: (n) => String(100 + n) }).set("1", { ...THEIRS });
}

const documentWith = (update, edition?, input = Input, shown = Thing) =>
  plain(
    {
      "/things": { post: op(input, ref("Thing")) },
      "/things/{id}": { get: op(undefined, ref("Thing")), ...update, delete: op() },
    },
    { Thing: shown },
    edition,
  );

const lifeOf = (things, update) => ({
  steps: [{ config: FIRST }, {
    config: SECOND,
    actions: { "test_thing.a": "update" },
    warning: false,
    ...update,
    check: (result) => (update.check?.(result), assert.deepEqual([...things.values()], [THEIRS, HELD])),
  }, {
    before: () => things.get("101").displayName = "drift",
    check: () => assert.deepEqual(things.get("101"), HELD),
  }],
});

const inQuery = (required) =>
  op(Input, ref("Thing"), { parameters: [{ ...parameter("updateMask", "query"), required }] });
const MASKS = {
  "in the query": { patch: inQuery(true) },
  "that is optional, in edition 1,": { patch: inQuery(false), edition: 1 },
  "beside the object": { patch: op(object({ thing: ref("Thing"), updateMask: string }), ref("Thing")) },
};

for (const [name, { patch, edition }] of Object.entries(MASKS)) {
  acceptance(`an update mask ${name} names the fields that changed`, (api) => {
    const things = thingsOf(api);
    const masks: string[] = [];
    // AIP-134: a field in the mask takes the value of the body, or is cleared. Others are left alone.
    api.on("PATCH /things/{id}", ({ params, query, json }) => {
      const mask = query.get("updateMask") ?? json.updateMask;
      if (!mask || mask.split(",").includes("name")) return { status: 400, json: { message: "bad mask" } };
      masks.push(mask);
      const [held, sent] = [things.get(params.id), json.thing ?? json];
      for (const field of mask.split(",")) field in sent ? held[field] = sent[field] : delete held[field];
      return { json: held };
    });
    const check = () =>
      assert.deepEqual(masks.map((mask) => mask.split(",").sort()), [["disk", "displayName", "labels", "note"]]);
    return { document: documentWith({ patch }, edition), ...lifeOf(things, { check }) };
  });
}

const operations = array(object({ "op!": string, "path!": string, value: {} }));
const patchAs = (type) =>
  op(undefined, ref("Thing"), { requestBody: { required: true, content: { [type]: { schema: operations } } } });

for (
  const [type, edition] of [["application/json-patch+json", 2], ["application/json", 2], [
    "application/json-patch+json",
    1,
  ]]
) {
  acceptance(`a JSON Patch as ${type} has the operations of the difference, in edition ${edition}`, (api) => {
    const things = thingsOf(api);
    api.on("PATCH /things/{id}", ({ params, headers, json }) => {
      if (headers["content-type"] !== type) return { status: 415, json: {} };
      for (const { op, path, value } of json) {
        const names = path.split("/").slice(1).map((name) => name.replaceAll("~1", "/").replaceAll("~0", "~"));
        const last = names.pop();
        const holder = names.reduce((outer, name) => outer?.[name], things.get(params.id));
        if (!holder || op !== "add" && !(last in holder)) return { status: 422, json: { message: `no ${path}` } };
        op === "remove" ? delete holder[last] : holder[last] = value;
      }
      return { json: things.get(params.id) };
    });
    const writes = [["PATCH /things/101", [
      { op: "replace", path: "/displayName", value: "B" },
      { op: "add", path: "/labels/c~0d", value: "2" },
      { op: "remove", path: "/labels/a~1b" },
      { op: "replace", path: "/disk/size", value: 2 },
      { op: "remove", path: "/note" },
    ]]];
    return { document: documentWith({ patch: patchAs(type) }, edition), ...lifeOf(things, { writes }) };
  });
}

acceptance("an annotated PUT sends back the fields that the document lacks, and no others", (api) => {
  const things = thingsOf(api);
  api.on(
    "PUT /things/{id}",
    ({ json }, next) => "id" in json ? { status: 400, json: { message: "id is read-only" } } : next(),
  );
  const input = named({ note: string, disk: object({ size: integer }), ports: array(object({ "number!": integer })) });
  const config = (size, ports, more = "") =>
    `resource "test_thing" "a" {\n name = "a"\n disk = { size = ${size} }\n ports = [for n in [${ports}] : { number = n }]\n ${more}\n}`;
  const put = op(input, ref("Thing"), { "x-specform-keeps-undeclared": true });
  const held = () => things.get("101");
  return {
    document: documentWith({ put }, 2, input, object({ id: { ...string, readOnly: true }, ...input.properties })),
    steps: [{ config: config(1, "80, 443", 'note = "old"') }, {
      before() {
        Object.assign(held(), { owner: "ann" });
        Object.assign(held().disk, { zone: "b" });
        held().ports = [{ number: 80, acl: "web" }, { number: 443, acl: "tls" }];
      },
      config: config(2, "443, 22, 8080"),
      warning: false,
      check: () =>
        assert.deepEqual([...things.values()], [THEIRS, {
          id: "101",
          name: "a",
          owner: "ann",
          disk: { size: 2, zone: "b" },
          ports: [{ number: 443, acl: "tls" }, { number: 22 }, { number: 8080 }],
        }]),
    }, {
      before: () => api.on("GET /things/101", { status: 500, json: {} }, { times: 1 }),
      config: config(3, "443"),
      command: ["apply", "-auto-approve", "-refresh=false"],
      error: /could not be read before its update/,
      writes: [],
    }],
  };
});
