/** Resources that inference has to piece together work through Terraform, and leave other objects alone. */
import assert from "node:assert/strict";
import type { JsonObject } from "../../../src/base/json.ts";
import {
  acceptance,
  type Api,
  array,
  boolean,
  collection,
  integer,
  type Node,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const ref = (name: string): Node => ({ $ref: `#/components/schemas/${name}` });
const [thing, input] = [ref("Thing"), ref("Input")];
const schemas = {
  Thing: object({ id: string, name: string, note: string }),
  Input: object({ "name!": string, note: string }),
};
const plain = (paths: Node, edition = 2) => openapi(paths, { components: { schemas }, "x-specform-edition": edition });

const address = "test_thing.a";
const config = (note: string) => `resource "test_thing" "a" {\nname = "ours"\nnote = "${note}"\n}`;
const OTHER = { id: "other", name: "other", note: "theirs" };

/** A collection that holds somebody else's object, and the steps that take ours through its life beside that. */
function lifeIn(things: Map<string, JsonObject>, key = "1") {
  things.set("other", { ...OTHER });
  const holds = (note: string) => () => assert.deepEqual([things.get(key)?.note, things.get("other")], [note, OTHER]);
  return {
    steps: [
      { config: config("a"), warning: false as const, check: holds("a") },
      { config: config("b"), actions: { [address]: "update" as const }, check: holds("b") },
      { before: () => things.get(key)!.note = "drift", actions: { [address]: "update" as const }, check: holds("b") },
      { import: { address, id: key } },
    ],
    destroy: { check: () => assert.deepEqual([...things.values()], [OTHER]) },
  };
}

function refuseItemRead(api: Api): void {
  api.on("GET /things/{id}", { status: 405 });
}

for (const edition of [1, 2]) {
  acceptance(`edition ${edition} updates by the PUT of every field, and not the PATCH of one`, (api) => ({
    document: plain({
      "/things": { post: op(input, thing) },
      "/things/{id}": { get: op(undefined, thing), patch: op(object({ name: string })), put: op(input), delete: op() },
    }, edition),
    ...lifeIn(collection(api)),
  }));

  acceptance(`edition ${edition} reads a membership from every page of its list`, (api) => {
    const teams = new Set(["first", "second"]);
    api.on("PUT /people/p/teams/{team}", ({ params }) => (teams.add(params.team), { status: 204 }));
    api.on("DELETE /people/p/teams/{team}", ({ params }) => (teams.delete(params.team), { status: 204 }));
    api.on("GET /people/p/teams", ({ target }) => {
      const page = Number(/page=(\d+)/.exec(target)?.[1] ?? 1);
      return { json: { items: [...teams].slice(page - 1, page).map((id) => ({ id, name: "A team" })) } };
    });
    const parameters = [{ ...parameter("page", "query"), schema: integer }, parameter("search", "query")];
    const member = "test_person_team.a";
    const holds = (...ids: string[]) => () => assert.deepEqual([...teams], ids);
    return {
      document: plain({
        "/people/{id}/teams": { get: op(undefined, object({ items: array(thing) }), { parameters }) },
        "/people/{person}/teams/{teamId}": { put: op(), delete: op() },
      }, edition),
      steps: [
        { config: `resource "test_person_team" "a" {\nperson = "p"\nteam_id = "t"\n}`, warning: false },
        { before: () => teams.delete("t"), actions: { [member]: "create" }, check: holds("first", "second", "t") },
        { import: { address: member, id: "p/t" } },
      ],
      destroy: { check: holds("first", "second") },
    };
  });
}

acceptance("a membership is found by the user in it, and not by its own id", (api) => {
  const roles = new Map([["boss", "owner"]]);
  api.on("PUT /members/{user}", ({ params, json }) => (roles.set(params.user, String(json.role)), { status: 204 }));
  api.on("DELETE /members/{user}", ({ params }) => (roles.delete(params.user), { status: 204 }));
  api.on("GET /members", () => ({ json: [...roles].map(([id, role]) => ({ id: `of-${id}`, role, user: { id } })) }));
  const holds = (held: JsonObject) => () => assert.deepEqual(Object.fromEntries(roles), held);
  return {
    document: plain({
      "/members": { get: op(undefined, array(object({ id: string, role: string, user: thing }))) },
      "/members/{userId}": { put: op(object({ role: string })), delete: op() },
    }),
    steps: [
      { config: `resource "test_member" "a" {\nuser_id = "ann"\nrole = "guest"\n}`, warning: false },
      {
        before: () => roles.set("ann", "owner"),
        actions: { "test_member.a": "update" },
        check: holds({ boss: "owner", ann: "guest" }),
      },
      { import: { address: "test_member.a", id: "ann" } },
    ],
    destroy: { check: holds({ boss: "owner" }) },
  };
});

acceptance("remote procedures read by a key that the document leaves optional", (api) => {
  const things = new Map<string, JsonObject>();
  const missing = { status: 404, json: { error: "not found" } };
  api.on("POST /things/create", ({ json }) => ({ json: things.set("1", { ...json, id: "1" }).get("1") }));
  api.on("POST /things/update", ({ json: { thingId, ...fields } }) => {
    things.set(thingId, { ...fields, id: thingId });
    return { status: 204 };
  });
  api.on("POST /things/delete", ({ json }) => things.delete(json.thingId) ? { status: 204 } : missing);
  api.on("GET /things/get", ({ target }) => {
    const json = things.get(new URLSearchParams(target.split("?")[1]).get("thingId") ?? "other");
    return json ? { json } : missing;
  });
  return {
    document: plain({
      "/things/create": { post: op(input, thing) },
      "/things/get": { get: op(undefined, thing, { parameters: [parameter("thingId", "query")] }) },
      "/things/update": { post: op(object({ "thingId!": string, name: string, note: string })) },
      "/things/delete": { post: op(object({ "thingId!": string })) },
    }),
    ...lifeIn(things),
  };
});

acceptance("an object without a GET of its own is read from the list", (api) => {
  const things = collection(api);
  refuseItemRead(api);
  return {
    document: plain({
      "/things": {
        post: op(input, thing),
        get: op(undefined, array(thing), { parameters: [parameter("name", "query")] }),
      },
      "/things/{thingId}": { put: op(input), delete: op() },
    }),
    ...lifeIn(things),
  };
});

acceptance("an object without a GET of its own is read by a query", (api) => {
  const things = collection(api);
  refuseItemRead(api);
  api.on("GET /things/info", ({ target }) => {
    const json = things.get(new URLSearchParams(target.split("?")[1]).get("thingId") ?? "");
    return json ? { json } : { status: 404, json: { error: "not found" } };
  });
  return {
    document: plain({
      "/things": { post: op(input, thing) },
      "/things/info": { get: op(undefined, thing, { parameters: [parameter("thingId", "query")] }) },
      "/things/{id}": { put: op(input), delete: op() },
    }),
    ...lifeIn(things),
  };
});

acceptance("a POST of an array creates one object", (api) => {
  const things = collection(api);
  refuseItemRead(api);
  api.on("POST /things", ({ json }) => {
    const made = (json as JsonObject[]).map((item, index) => ({ ...item, id: String(index + 1) }));
    for (const item of made) things.set(item.id, item);
    return { status: 201, json: made };
  });
  return {
    document: plain({
      "/things": { post: op(array(input), array(thing)), get: op(undefined, array(thing)) },
      "/things/{thing_id}": { patch: op(input), delete: op() },
    }),
    ...lifeIn(things),
  };
});

acceptance("a create that declares only bytes takes the fields of the object", (api) => ({
  document: plain({
    "/things": { post: op({ ...string, format: "binary" }) },
    "/things/{name}": { get: op(undefined, thing), put: op(thing), delete: op() },
  }),
  ...lifeIn(collection(api, "/things", { key: "name" }), "ours"),
}));

acceptance("a child is imported with its parent, and replaced when that changes", (api) => {
  const folders = collection(api, "/folders");
  let made = 0;
  api.on("POST /folders/{parent}/children", ({ json, params }) => {
    const child = { ...json as JsonObject, id: `c${++made}`, parentId: params.parent };
    folders.set(child.id, child);
    return { status: 201, json: child };
  });
  const folder = ref("Folder");
  const child = "test_child_folder.a";
  const under = (parent: string) => `resource "test_child_folder" "a" {\nparent_id = "${parent}"\nname = "a"\n}`;
  return {
    document: openapi({
      "/folders": { post: op(folder, folder) },
      "/folders/{folderId}": { get: op(undefined, folder), put: op(folder), delete: op() },
      "/folders/{folderId}/children": { post: op(folder, folder) },
    }, {
      "x-specform-edition": 2,
      components: { schemas: { Folder: object({ id: string, name: string, parentId: string }) } },
    }),
    steps: [
      { config: under("p") },
      { import: { address: child, id: "c1" }, state: { [child]: { parent_id: "p" } } },
      { config: under("q"), writes: ["DELETE /folders/c1", "POST /folders/q/children"] },
    ],
  };
});

acceptance("a PATCH adopts an object, which destroy leaves where it is", (api) => {
  const jobs = collection(api, "/jobs");
  for (const id of ["7", "8"]) jobs.set(id, { id, name: "Nightly", paused: false });
  const job = object({ id: string, name: string, paused: boolean });
  const paused = (...values: boolean[]) => () => assert.deepEqual([...jobs.values()].map((one) => one.paused), values);
  const pausing = (id: string) => `resource "test_job" "a" {\nid = "${id}"\npaused = true\n}`;
  return {
    document: plain({
      "/jobs/{id}": { get: op(undefined, job), patch: op(object({ paused: boolean }), job), delete: op() },
    }),
    steps: [
      { config: pausing("9"), error: /404/ },
      {
        config: pausing("7"),
        warning: false,
        state: { "test_job.a": { name: "Nightly" } },
        check: paused(true, false),
      },
      { before: () => jobs.get("7")!.paused = false, actions: { "test_job.a": "update" }, check: paused(true, false) },
    ],
    destroy: { writes: [], warning: /remote object remains/ },
  };
});
