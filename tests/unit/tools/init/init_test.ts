import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../../../src/host/files.ts";
import { planProject } from "../../../../src/tools/init/init.ts";
import { writeTree } from "../../../../src/tools/init/write.ts";
import { Api } from "../../../harness/api.ts";
import { crud, object, string } from "../../../harness/document.ts";

const documentWith = ($ref) => JSON.stringify(crud({ schema: object({ "name!": { $ref } }) }));
const overlay = (update) =>
  JSON.stringify({ overlay: "1.0.0", info: { title: "t", version: "1" }, actions: [{ target: "$.info", update }] });
const copies = ({ files }) => Object.keys(files).filter((path) => /^(openapi|overlays)\//.test(path)).sort();
const test = (name, body) => Deno.test(name, () => inScratchFolder(body));

test("referred files, overlays and settings come along", async (folder) => {
  await writeTree(folder, {
    "v1/api/main doc.json": documentWith("../../v1/shared/name.json"),
    "v1/api/gen.yaml": "terraform: { packageName: old, version: 2.0.0, author: acme }",
    "v1/shared/name.json": JSON.stringify(string),
    "a/fix.json": overlay({ version: "7" }),
    "b/fix.json": overlay({ version: "8" }),
  });
  const overlays = ["a", "b"].map((name) => join(folder, name, "fix.json"));
  const made = await planProject({ source: join(folder, "v1/api/main doc.json"), name: "shop", overlays });
  assert.deepEqual(copies(made), [
    "openapi/v1/api/main doc.json",
    "openapi/v1/shared/name.json",
    "overlays/2-fix.json",
    "overlays/fix.json",
  ]);
  const { name, version, namespace, api } = made.model;
  assert.deepEqual([name, version, namespace, api.documentVersion], ["shop", "2.0.0", "acme", "8"]);
});

test("a folder with a document is a source, and a project is not", async (folder) => {
  await writeTree(folder, { "in/openapi.json": documentWith("name.json"), "in/name.json": JSON.stringify(string) });
  const made = await planProject({ source: join(folder, "in") });
  assert.deepEqual(copies(made), ["openapi/name.json", "openapi/openapi.json"]);
  await writeTree(join(folder, "out"), made.files);
  await assert.rejects(planProject({ source: join(folder, "out") }), /a project already/);
});

test("a reference by an absolute path is refused", async (folder) => {
  await writeTree(folder, { "api.json": documentWith(join(folder, "name.json")), "name.json": JSON.stringify(string) });
  await assert.rejects(planProject({ source: join(folder, "api.json") }), /name\.json would not follow the copy/);
});

Deno.test("a URL is kept, unless it may hold a secret", async () => {
  await using api = await Api.start();
  api.on("GET /v1/api.json", { json: JSON.parse(documentWith("name.json")) });
  api.on("GET /v1/name.json", { json: string });
  const url = `${api.url}/v1/api.json`;
  const kept = await planProject({ source: url });
  assert.deepEqual(copies(kept), []);
  assert.ok(kept.files[".speakeasy/workflow.yaml"].includes(url));
  for (const source of [`${url}?key=hunter2`, url.replace("//", "//me:hunter2@")]) {
    const copied = await planProject({ source });
    assert.deepEqual(copies(copied), ["openapi/api.json", "openapi/name.json"]);
    for (const text of Object.values(copied.files)) assert.doesNotMatch(Buffer.from(text).toString(), /hunter2/);
  }
});

test("nothing is overwritten, and a failed write leaves nothing", async (folder) => {
  await writeTree(folder, { mine: "mine" });
  await Deno.symlink(join(folder, "nowhere"), join(folder, "link"));
  await assert.rejects(writeTree(folder, { first: "", mine: "", link: "" }), /already has mine, link/);
  await assert.rejects(writeTree(folder, { "deep/er/first": "", "mine/second": "" }));
  assert.deepEqual(readdirSync(folder).sort(), ["link", "mine"]);
  assert.equal(readFileSync(join(folder, "mine"), "utf8"), "mine");
});
