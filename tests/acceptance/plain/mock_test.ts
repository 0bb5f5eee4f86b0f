/** `specform test` on the mock, for what only edition 2 makes of a plain document. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { integer, object, openapi, ROOT, run, string } from "../../harness/mod.ts";
import { operation as op } from "../../unit/infer/support.ts";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

Deno.test("the mock serves undeclared keys, ids that are read as objects, and resource names", async () => {
  const rule = object({ "title!": string });
  const site = object({ id: integer, name: string, tenant: object({ id: integer, name: string }) });
  const written = object({ "name!": string, "tenant!": integer });
  const document = openapi({
    "/rules": { post: op(rule) },
    "/rules/{ruleId}": { get: op(undefined, rule), put: op(rule), delete: op() },
    "/sites": { post: op(written, site) },
    "/sites/{id}": { get: op(undefined, site), put: op(written, site), delete: op() },
    "/v1/{parent}/shelves": { post: op(ref("Shelf"), ref("Shelf")) },
    "/v1/{name}": { get: op(undefined, ref("Shelf")), patch: op(ref("Shelf"), ref("Shelf")), delete: op() },
  }, {
    "x-specform-edition": 2,
    components: { schemas: { Shelf: object({ name: { ...string, readOnly: true }, theme: string }) } },
  });
  const file = Deno.makeTempFileSync({ suffix: ".json" });
  try {
    Deno.writeTextFileSync(file, JSON.stringify(document));
    const args = ["run", "-A", join(ROOT, "main.ts"), "test", file, "--name", "bee"];
    const { code, stdout, stderr } = await run(Deno.execPath(), args);
    assert.match(stdout, /3 of 3 resources passed/, stdout + stderr);
    assert.equal(code, 0);
  } finally {
    Deno.removeSync(file);
  }
});
