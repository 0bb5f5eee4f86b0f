import assert from "node:assert/strict";
import { join } from "node:path";
import { loadDropIn } from "../../../src/load/dropin.ts";
import { createProvider } from "../../../src/provider/provider.ts";
import { object, openapi, string } from "../../harness/document.ts";
import { operation } from "./support.ts";

Deno.test("a dropped-in executable infers a plain document, and tells Terraform", async () => {
  const folder = await Deno.makeTempDir();
  try {
    const document = openapi({ "/things/{id}": { get: operation(undefined, object({ name: string })) } });
    await Deno.writeTextFile(join(folder, "shop.openapi.json"), JSON.stringify(document));
    const { model, problems } = await loadDropIn(join(folder, "terraform-provider-shop"));
    assert.deepEqual(Object.keys(model.dataSources), ["shop_thing"]);
    assert.match(createProvider(model, { log: () => {}, problems }).diagnostics[0].detail, /were inferred/);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
