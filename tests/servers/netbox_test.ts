/** NetBox's own document, with no overlay written by hand, against a real NetBox. */
import assert from "node:assert/strict";
import type { JsonObject } from "../../src/base/json.ts";
import { expectAttributes } from "../harness/mod.ts";
import { AUTHORIZATION, startNetBox } from "./netbox.ts";
import { netBoxSubjects } from "./netbox_subjects.ts";
import { serverTest } from "./support/mod.ts";

serverTest("NetBox's resources live and die on a real server", startNetBox, async (server) => {
  const tenant = await server.call("POST", "/tenancy/tenants/", { name: "Other", slug: "other" });
  const asns: JsonObject[] = [];
  const rir = await server.call("POST", "/ipam/rirs/", { name: "Private", slug: "private" });
  for (const asn of [64512, 64513]) asns.push(await server.call("POST", "/ipam/asns/", { asn, rir: rir.id }));
  const bystander = await server.call("POST", "/dcim/sites/", { name: "Other", slug: "other", tenant: tenant.id });
  return {
    name: "netbox",
    document: server.document,
    maxActions: 0,
    env: { NETBOX_TOKEN_AUTH: AUTHORIZATION },
    subjects: netBoxSubjects(server, { tenant: Number(tenant.id), asns: asns.map(({ id }) => Number(id)) }),
    example: async ({ state }) => {
      assert.equal(state.resources["data.netbox_site.bergen"].id, state.resources["netbox_site.bergen"].id);
      const address = await server.call("GET", `/ipam/ip-addresses/${state.resources["netbox_ip_address.uplink"].id}/`);
      expectAttributes("The example's address", address, {
        "address": "192.0.2.1/24",
        "tenant.slug": "research",
        "assigned_object.name": "eth0",
        "assigned_object.device.name": "edge-1",
      });
    },
    atEnd: async () => {
      const { results } = await server.call<{ results: JsonObject[] }>("GET", "/dcim/sites/");
      assert.deepEqual(results.map((site) => [site.id, site.last_updated]), [[bystander.id, bystander.last_updated]]);
    },
  };
});
