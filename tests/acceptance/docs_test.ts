/** `specform docs` on a document with awkward text. Terraform judges the examples. */
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { load } from "js-yaml";
import {
  array,
  content,
  crudPaths,
  integer,
  map,
  newTerraform,
  object,
  openapi,
  providerAddress,
  ROOT,
  run,
  string,
} from "../harness/mod.ts";
import { Workspace } from "../harness/workspace.ts";

const TEXT = 'it\'s ${HOME} $${a} %{ if } $(false) `x` "q" \\ {{ .Name }}';
const PROSE = `Keeps: things # {{ .Nope }}\n---\n- item\r<!-- open\n\`\`\`sh\n${TEXT}`;

const thing = object({
  "name!": { ...string, example: TEXT, description: PROSE },
  "password!": { ...string, example: "hunter2", "x-speakeasy-param-sensitive": true },
  size: { ...integer, minimum: 1, maximum: 9, default: 3 },
  tone: { ...string, enum: ["a`b", "c"], deprecated: true },
  labels: map(string, { example: { "a ${b}": "```" } }),
  "rules!": array(object({ "port!": integer, "match!": object({ "host!": string }) })),
}, { "x-speakeasy-entity-description": PROSE });
const post = (operation: string) => ({
  post: {
    "x-speakeasy-entity-operation": operation,
    requestBody: { required: true, ...content(object({ "role!": string })) },
    responses: { 200: content(object({ token: string })) },
  },
});
const path = "/teams/{team}/things";
const things = crudPaths({ schema: thing, path }) as Record<string, Record<string, object>>;
things[path].parameters = [{ name: "team", in: "path", required: true, schema: { ...string, example: TEXT } }];
things[path].get = { responses: { 200: content(array({ ...thing, properties: { id: string, name: string } })) } };
const root = {
  servers: [{ url: "http://127.0.0.1:1" }],
  security: [{ key: [] }],
  components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } },
};
const document = openapi({ ...things, "/leases": post("Lease#open"), "/restarts": post("Restart#invoke") }, root);
const code = `import { defineDataSource, defineFunction, defineProvider } from "specform";
export default defineProvider({
  dataSources: { test_note: defineDataSource({ attributes: { text: { type: "string", required: true } }, read: () => ({}) }) },
  functions: { echo: defineFunction({ parameters: [{ name: "text", type: "string" }], returns: "string", run: (t) => t }) },
});`;

function project() {
  const folder = Deno.makeTempDirSync({ prefix: "specform-docs-" });
  const at = (path: string) => join(folder, path);
  const write = (path: string, text: string) => {
    Deno.mkdirSync(dirname(at(path)), { recursive: true });
    Deno.writeTextFileSync(at(path), text);
  };
  write("openapi.yaml", JSON.stringify(document));
  const args = ["docs", at("openapi.yaml"), "--name", "test", "--address", providerAddress("test"), "--out", folder];
  const read = (path: string) => Deno.readTextFileSync(at(path));
  const files = () =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => Deno.statSync(at(path)).isFile).sort();
  return {
    at,
    write,
    read,
    files,
    snapshot: () => files().map((path) => [path, read(path)]),
    docs: (...more: string[]) =>
      run(Deno.execPath(), ["run", "-A", "--no-check", join(ROOT, "main.ts"), ...args, ...more]),
    [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }),
  };
}

