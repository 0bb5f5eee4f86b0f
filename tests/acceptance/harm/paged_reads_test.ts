/** An object that is read through a list is found on any page, and one object's next link is not a page. */
import assert from "node:assert/strict";
import {
  acceptance,
  array,
  collection,
  content,
  crud,
  crudPaths,
  integer,
  object,
  openapi,
  string,
} from "../../harness/mod.ts";

const query = (name, schema) => ({ name, in: "query", schema });
const input = (type) => ({ name: type, in: "parameters", type });
const results = "$.items";
const counted = (type) => ({ type: "offsetLimit", inputs: [input(type), input("limit")], outputs: { results } });
const byCursor = {
  type: "cursor",
  inputs: [input("cursor"), input("limit")],
  outputs: { results, nextCursor: "$.next" },
};

/** Five pages, of which the second to fourth are empty. Ours is on the last. */
const sparse = (all, at) => [all.slice(0, 1), [], [], [], all.slice(1)][at] ?? [];

/** Each API's pagination, and its page for the stored objects and the position that was asked for. */
const LISTS = {
  cursor: [byCursor, (all, at) => ({ json: { items: sparse(all, at), next: at < 4 ? `${at + 1}` : null } })],
  url: [
    { type: "url", outputs: { nextUrl: "$.next" } },
    (all, at) => ({ json: { items: sparse(all, at), sort: ["id"], next: at < 4 ? `?cursor=${at + 1}` : null } }),
  ],
  link: [undefined, (all, at) => ({
    json: { items: sparse(all, at) },
    headers: at < 4 ? { link: `<?cursor=${at + 1}>; rel=next` } : {},
  })],
  flagged: [counted("page"), (all, at) => ({ json: { items: sparse(all, at - 1), has_more: at < 5 } })],
  capped: [counted("page"), (all, at) => at > all.length ? { status: 404 } : { json: { items: [all[at - 1]] } }],
  totalled: [counted("offset"), (all, at) => ({ json: { items: all.slice(at, at + 1), total: all.length } })],
};
const names = Object.keys(LISTS);

function listedPaths(name) {
  const paths = crudPaths({ entity: name, path: `/${name}`, schema: object({ "name!": string }), method: null });
  delete paths[`/${name}/{id}`].get;
  const [pagination] = LISTS[name];
  const position = pagination?.inputs?.[0].name;
  const limit = query("limit", { ...integer, default: 50 });
  paths[`/${name}`].get = {
    "x-speakeasy-entity-operation": `${name}#read`,
    "x-speakeasy-pagination": pagination,
    parameters: position ? [query(position, position === "cursor" ? string : integer), limit] : [],
    responses: {
      200: content(object({ items: array(object({ id: string, name: string }, { "x-speakeasy-entity": name })) })),
    },
  };
  return paths;
}

acceptance("an object is found behind empty, short and capped pages", (api) => {
  const stores = names.map((name) => {
    const store = collection(api, `/${name}`).set("theirs", { id: "theirs", name: "theirs" });
    api.on(`GET /${name}`, ({ query }) => {
      const at = Number(query.get("cursor") ?? query.get("page") ?? query.get("offset"));
      return LISTS[name][1]([...store.values()], at);
    });
    return store;
  });
  const held = (ids) => () => assert.deepEqual(stores.map((store) => [...store.keys()]), names.map(() => ids));
  let mend;
  return {
    document: openapi(Object.assign({}, ...names.map(listedPaths))),
    steps: [{
      config: names.map((name) => `resource "test_${name}" "a" { name = "ours" }`).join("\n"),
      check: held(["theirs", "1"]),
    }, {
      name: "a list that stalls while it has more does not say that the object is gone",
      before: () => mend = api.on("GET /flagged", { json: { items: [{ id: "theirs" }], has_more: true } }),
      error: /may still exist: the list says that it has more.*state rm/s,
      check: () => mend(),
    }, {
      before: () => stores.forEach((store) => store.delete("1")),
      actions: Object.fromEntries(names.map((name) => [`test_${name}.a`, "create"])),
      check: held(["theirs", "2"]),
    }],
    destroy: { check: held(["theirs"]) },
  };
});

acceptance("the next link of one object is not followed, although the object has arrays", (api) => {
  const things = collection(api).set("theirs", { id: "theirs", name: "theirs", items: ["b"] });
  api.on("GET /things/1", ({ query }) => {
    if (query.has("id")) return { json: things.get("theirs") };
    return { json: things.get("1"), headers: { link: "<?id=theirs>; rel=next" } };
  });
  const ours = { id: "1", name: "ours", items: ["a"] };
  return {
    document: crud({ schema: object({ "name!": string, items: array(string) }) }),
    steps: [{
      config:
        `resource "test_thing" "a" {\nname = "ours"\nitems = ["a"]\n}\ndata "test_thing" "a" { id = test_thing.a.id }`,
      state: { "test_thing.a": ours, "data.test_thing.a": ours },
    }],
    destroy: { check: () => assert.deepEqual([...things.keys()], ["theirs"]) },
  };
});
