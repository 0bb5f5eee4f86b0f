/** Only the API's own word takes an object out of state: not a proxy's, and not an answer to an anonymous request. */
import assert from "node:assert/strict";
import { acceptance, array, collection, content, crud, object, string } from "../../harness/mod.ts";
import { certificate, otherOrigin, tlsFront } from "../../harness/network.ts";

const schema = object({ "name!": string });
const secured = {
  components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  security: [{ token: [] }],
};
const thing = (type = "thing") => `resource "test_${type}" "a" { name = "ours" }\n`;
const serve = (api, path) => collection(api, path).set("theirs", { id: "theirs", name: "theirs" });
const holds = (store, ids) => () => assert.deepEqual([...store.keys()], ids);
const page = { status: 404, headers: { "content-type": "text/html" }, body: "<html>No upstream for this route</html>" };
const kept = { "test_thing.a": { id: "1" } };

acceptance("credentials follow an upgrade to https, and http page links are sent over https", async (api) => {
  const things = serve(api, "/things");
  const server = await certificate(api, "server");
  const secure = await tlsFront(api, server);
  api.on("GET /things", ({ query }) => {
    if (query.has("page")) return { json: [...things.values()].slice(1) };
    return { json: [things.get("theirs")], headers: { link: `<${api.url}/things?page=2>; rel=next` } };
  });
  api.on("*", ({ headers, target }, next) => {
    const isPlain = !headers["x-client"];
    if (isPlain) return { status: 308, headers: { location: secure + target } };
    return headers.authorization === "Bearer hush" ? next() : { status: 404, json: {} };
  });
  const document = crud({ schema }, secured);
  const item = object({ id: string, name: string });
  document.paths["/things"].get = {
    "x-speakeasy-entity-operation": "Things#read",
    responses: { 200: content(array(item)) },
  };
  const settings = (url) => `server_url = "${url}"\ntoken = "hush"\nca_bundle = "${server.certFile}"`;
  return {
    document,
    provider: settings(secure),
    steps: [{ config: thing() }, { provider: settings(api.url), actions: {}, state: kept }, {
      provider: settings(secure),
      config: `${thing()}data "test_things" "all" {}`,
      state: { "data.test_things.all": { "data.1.name": "ours" } },
      check: ({ requests }) => assert.ok(requests.every(({ headers }) => headers["x-client"])),
    }],
    destroy: { provider: settings(api.url), check: holds(things, ["theirs"]) },
  };
});

acceptance(
  "a 404 to a request that lost its credentials keeps the object, unless the redirect is declared",
  async (api) => {
    const things = serve(api, "/things");
    const other = await otherOrigin(api);
    other.on("*", { status: 404, json: {} });
    const declared = crud({ schema }, secured);
    declared.paths["/things/{id}"].get.responses[302] = { description: "Redirect" };
    return {
      document: crud({ schema }, secured),
      provider: `token = "hush"`,
      steps: [{ config: thing() }, {
        before: () => api.on("GET /things/1", { status: 302, headers: { location: `${other.url}/things/1` } }),
        error: /not given the credentials.*terraform state rm.*"302".*missing-codes: \[404\]/s,
        state: kept,
        check: holds(things, ["theirs", "1"]),
      }, {
        before: () => things.delete("1"),
        document: declared,
        actions: { "test_thing.a": "create" },
      }],
      destroy: { check: holds(things, ["theirs"]) },
    };
  },
);

acceptance(
  "an HTML 404 keeps the object on refresh and delete, unless the document says that the API answers so",
  (api) => {
    const [things, declared, listed] = ["/things", "/declared", "/listed"].map((path) => serve(api, path));
    const document = crud([
      { schema },
      { schema, entity: "Declared", path: "/declared" },
      {
        schema,
        entity: "Listed",
        path: "/listed",
        operations: { read: { "x-speakeasy-entity-missing-codes": [404] } },
      },
    ]);
    document.paths["/declared/{id}"].get.responses[404] = { description: "Gone", content: { "text/html": {} } };
    let mend;
    return {
      document,
      steps: [{ config: thing() + thing("declared") + thing("listed") }, {
        before: () => mend = api.on("* /things/1", page),
        error: /Could not read.*HTML page.*terraform state rm.*text\/html.*missing-codes: \[404\]/s,
        state: kept,
      }, {
        command: ["destroy", "-auto-approve", "-refresh=false", "-target=test_thing.a"],
        error: /Could not delete.*HTML page.*terraform state rm/s,
        state: kept,
        check: holds(things, ["theirs", "1"]),
      }, {
        before() {
          mend();
          for (const store of [declared, listed]) store.delete("1");
          for (const path of ["/declared/1", "/listed/1"]) api.on(`GET ${path}`, page);
        },
        actions: { "test_declared.a": "create", "test_listed.a": "create" },
      }],
      destroy: { check: holds(things, ["theirs"]) },
    };
  },
);

acceptance(
  "an HTML 404 that may be the API's own is believed with a warning, unless the document promises JSON",
  (api) => {
    const [things, promised] = ["/things", "/promised"].map((path) => serve(api, path));
    const document = crud([{ schema }, { schema, entity: "Promised", path: "/promised" }]);
    document.paths["/promised/{id}"].get.responses[404] = content(object({ message: string }));
    const plain = { ...page, body: "<html><h1>Not Found</h1></html>" };
    let mend;
    return {
      document,
      steps: [{ config: thing() + thing("promised") }, {
        before() {
          things.delete("1");
          api.on("GET /things/1", plain);
        },
        warning: /seems to be gone.*HTML page.*import it/s,
        actions: { "test_thing.a": "create" },
        check: holds(things, ["theirs", "2"]),
      }, {
        before: () => mend = api.on("GET /promised/1", plain),
        error: /Could not read.*HTML page/s,
        state: { "test_promised.a": { id: "1" } },
        check: () => mend(),
      }],
      destroy: { check: holds(promised, ["theirs"]) },
    };
  },
);