Deno.test("every kind gets a page and a valid example, and awkward text stays text", async () => {
  using p = project();
  p.write("specform.ts", code);
  const first = await p.docs();
  assert.equal(first.code, 0, first.stderr);
  const pages = p.files().filter((path) => path.startsWith("docs/"));
  assert.deepEqual(pages.map((path) => path.slice(5, -3)), [
    "actions/restart",
    "data-sources/note",
    "data-sources/thing",
    "ephemeral-resources/lease",
    "functions/echo",
    "index",
    "list-resources/thing",
    "resources/thing",
  ]);
  const page = p.read("docs/resources/thing.md");
  const front = load(page.split(/^---$/m)[1]) as Record<string, string>;
  assert.equal(front.page_title, "test_thing Resource - terraform-provider-test");
  assert.match(front.description, /^Keeps: things # \{\{ \.Nope \}\}\n[^]*\{\{ \.Name \}\}$/);
  assert.match(page, /^- `password` \(String, Sensitive\)/m);
  assert.match(page, /^- `size` \(Number\) Minimum: 1\. Maximum: 9\. Default: `3`\.$/m);
  assert.match(page, /^- `tone` \(String, Deprecated\).* Allowed values: ``"a`b"``, `"c"`\.$/m);
  assert.match(page, /^- `name` \(String\) Keeps.*\\<!-- open.*\.Name \}\}\.$/m);
  assert.match(page, /^````terraform$/m);
  const found = (pattern: RegExp) => [...page.matchAll(pattern)].map(([, name]) => name);
  assert.deepEqual(found(/\]\(#(.*?)\)/g), ["nestedatt--rules", "nestedatt--timeouts", "nestedatt--rules--match"]);
  assert.deepEqual(found(/<a id="(.*?)">/g).sort(), found(/\]\(#(.*?)\)/g).sort());
  assert.doesNotMatch(page, /hunter2/);
  assert.match(p.read("docs/index.md"), /= var\.test_\w+[^]*Environment variable: `TEST_SERVER_URL`/);

  const script = `terraform() { printf %s "$3"; }\n${p.read("examples/resources/test_thing/import.sh")}`;
  assert.deepEqual(JSON.parse((await run("sh", ["-c", script])).stdout), { team: TEXT, id: "my-id" });

  await using workspace = new Workspace({ terraform: await newTerraform() });
  await workspace.serve({ document, files: { "specform.ts": code } });
  // Both import blocks have the same target, so they take turns.
  const examples = p.files().filter((path) => /\.(tf|hcl)$/.test(path));
  for (const form of ["string-id", "identity"]) {
    for (const path of examples.filter((path) => !path.includes("import-by"))) {
      workspace.write(path.replaceAll("/", "_"), p.read(path));
    }
    workspace.write("import.tf", p.read(`examples/resources/test_thing/import-by-${form}.tf`));
    for (const args of [["fmt", "-check", "-diff"], ["validate", "-query"]]) {
      const { code, stdout, stderr } = await workspace.terraform(args);
      assert.equal(code, 0, stdout + stderr);
    }
  }
  // Both commands do look at query files.
  workspace.write("bad.tfquery.hcl", 'list "test_thing" "bad" {\nprovider = test\nconfig {\nnope = 1\n}\n}\n');
  assert.match((await workspace.terraform(["fmt", "-check"])).stdout, /bad\.tfquery/);
  assert.notEqual((await workspace.terraform(["validate", "-query"])).code, 0);

  const before = p.snapshot();
  assert.equal((await p.docs()).code, 0);
  assert.deepEqual(p.snapshot(), before);
});

Deno.test("templates shape pages, the user's files stay, and only our stale files go", async () => {
  using p = project();
  p.write("examples/resources/test_thing/resource.tf", "# mine\n");
  p.write("docs/resources/mine.md", "mine");
  p.write("docs/index.md", "my index");
  p.write("templates/resources.md.tmpl", "{{.Name}}\n{{ tffile .ExampleFile }}");
  p.write("templates/actions.md.tmpl", "kind");
  p.write("templates/actions/restart.md.tmpl", "{{.Type}}{{ if .HasImport }}!{{ end }}");
  p.write("templates/guides/start.md", "{{ as it is }}");
  assert.match((await p.docs()).stderr, /index\.md: This page was written or edited by hand/);
  assert.equal(p.read("docs/index.md"), "my index");
  assert.equal(p.read("docs/resources/thing.md"), "test_thing\n```terraform\n# mine\n```");
  assert.equal(p.read("docs/actions/restart.md"), "Action");
  assert.equal(p.read("docs/guides/start.md"), "{{ as it is }}");

  p.write("openapi.yaml", JSON.stringify(openapi({ "/restarts": post("Restart#invoke") }, root)));
  p.write("templates/index.md.tmpl", "\n {{ range .Things }}");
  const before = p.snapshot();
  const failed = await p.docs();
  assert.equal(failed.code, 1);
  assert.match(failed.stderr, /index\.md\.tmpl:2:2: range is not understood/);
  assert.deepEqual(p.snapshot(), before);

  p.write("templates/index.md.tmpl", "x".repeat(500_001));
  p.write("examples/ephemeral-resources/test_lease/ephemeral-resource.tf", "# edited\n");
  assert.match((await p.docs("--force")).stderr, /index\.md: This page has 501 KB/);
  for (
    const path of ["docs/resources/thing.md", "docs/ephemeral-resources", "examples/resources/test_thing/import.sh"]
  ) {
    assert.ok(!existsSync(p.at(path)), path);
  }
  assert.equal(p.read("docs/resources/mine.md"), "mine");
  assert.equal(p.read("examples/resources/test_thing/resource.tf"), "# mine\n");
  assert.equal(p.read("examples/ephemeral-resources/test_lease/ephemeral-resource.tf"), "# edited\n");
});
