/** In edition 2, what is the same for every call belongs to the provider, and a call's switches belong to nobody. */
import assert from "node:assert/strict";
import { acceptance, boolean, collection, type Node, object, openapi, string } from "../../harness/mod.ts";
import { operation as op, parameter } from "../../unit/infer/support.ts";

const pot = object({ id: { ...string, readOnly: true }, name: string });
const flag = (name: string): Node => ({ name, in: "query", schema: boolean });

function documentWith(header: Node): Node {
  const taking = (...parameters: Node[]): Node => ({ parameters: [header, flag("pretty"), ...parameters] });
  const region = parameter("region", "query");
  return openapi({
    "/pots": { post: op(pot, pot, taking(flag("dryRun"), region)) },
    "/pots/{id}": {
      get: op(undefined, pot, taking(parameter("expand", "query"), flag("withHistory"), region)),
      patch: op(pot, pot, taking(flag("dryRun"), region)),
      delete: op(undefined, undefined, taking(flag("force"), region)),
    },
  }, { "x-specform-edition": 2 });
}

const potWith = (body: string): string => `resource "test_pot" "a" {\nname = "a"\n${body}\n}`;

acceptance("a common header is a setting, switches are gone, and a scope and a delete's force stay", (api) => {
  const pots = collection(api, "/pots");
  pots.set("other", { id: "other", name: "other" });
  const gone = ["x_studio", "pretty", "dry_run", "expand", "with_history"];
  return {
    document: documentWith(parameter("X-Studio", "header")),
    provider: `x_studio = "east"`,
    steps: [{
      config: potWith(gone.map((name) => `${name} = "true"`).join("\n")),
      error: gone.map((name) => new RegExp(`"${name}" is not expected here`)),
    }, {
      config: potWith(`region = "eu"\nforce = true`),
      check: () => assert.deepEqual(pots.get("1"), { id: "1", name: "a" }),
    }, {
      command: "destroy",
      requests: ["GET /pots/1?region=eu", "DELETE /pots/1?force=true&region=eu"],
      check() {
        assert.deepEqual([...new Set(api.requests.map(({ headers }) => headers["x-studio"]))], ["east"]);
        assert.deepEqual([...pots.keys()], ["other"]);
      },
    }],
  };
});

acceptance("a required header is asked for before anything is sent, unless it has only one value", (api) => {
  collection(api, "/pots");
  const version = { ...parameter("Api-Version", "header"), required: true };
  return {
    document: documentWith(version),
    steps: [{ config: potWith(""), error: /needs the parameter "Api-Version". Set api_version in the/, requests: [] }, {
      document: documentWith({ ...version, schema: { ...string, enum: ["7"] } }),
      check: () => assert.deepEqual([...new Set(api.requests.map(({ headers }) => headers["api-version"]))], ["7"]),
    }],
  };
});

acceptance("a read keeps the scope that an update and a delete take, though the create has it elsewhere", (api) => {
  const pots = collection(api, "/pots");
  api.on("* /pots/{id}", ({ query }, next) => query.get("region") === "eu" ? next() : { status: 404, json: {} });
  const scoped = { parameters: [parameter("region", "query")] };
  return {
    document: openapi({
      "/pots": { post: op(pot, pot) },
      "/pots/{id}": {
        get: op(undefined, pot, scoped),
        patch: op(pot, pot, scoped),
        delete: op(undefined, undefined, scoped),
      },
    }, { "x-specform-edition": 2 }),
    steps: [{ config: potWith(`region = "eu"`), check: () => assert.equal(pots.size, 1) }],
    destroy: { check: () => assert.equal(pots.size, 0) },
  };
});

acceptance("a create without a body keeps the values that are named like switches", (api) => {
  const names = ["callback", "exclude", "watch", "merge_request_id", "target_api_version"];
  const pots = collection(api, "/pots");
  api.on("POST /pots", ({ query }) => ({ json: pots.set("1", { id: "1", ...Object.fromEntries(query) }).get("1") }));
  const values = Object.fromEntries(names.map((name) => [name, "v"]));
  return {
    document: openapi({
      "/pots": { post: op(undefined, pot, { parameters: ["name", ...names].map((name) => parameter(name, "query")) }) },
      "/pots/{id}": { get: op(undefined, pot), delete: op() },
    }, { "x-specform-edition": 2 }),
    steps: [{
      config: potWith(names.map((name) => `${name} = "v"`).join("\n")),
      check: () => assert.deepEqual(pots.get("1"), { id: "1", name: "a", ...values }),
    }],
  };
});

for (const header of ["X-Auth-Key", "Vendor-Subscription-Key", "X-Session-Id", "X-Jwt"]) {
  acceptance(`the common header ${header} is a secret`, (api) => {
    api.on("POST /pots", ({ headers }) => ({ status: 403, json: { message: `Bad ${headers[header.toLowerCase()]}` } }));
    return {
      document: documentWith(parameter(header, "header")),
      provider: `${header.toLowerCase().replaceAll("-", "_")} = "CANARY-credential"`,
      steps: [{
        config: potWith(""),
        error: /403/,
        check: ({ log, run }) => assert.doesNotMatch(log + run.stdout + run.stderr, /CANARY/),
      }],
    };
  });
}

acceptance("a read's switch that is named for a part of the object is no attribute", (api) => {
  collection(api, "/pots");
  const withLid = object({ id: { ...string, readOnly: true }, name: string, lid: object({ colour: string }) });
  return {
    document: openapi({
      "/pots": { post: op(withLid, withLid) },
      "/pots/{id}": { get: op(undefined, withLid, { parameters: [flag("lid")] }), delete: op() },
    }, { "x-specform-edition": 2 }),
    steps: [{ config: potWith(`lid = { colour = "red" }\nlid_input = true`), error: /"lid_input" is not expected/ }, {
      config: potWith(`lid = { colour = "red" }`),
      requests: [["POST /pots", { name: "a", lid: { colour: "red" } }]],
    }],
  };
});
