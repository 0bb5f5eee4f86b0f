/** Neither `check` nor `test` finds fault with a resource that does all that its API allows. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { inScratchFolder } from "../../../src/host/files.ts";
import { check } from "../../../src/tools/check/check.ts";
import { Api, collection, crud, object, string } from "../../harness/mod.ts";
import { testOn } from "./command.ts";

const named = object({ "name!": string });

const document = crud([{
  entity: "Tag",
  path: "/tags",
  schema: named,
  response: { ...named, "x-speakeasy-entity": "Tag" },
  parameter: { name: "name" },
  update: object({ "name!": { ...string, "x-speakeasy-param-force-new": true } }),
  operations: { delete: { parameters: [{ name: "force", in: "query", schema: { type: "boolean" } }] } },
}, {
  entity: "Login",
  path: "/logins",
  schema: object({ "name!": string, auth: object({ password: string }) }),
  response: object({ id: string, name: string }),
}]);

Deno.test("check warns of no parameter that an update lacks, and of no unread object of secrets", async () => {
  await inScratchFolder(async (folder) => {
    const source = join(folder, "api.json");
    Deno.writeTextFileSync(source, JSON.stringify(document));
    const { problems, resources } = await check(source);
    assert.deepEqual(problems.filter(({ severity }) => severity !== "notice"), []);
    assert.deepEqual(resources.map(({ updates, drift }) => [updates, drift]), [["yes", "yes"], ["n/a", "yes"]]);
  });
});

Deno.test("an update with no value to change is not proved, and does not fail", async () => {
  await using api = await Api.start();
  const tags = collection(api, "/tags", { key: "name" });
  tags.set("other", { name: "other" });
  const { code, results, stdout } = await testOn(api, document, ["--only", "bee_tag"]);
  assert.deepEqual([code, results.tag.stage.update.status, [...tags.keys()]], [0, "not proved", ["other"]], stdout);
});

Deno.test("a resource that its owner has made to replace on every edit does not fail", async () => {
  await using api = await Api.start();
  const pins = collection(api, "/pins");
  const schema = object({ "name!": { ...string, "x-speakeasy-param-force-new": true } });
  const { code, results, stdout } = await testOn(api, crud({ entity: "Pin", path: "/pins", schema }), []);
  assert.deepEqual([code, results.pin.stage.update.status, pins.size], [0, "not proved", 0], stdout);
});
