import assert from "node:assert/strict";
import { findDropIn, providerName } from "../../../src/load/executable.ts";
import { withFiles, withVariable } from "../spec/fixtures.ts";

Deno.test("the provider's name comes from the file name", () => {
  for (const suffix of ["", ".exe", "_v1.2.3", "_v1.2.3-rc.1_x5.exe"]) {
    assert.equal(providerName(`/bin/terraform-provider-my-api2${suffix}`), "my-api2");
  }
  assert.equal(providerName("/bin/specform"), undefined);
});

Deno.test("the document is found beside the executable, through links, or by variable", () =>
  withFiles({ "plugins/my-api.openapi.json": "", "bin/specform": "" }, async (folder) => {
    const file = "terraform-provider-my-api";
    await Deno.symlink("../bin/specform", `${folder}/plugins/${file}`);
    await Deno.symlink("plugins", `${folder}/linked`);
    await Deno.symlink(`linked/${file}`, `${folder}/${file}`);
    for (const path of [`plugins/${file}`, `linked/${file}`, file]) {
      const source = `${folder}/plugins/my-api.openapi.json`;
      assert.deepEqual(await findDropIn(`${folder}/${path}`), { name: "my-api", source });
    }
    await withVariable("SPECFORM_SPEC_MY_API", "other.yaml", async () => {
      assert.equal((await findDropIn(`${folder}/${file}`)).source, "other.yaml");
    });
    await assert.rejects(findDropIn(`${folder}/bin/${file}`), /my-api.openapi.yaml.*SPECFORM_SPEC_MY_API/);
    await assert.rejects(findDropIn(`${folder}/bin/specform`), /Rename it to terraform-provider-NAME/);
  }));
