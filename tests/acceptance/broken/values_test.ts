/** Annotations that lose a value, keep a plan from coming clean, or show a secret. */
import { array, collection, crudPaths, integer, map, object, string } from "../../harness/mod.ts";
import { bodyOf, brokenSuite, responseOf } from "./suite.ts";

/** The paths of `crudPaths`, by what follows the collection's. */
function pathsOf(options: Parameters<typeof crudPaths>[0]) {
  const paths = crudPaths(options);
  return { "": paths["/things"], "/{id}": paths["/things/{id}"] };
}

/** Lays `keywords` over a property in every body that has it. */
const annotate = (name: string, keywords: object) => ({ "": all, "/{id}": item }) => {
  const update = item.put ?? item.patch;
  const schemas = [...[all.post, update].map(bodyOf), ...[all.post, item.get, update].map(responseOf)];
  for (const { properties } of schemas) Object.assign(properties[name] ?? {}, keywords);
};

const editable = {
  "name!": string,
  note: string,
  size: integer,
  labels: map(string),
  password: { ...string, format: "password" },
  api_token: string,
};

brokenSuite("values that a PUT replaces", {
  // It chooses a size, masks secrets, and never changes a region.
  serve(api, path) {
    const held = collection(api, path, {
      store: (item, _, prior) => ({ size: 8, ...item, region: (prior ?? item).region ?? null }),
      respond: ({ password: _, ...item }) => ({ ...item, ...item.api_token ? { api_token: "(hidden)" } : {} }),
    });
    held.set("theirs", { id: "theirs", name: "Theirs" });
    api.on(
      `POST ${path}`,
      ({ json }, next) => json?.["name"] ? next() : { status: 400, json: { name: ["Required."] } },
    );
    return held;
  },
  paths: (entity) => pathsOf({ entity, schema: object({ ...editable, region: string }), update: object(editable) }),
  faults: {
    "a value is ignored in the read": {
      edit: ({ "/{id}": item }) => responseOf(item.get).properties.note["x-speakeasy-ignore"] = true,
      check: /No read of \w+ refreshes note/,
    },
    "a value that the API returns is called write-only": {
      edit: annotate("note", { writeOnly: true }),
      check: /No read of \w+ refreshes note/,
    },
    "a value is ignored in the update, which then erases it": {
      edit: ({ "/{id}": item }) => bodyOf(item.put).properties.note["x-speakeasy-ignore"] = true,
      test: ["update", /note/],
    },
    "a required value is called read-only": {
      edit: annotate("name", { "x-speakeasy-param-readonly": true }),
      test: ["create", /400/],
    },
    "a value that no update sends is planned in place": {
      edit: annotate("region", { "x-speakeasy-param-force-new": false }),
      check: /A change to region of \w+ is planned in place/,
    },
    "a value that the server will not change is declared in the update": {
      edit: ({ "/{id}": item }) => bodyOf(item.put).properties.region = string,
      test: ["update", /region/],
    },
    "no attribute reaches the update": {
      edit({ "/{id}": item }) {
        for (const [name, schema] of Object.entries<object>(bodyOf(item.put).properties)) {
          Object.assign(schema, { "x-speakeasy-name-override": `new_${name}` });
        }
      },
      check: /No attribute of \w+ reaches PUT/,
    },
    "a map becomes an object without properties": {
      edit: annotate("labels", { additionalProperties: undefined }),
      check: /"labels" is an object without properties/,
    },
    "a transform drops a value": {
      edit: ({ "": all }) => bodyOf(all.post)["x-speakeasy-transform-to-api"] = { jq: "del(.note)" },
      test: ["empty plan", /note/],
    },
    "a transform changes what is read": {
      edit: ({ "/{id}": item }) =>
        responseOf(item.get).properties.size["x-speakeasy-transform-from-api"] = { jq: ". + 1" },
      test: ["empty plan", /size/],
    },
    "a masked secret is compared as plain text": {
      edit: annotate("api_token", { "x-speakeasy-param-sensitive": false }),
      test: ["import", /differs in api_token/],
    },
    "a password is shown": {
      edit: annotate("password", { "x-speakeasy-param-sensitive": false }),
      check: /Plans show password/,
    },
  },
});

brokenSuite("values that a PATCH merges", {
  serve(api, path) {
    const held = collection(api, path);
    held.set("theirs", { id: "theirs", name: "Theirs" });
    return held;
  },
  paths: (entity) =>
    pathsOf({ entity, method: "patch", schema: object({ "name!": string, uris: array(string), labels: map(string) }) }),
  faults: {
    "a removed list stays": {
      edit: ({ "/{id}": item }) =>
        bodyOf(item.patch)["x-speakeasy-transform-to-api"] = { jq: "with_entries(select(.value | length > 0))" },
      test: ["remove", /uris/],
    },
  },
});

const variant = (field: string) => object({ "kind!": string, [field]: string });
const source = { oneOf: [{ $ref: "#/components/schemas/Disk" }, { $ref: "#/components/schemas/Tape" }] };
const mapping = { disk: source.oneOf[0].$ref, tape: source.oneOf[1].$ref };
const KEY = "a-key-for-tests";
Deno.env.set("BEE_HIVE_KEY", KEY);

brokenSuite("variants, references and a credential", {
  // It takes a keeper's login and returns the keeper.
  serve(api, path) {
    const held = collection(api, path, {
      respond: (item) => ({ ...item, keeper: { login: item.keeper, team: "Keepers" } }),
    });
    held.set("theirs", { id: "theirs", name: "Theirs" });
    api.on(`POST ${path}`, ({ headers }, next) => headers["x-key"] === KEY ? next() : { status: 401, json: {} });
    return held;
  },
  paths(entity) {
    const common = { "name!": string, "source!": { ...source, discriminator: { propertyName: "kind", mapping } } };
    return pathsOf({
      entity,
      schema: object({ ...common, "keeper!": { ...string, "x-specform-read-from": "login" } }),
      response: object({ id: string, ...common, keeper: object({ login: string, team: string }) }),
    });
  },
  root: {
    "x-specform-edition": 2,
    security: [{ hiveKey: [] }],
    components: {
      schemas: { Disk: variant("device"), Tape: variant("reel") },
      securitySchemes: { hiveKey: { type: "apiKey", in: "header", name: "X-Key" } },
    },
  },
  faults: {
    "a response is taken for the wrong variant": {
      edit: ({ "/{id}": item }) =>
        responseOf(item.get).properties.source.discriminator.mapping = { disk: mapping.tape, tape: mapping.disk },
      check: /has source.disk.device.* in another variant/,
    },
    "a value is read from the wrong property": {
      edit: annotate("keeper", { "x-specform-read-from": "team" }),
      test: ["empty plan", /keeper/],
    },
    "the credential is not sent": {
      edit: ({ "": all }) => all.post.security = [],
      test: ["create", /401/],
    },
  },
});
