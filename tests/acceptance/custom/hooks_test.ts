import assert from "node:assert/strict";
import { acceptance, Api, collection, crud, object, string } from "../../harness/mod.ts";

const schema = object({ "name!": string });
const thing = (name: string) => `resource "test_thing" "a" { name = "${name}" }`;
const code = (members: string) => ({
  "specform.ts": `import { defineProvider } from "specform";\nexport default defineProvider({ ${members} });`,
});

acceptance("hooks change each attempt at a request, and replace responses", (api) => {
  collection(api, "/v2/things", { respond: (item) => ({ data: item }) });
  api.on("GET /v2/things/{id}", { status: 418 }, { times: 1 });
  return {
    document: crud({ schema }),
    files: code(`
      beforeRequest(request, { attempt }) {
        request.url.pathname = "/v2" + request.url.pathname;
        request.headers.set("x-attempt", String(attempt));
        if (request.method === "PUT") request.method = "PATCH";
        if (request.body) request.body = JSON.stringify({ ...JSON.parse(request.body), source: "terraform" });
      },
      async afterResponse(response) {
        if (response.status === 418) return new Response(null, { status: 503 });
        if (response.ok && response.status !== 204) return Response.json((await response.json()).data, response);
      }`),
    steps: [{
      config: thing("a"),
      writes: [["POST /v2/things", { name: "a", source: "terraform" }]],
      state: { "test_thing.a": { id: "1" } },
    }, {
      config: thing("b"),
      writes: [["PATCH /v2/things/1", { name: "b", source: "terraform" }]],
      check: () => {
        const attempts = api.requests.slice(0, 4).map(({ headers }) => new Headers(headers).get("x-attempt"));
        assert.deepEqual(attempts, ["1", "1", "2", "1"]);
      },
    }],
  };
});

acceptance("what custom auth adds is masked, and stays with the API's origin", async (api) => {
  const things = collection(api);
  const other = await Api.start();
  api.defer(() => other[Symbol.asyncDispose]());
  other.on("GET /copy", () => ({ json: things.get("1") }));
  const signed = {
    type: "http",
    scheme: "custom",
    "x-speakeasy-custom-security-scheme": { schema: object({ "appId!": string, "appKey!": string }) },
  };
  return {
    document: crud({ schema }, { security: [{ signed: [] }], components: { securitySchemes: { signed } } }),
    provider: `app_id = "one"\napp_key = "abcdefgh"`,
    files: code(`auth: { signed(request, { settings }) {
      request.headers.set("x-seen", Object.keys(settings).sort().join());
      request.headers.set("x-proof", "Proof " + [...settings.app_key].reverse().join(""));
      request.url.searchParams.set("stamp", settings.app_key.toUpperCase());
    } }`),
    steps: [{
      config: thing("a"),
      warning: false,
      check: () => {
        const { headers, target } = api.requests[0];
        assert.equal(target, "/things?stamp=ABCDEFGH");
        assert.equal(new Headers(headers).get("x-proof"), "Proof hgfedcba");
        assert.equal(new Headers(headers).get("x-seen"), "app_id,app_key,signed");
      },
    }, {
      before: () => {
        const location = `${other.url}/copy?stamp=ABCDEFGH`;
        api.on("GET /things/1", { status: 302, headers: { location } }, { times: 1 });
      },
      check: () => {
        const seen = other.requests.map(({ target, headers }) => [target, new Headers(headers).get("x-proof")]);
        assert.deepEqual(seen, [["/copy", null]]);
      },
    }, {
      before: () => api.on("GET /things/1", { status: 403, json: { message: "no hgfedcba ABCDEFGH" } }, { times: 1 }),
      error: /no \(sensitive\) \(sensitive\)/,
      check: ({ log }) => {
        assert.match(String(log), /x-proof: \(sensitive\)/);
        assert.doesNotMatch(String(log), /hgfedcba|ABCDEFGH/);
      },
    }],
  };
});

acceptance("an exception in a hook is named, holds no secret and loses no object", (api) => {
  collection(api);
  const securitySchemes = { token: { type: "http", scheme: "bearer" } };
  return {
    document: crud({ schema }, { security: [{ token: [] }], components: { securitySchemes } }),
    provider: `token = "very-secret"`,
    files: code(`beforeRequest(_, { settings }) { throw new Error("bad " + settings.token); }`),
    steps: [{
      config: thing("a"),
      error: /custom beforeRequest hook failed on POST \/things: bad \(sensitive\)$/,
      requests: [],
    }, {
      files: code(`afterResponse() { throw new Error("boom"); }`),
      error: /custom afterResponse hook failed on POST \/things: boom/,
      state: { "test_thing.a": { id: "1" } },
    }, {
      error: /custom afterResponse hook failed on GET \/things\/1: boom/,
      state: { "test_thing.a": { id: "1" } },
    }, { files: code(""), actions: { "test_thing.a": "replace" } }],
  };
});
