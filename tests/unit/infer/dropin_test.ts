import assert from "node:assert/strict";
import { join } from "node:path";
import { loadDropIn } from "../../../src/load/dropin.ts";
import { createProvider } from "../../../src/provider/provider.ts";
import { crud, object, openapi, string } from "../../harness/document.ts";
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

Deno.test("a dropped-in executable follows the edition of its document", async () => {
  const folder = await Deno.makeTempDir();
  const labelsIn = async (edition) => {
    const document = crud({ schema: object({ labels: { type: "object" } }) }, { "x-specform-edition": edition });
    await Deno.writeTextFile(join(folder, "shop.openapi.json"), JSON.stringify(document));
    const { model } = await loadDropIn(join(folder, "terraform-provider-shop"));
    return model.resources.shop_thing.type.attributes.find(({ name }) => name === "labels").type.kind;
  };
  try {
    assert.equal(await labelsIn(undefined), "object");
    assert.equal(await labelsIn(2), "map");
    await assert.rejects(labelsIn(3), /edition/);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
