/** APIs whose paths are resource names, with one `/v1/{name}` for every kind of object. */
import assert from "node:assert/strict";
import { acceptance, type Api, content, integer, object, openapi, string } from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const edition2 = (paths, schemas) => openapi(paths, { "x-specform-edition": 2, components: { schemas } });
const issuedName = { ...string, readOnly: true };

/** Keeps objects by their names. As a real server does, it finds none under a name whose slashes are escaped. */
function namedObjects(api: Api, theirs: string) {
  const objects = new Map([[theirs, { name: theirs }]]);
  const add = (name, body) => {
    if (objects.has(name)) return { status: 409, json: {} };
    return { json: objects.set(name, { ...body, name }).get(name) };
  };
  api.on("*", ({ method, path, query, json }) => {
    if (/%2f/i.test(path)) return { status: 404, json: {} };
    const [name, verb] = decodeURIComponent(path.replace("/v1/", "")).split(":");
    if (method === "PUT") return add(name, json);
    if (verb === "addPage") return add(`${name}/pages/1`, json);
    if (verb === "destroy") return { json: (objects.delete(name), {}) };
    if (method === "POST") return add(`${name}/${[...query.values()][0]}`, json);
    if (!objects.has(name)) return { status: 404, json: {} };
    if (method === "DELETE") return { json: (objects.delete(name), {}) };
    return { json: Object.assign(objects.get(name), json) };
  });
  return objects;
}

for (const [name, parent] of [["name", "parent"], ["+name", "+parent"], ["name=**", "parent=libraries/*"]]) {
  acceptance(`a POST makes objects that are read, changed and deleted at /v1/{${name}}`, (api) => {
    const objects = namedObjects(api, "libraries/l/shelves/theirs");
    const post = (kind, id) => ({ post: op(ref(kind), ref(kind), { parameters: [parameter(id, "query")] }) });
    const shelf = "libraries/l/shelves/a?b#c";
    const config = (theme) =>
      `resource "test_shelf" "a" {
         parent   = "libraries/l"
         shelf_id = "a?b#c"
         theme    = "${theme}"
       }
       resource "test_book" "a" {
         parent  = test_shelf.a.name
         book_id = "b"
         year    = 1
       }
       resource "test_page" "a" {
         parent = test_book.a.name
         text   = "t"
       }
       data "test_book" "a" { name = test_book.a.name }`;
    return {
      document: edition2({
        [`/v1/{${parent}}/shelves`]: post("Shelf", "shelfId"),
        [`/v1/{${parent}}/books`]: post("Book", "bookId"),
        [`/v1/{${parent}}:addPage`]: { post: op(object({ text: string }), ref("Page")) },
        [`/v1/{${name}}:destroy`]: {
          post: op(undefined, ref("Page"), { requestBody: content({ type: "object", properties: {} }) }),
        },
        // Each method is described for one kind only.
        [`/v1/{${name}}`]: {
          get: op(undefined, ref("Book"), { operationId: "library.shelves.books.get" }),
          patch: op(ref("Shelf"), ref("Shelf"), { operationId: "library.shelves.patch" }),
          delete: op(undefined, undefined, { operationId: "library.shelves.delete" }),
        },
      }, {
        Shelf: object({ name: issuedName, theme: string }),
        Book: object({ name: issuedName, year: integer }),
        Page: object({ name: issuedName, text: string }),
      }),
      steps: [{
        config: config("old"),
        state: { "test_page.a": { name: `${shelf}/books/b/pages/1` }, "data.test_book.a": { year: 1 } },
      }, {
        config: config("new"),
        writes: [["PATCH /v1/libraries/l/shelves/a%3Fb%23c", { theme: "new" }]],
      }, {
        before: () => objects.get(shelf).theme = "drift",
        actions: { "test_shelf.a": "update" },
        check: () => assert.equal(objects.get(shelf).theme, "new"),
      }, {
        import: { address: "test_shelf.a", id: shelf, by: "block" },
        writes: [],
      }],
      destroy: { check: () => assert.deepEqual([...objects.keys()], ["libraries/l/shelves/theirs"]) },
    };
  });
}

acceptance("a PUT creates at a name, and no name reaches another path or another's object", (api) => {
  const objects = namedObjects(api, "projects/p/topics/theirs");
  const onName = (kind, noun) => ({
    get: op(undefined, ref(kind), { operationId: `bus.projects.${noun}s.get` }),
    delete: op(undefined, undefined, { operationId: `bus.projects.${noun}s.delete` }),
  });
  const topic = (name) => `resource "test_topic" "b" { name = "${name}" }`;
  const config = (seconds) =>
    `resource "test_topic" "a" { name = "projects/p/topics/a" }
     resource "test_subscription" "a" {
       name     = "projects/p/subscriptions/a"
       topic    = test_topic.a.name
       deadline = ${seconds}
     }\n`;
  return {
    document: edition2({
      "/v1/{name}": { put: op(ref("Topic"), ref("Topic"), { operationId: "bus.projects.topics.create" }) },
      "/v1/{topic}": onName("Topic", "topic"),
      "/v1/{subscription}": onName("Subscription", "subscription"),
    }, { Topic: object({ name: string }), Subscription: object({ name: string, topic: string, deadline: integer }) }),
    steps: [{ config: config(10) }, {
      // The PUT refuses an object that exists, so it cannot update one.
      config: config(20),
      actions: { "test_subscription.a": "replace" },
      check: () => assert.equal(objects.get("projects/p/subscriptions/a").deadline, 20),
    }, {
      import: { address: "test_topic.a", id: "projects/p/topics/a" },
    }, {
      config: config(20) + topic("projects/p/topics/x/../theirs"),
      error: /would address another path/,
      writes: [],
    }, {
      config: config(20) + topic("projects/p/topics/theirs"),
      error: /import \{/,
      writes: [],
    }],
    destroy: { check: () => assert.deepEqual([...objects.keys()], ["projects/p/topics/theirs"]) },
  };
});
