/** Writes whose progress shows only in the object's `provisioningState`. */
import assert from "node:assert/strict";
import { acceptance, integer, object, string } from "../../harness/mod.ts";
import { notFound, op, plain, ref } from "./paths.ts";

const Vault = object({
  name: { ...string, readOnly: true },
  properties: object({
    size: integer,
    provisioningState: { ...string, readOnly: true, enum: ["Scaling", "Succeeded", "Failed"] },
  }),
});

acceptance("a write waits while its object is being provisioned, and reports a failure", (api) => {
  const theirs = { name: "b", properties: { size: 9, provisioningState: "Succeeded" } };
  const vaults = new Map([["b", structuredClone(theirs)]]);
  let readsLeft = 0;
  api.on("PUT /vaults/{name}", ({ params: { name }, json }) => {
    vaults.set(name, { name, properties: { size: json.properties.size, provisioningState: "Scaling" } });
    readsLeft = 3;
    return { status: 201, json: vaults.get(name) };
  });
  api.on("GET /vaults/{name}", ({ params }) => {
    const json = vaults.get(params.name);
    if (!json) return notFound;
    if (--readsLeft === 0) json.properties.provisioningState = json.properties.size === 13 ? "Failed" : "Succeeded";
    return { json };
  });
  api.on("DELETE /vaults/{name}", ({ params }) => (vaults.delete(params.name), {}));
  const config = (size) => `resource "test_vault" "a" {\n name = "a"\n properties = { size = ${size} }\n}`;
  const isReady = (size) => ({
    config: config(size),
    state: { "test_vault.a": { "properties.provisioning_state": "Succeeded" } },
    check: () => assert.deepEqual(vaults.get("a").properties, { size, provisioningState: "Succeeded" }),
  });
  const item = { get: op(undefined, ref("Vault")), put: op(ref("Vault"), ref("Vault")), delete: op() };
  return {
    document: plain({ "/vaults/{name}": item }, { Vault }),
    steps: [isReady(1), isReady(2), { config: config(13), error: /provisioningState is "Failed"/ }],
    destroy: { check: () => assert.deepEqual([...vaults.values()], [theirs]) },
  };
});
