import assert from "node:assert/strict";
import { operationsOf } from "../../../src/compile/annotations/entities.ts";
import { Context } from "../../../src/compile/context.ts";
import { operationCredentials } from "../../../src/compile/provider/security.ts";
import { crud, object, string } from "../../harness/mod.ts";
import { compiled } from "./support.ts";

Deno.test("operations bring the credentials of the schemes that the root lacks, each once", () => {
  const root = "file:///openapi.yaml";
  const bearer = { type: "http", scheme: "bearer" };
  const operations = {
    create: { security: [{ main: [], admin: [] }] },
    delete: { security: [{ admin: [] }, { b: [] }] },
  };
  const document = crud({ schema: object({ name: string }), operations }, {
    security: [{ main: [] }],
    components: { securitySchemes: { main: bearer, admin: bearer, b: { type: "http", scheme: "basic" } } },
  });
  const context = new Context({
    root,
    documents: { [root]: JSON.parse(JSON.stringify(document)) },
    problems: [],
    locate: (file, pointer) => ({ file, pointer }),
  });
  const names = (method?: string) =>
    operationCredentials(
      context,
      [...operationsOf(context)].filter((operation) => !method || operation.method === method),
    )
      .map(({ name, sensitive, optional }) => sensitive && optional && name);
  assert.deepEqual(names(), ["admin", "username", "password"]);
  assert.deepEqual(names("POST"), ["admin"]);
  assert.deepEqual(names("GET"), []);
});

const withSchemes = (securitySchemes) =>
  compiled(crud({ schema: object({ name: string }) }, {
    security: Object.keys(securitySchemes).map((name) => ({ [name]: [] })),
    components: { securitySchemes },
  }));

Deno.test("an http scheme that cannot be sent is warned of, in its place", () => {
  const http = (scheme: string) => ({ type: "http", scheme });
  const { problems } = withSchemes({ a: http("Negotiate"), b: http("API key"), c: http("Token"), d: http("digest") });
  assert.deepEqual(problems.map(({ severity, place }) => [severity, place?.pointer]), [
    ["warning", "/components/securitySchemes/a/scheme"],
    ["warning", "/components/securitySchemes/b/scheme"],
  ]);
});

Deno.test("mutualTLS follows a certificate setting that had to give up its name", () => {
  assert.deepEqual(withSchemes({ clientCertificate: { type: "mutualTLS" } }).model.api.schemes.clientCertificate, {
    kind: "mutualTLS",
    certificate: "provider_client_certificate",
    key: "client_key",
    token: "client_certificate",
  });
});
