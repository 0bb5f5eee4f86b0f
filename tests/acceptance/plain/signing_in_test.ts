/** Signing in to an API whose document has no security scheme. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { acceptance, Api, collection, type Node, object, openapi, ROOT, run, string } from "../../harness/mod.ts";
import { operation as op } from "../../unit/infer/support.ts";

const TOKEN = "k9Zr41xQwe7Lm2";
const label = object({ id: { ...string, readOnly: true }, name: string });
const config = `resource "test_label" "a" { name = "a" }`;

function documentWith(parameters: Node[] = []): Node {
  return openapi({
    "/labels": { parameters, post: op(label, label) },
    "/labels/{id}": { parameters, get: op(undefined, label), put: op(label, label), delete: op() },
  });
}

/** Serves labels to requests with the header `wanted`, and echoes the token of any other. */
function serve(api: Api, wanted: string): ReturnType<typeof collection> {
  const labels = collection(api, "/labels");
  api.on("*", ({ headers: { authorization = "" } }, next) => {
    if (authorization === wanted) return next();
    return { status: 401, json: { message: `Unknown token ${authorization.split(" ").at(-1)}` } };
  });
  return labels;
}

/** Runs the command line in a folder that has `files`. */
async function specform(files: Record<string, string>, args: string[], env: Record<string, string>) {
  const cwd = await Deno.makeTempDir({ prefix: "specform-signing-in-" });
  for (const [name, text] of Object.entries(files)) await Deno.writeTextFile(join(cwd, name), text);
  const paths = args.map((arg) => Object.hasOwn(files, arg) ? join(cwd, arg) : arg);
  const result = await run(Deno.execPath(), ["run", "-A", join(ROOT, "main.ts"), ...paths], { env });
  await Deno.remove(cwd, { recursive: true });
  return { code: result.code, text: result.stdout + result.stderr };
}

const testOn = (api: Api): string[] => ["test", "api.json", "--name", "test", "--server-url", api.url];

acceptance("an Authorization parameter is a credential, which is sent whole and never shown", (api) => {
  const labels = serve(api, `Token ${TOKEN}`);
  return {
    document: documentWith([{ name: "authorization", in: "header", required: true, schema: string }]),
    steps: [{ config, error: /answered 401.*Set authorization in the provider block/s }, {
      provider: `authorization = "Token ${TOKEN}-old"`,
      error: /Unknown token/,
      check: ({ output, log }) => assert.ok(!`${output}${log}`.includes(TOKEN)),
    }, {
      provider: `authorization = "Token ${TOKEN}"`,
      check: () => assert.deepEqual([...labels.values()], [{ id: "1", name: "a" }]),
    }],
  };
});

acceptance("a 401 says that the document has no scheme, and shows an overlay", (api) => {
  serve(api, `Bearer ${TOKEN}`);
  return {
    document: documentWith(),
    steps: [{ config, error: /answered 401.*lists no security scheme.*securitySchemes:.*http_headers/s }],
  };
});

Deno.test("the overlay that a 401 shows gives the provider a credential", async () => {
  await using api = await Api.start();
  serve(api, `Bearer ${TOKEN}`);
  const files = { "api.json": JSON.stringify(documentWith()) };
  const refused = await specform(files, testOn(api), {});
  const [overlay] = /^ *overlay: 1\.1\.0.*scheme: bearer \}/ms.exec(refused.text) ?? assert.fail(refused.text);

  const args = [...testOn(api), "--overlay", "security.yaml"];
  const { code, text } = await specform({ ...files, "security.yaml": overlay }, args, { TEST_TOKEN: TOKEN });
  assert.equal(code, 0, text);
});

Deno.test("http_headers comes from the environment as JSON, and bad JSON is an error that does not quote it", async () => {
  await using api = await Api.start();
  const labels = serve(api, `Bearer ${TOKEN}`);
  const files = { "api.json": JSON.stringify(documentWith()) };
  const good = await specform(files, testOn(api), { TEST_HTTP_HEADERS: `{"Authorization": "Bearer ${TOKEN}"}` });
  assert.match(good.text, /1 of 1 resources? passed/);
  assert.equal(labels.size, 0);

  for (const value of [`Authorization: Bearer ${TOKEN}`, `{"Authorization": ["${TOKEN}"]}`]) {
    const bad = await specform(files, testOn(api), { TEST_HTTP_HEADERS: value });
    assert.match(bad.text, /TEST_HTTP_HEADERS must be a JSON\s+object/);
    assert.ok(bad.code !== 0 && !bad.text.includes(TOKEN), bad.text);
  }
});
