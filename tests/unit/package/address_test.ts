import assert from "node:assert/strict";
import { pluginPath, providerAddress } from "../../../src/package/address.ts";

Deno.test("an address comes from the override, the namespace or the local default", () => {
  assert.equal(providerAddress({ name: "a" }), "terraform.local/local/a");
  assert.equal(providerAddress({ name: "a", namespace: "Team" }), "registry.terraform.io/team/a");
  assert.equal(providerAddress({ name: "a", namespace: "team" }, "example.com/x/b"), "example.com/x/b");
});

Deno.test("neither an address nor a version can lead out of the plugin directory", () => {
  for (const address of ["../x/a", "a", "h/../a", 'h/x/a"', "h/x/y/z"]) {
    assert.throws(() => providerAddress({ name: "a" }, address), /not a provider address/);
  }
  assert.throws(() => pluginPath("h/x/a", "1.0.0/../.."), /cannot install version/);
});
