/** The resources of NetBox's test. Relations are written as ids and read as objects, and choices as `{value, label}`. */
import type { JsonObject } from "../../src/base/json.ts";
import type { Client, Subject } from "./support/mod.ts";

/** The ids of objects that Terraform does not manage. */
export interface Others {
  tenant: number;
  asns: number[];
}

/** Matches a list of objects that have just these ids, in any order. */
function hasIds(...ids: unknown[]): (objects: JsonObject[]) => boolean {
  return (objects) => String(objects.map(({ id }) => id).sort()) === String(ids.sort());
}

/** How an object in `collection` is read, and the PATCH that makes it drift. */
function servedBy(server: Client, collection: string, drift: JsonObject): Pick<Subject, "read" | "drift"> {
  return {
    read: ({ id }) => server.find(`${collection}/${id}/`),
    drift: ({ id }) => server.call("PATCH", `${collection}/${id}/`, drift),
  };
}

/** A resource with a name, a slug and a description. `more` are further strings that its update sets. */
function named(address: string, name: string, more: Record<string, string> = {}): Omit<Subject, "read" | "drift"> {
  const edit = (strings: Record<string, string>) => ({
    config: Object.fromEntries(Object.entries(strings).map(([key, text]) => [key, JSON.stringify(text)])),
    holds: strings,
  });
  return {
    address,
    create: edit({ name, slug: name.toLowerCase(), description: "First" }),
    update: edit({ name: `${name} renamed`, ...more }),
    remove: { config: { description: null }, holds: { description: "" } },
  };
}

function organisation(server: Client, others: Others): Subject[] {
  const [firstAsn, secondAsn] = others.asns;
  return [
    { ...named("netbox_tag.a", "Core", { color: "ff0000" }), ...servedBy(server, "/extras/tags", { color: "00ff00" }) },
    { ...named("netbox_tenant.a", "Acme"), ...servedBy(server, "/tenancy/tenants", { name: "Intruder" }) },
    { ...named("netbox_region.top", "Europe"), ...servedBy(server, "/dcim/regions", { slug: "intruder" }) },
    {
      address: "netbox_region.a",
      ...servedBy(server, "/dcim/regions", { parent: null }),
      create: { config: { name: '"North"', slug: '"north"', comments: '"Cold"' }, holds: { parent: null } },
      update: {
        config: { parent: "netbox_region.top.id" },
        holds: (_, all) => ({ "parent.id": all["netbox_region.top"].id, "comments": "Cold" }),
      },
      remove: { config: { comments: null }, holds: { comments: "" } },
    },
    {
      address: "netbox_site.a",
      ...servedBy(server, "/dcim/sites", { status: "retired", tenant: null, asns: [firstAsn] }),
      create: {
        config: {
          name: '"Oslo"',
          slug: '"oslo"',
          status: '"planned"',
          region: "netbox_region.a.id",
          tenant: "netbox_tenant.a.id",
          asns: `[${firstAsn}]`,
          latitude: "59.91",
          tags: "[{ name = netbox_tag.a.name, slug = netbox_tag.a.slug }]",
        },
        holds: (_, all) => ({
          "status.value": "planned",
          "region.id": all["netbox_region.a"].id,
          "tenant.id": all["netbox_tenant.a"].id,
          "asns": hasIds(firstAsn),
          "latitude": 59.91,
          "tags": hasIds(all["netbox_tag.a"].id),
        }),
      },
      update: {
        config: { status: '"active"', tenant: `${others.tenant}`, asns: `[${firstAsn}, ${secondAsn}]` },
        holds: { "status.value": "active", "tenant.id": others.tenant, "asns": hasIds(firstAsn, secondAsn) },
      },
      remove: {
        config: { region: null, latitude: null, tags: null },
        holds: { region: null, latitude: null, tags: [] },
      },
    },
    {
      address: "netbox_custom_field.a",
      ...servedBy(server, "/extras/custom-fields", { filter_logic: "disabled" }),
      create: {
        config: { name: '"contract"', type: '"text"', object_types: '["dcim.rack"]', label: '"Contract"' },
        holds: { "name": "contract", "type.value": "text", "object_types": ["dcim.rack"], "label": "Contract" },
      },
      update: {
        config: { object_types: '["dcim.cable", "dcim.rack"]', filter_logic: '"exact"' },
        holds: {
          "object_types": (types: string[]) => String(types.sort()) === "dcim.cable,dcim.rack",
          "filter_logic.value": "exact",
        },
      },
      remove: { config: { label: null }, holds: { label: "" } },
    },
  ];
}

function equipment(server: Client, others: Others): Subject[] {
  return [
    { ...named("netbox_manufacturer.a", "Forge"), ...servedBy(server, "/dcim/manufacturers", { name: "Intruder" }) },
    {
      ...named("netbox_device_role.a", "Switch", { color: "0000ff" }),
      ...servedBy(server, "/dcim/device-roles", { color: "00ff00" }),
    },
    {
      address: "netbox_device_type.a",
      ...servedBy(server, "/dcim/device-types", { u_height: 4 }),
      create: {
        config: { manufacturer: "netbox_manufacturer.a.id", model: '"S1"', slug: '"s1"', airflow: '"passive"' },
        holds: (_, all) => ({ "manufacturer.id": all["netbox_manufacturer.a"].id, "airflow.value": "passive" }),
      },
      update: { config: { u_height: "2", model: '"S2"' }, holds: { u_height: 2, model: "S2" } },
      remove: { config: { airflow: null }, holds: { airflow: null } },
    },
    {
      address: "netbox_device.a",
      // Only a relation drifts here.
      ...servedBy(server, "/dcim/devices", { tenant: others.tenant }),
      create: {
        config: {
          name: '"sw1"',
          site: "netbox_site.a.id",
          role: "netbox_device_role.a.id",
          device_type: "netbox_device_type.a.id",
          serial: '"X1"',
        },
        holds: (_, all) => ({
          "site.id": all["netbox_site.a"].id,
          "role.id": all["netbox_device_role.a"].id,
          "device_type.id": all["netbox_device_type.a"].id,
          "serial": "X1",
        }),
      },
      update: {
        config: { tenant: "netbox_tenant.a.id", status: '"staged"' },
        holds: (_, all) => ({ "tenant.id": all["netbox_tenant.a"].id, "status.value": "staged" }),
      },
      remove: { config: { serial: null }, holds: { serial: "" } },
    },
    {
      address: "netbox_interface.a",
      // Only a list of ids drifts here.
      ...servedBy(server, "/dcim/interfaces", { tagged_vlans: [] }),
      create: {
        config: {
          device: "netbox_device.a.id",
          name: '"eth0"',
          type: '"1000base-t"',
          mode: '"tagged"',
          tagged_vlans: "[netbox_vlan.b.id]",
          mtu: "9000",
        },
        holds: (_, all) => ({
          "type.value": "1000base-t",
          "tagged_vlans": hasIds(all["netbox_vlan.b"].id),
          "mtu": 9000,
        }),
      },
      update: {
        // NetBox returns them in the order of their numbers.
        config: { type: '"10gbase-t"', tagged_vlans: "[netbox_vlan.b.id, netbox_vlan.a.id]" },
        holds: (_, all) => ({
          "type.value": "10gbase-t",
          "tagged_vlans": hasIds(all["netbox_vlan.a"].id, all["netbox_vlan.b"].id),
        }),
      },
      remove: { config: { mtu: null }, holds: { mtu: null } },
    },
  ];
}

function addressing(server: Client): Subject[] {
  const vlan = (name: string, vid: number): Subject => ({
    address: `netbox_vlan.${name}`,
    // Only a choice drifts here.
    ...servedBy(server, "/ipam/vlans", { status: "deprecated" }),
    create: {
      config: { name: `"${name}"`, vid: `${vid}`, tenant: "netbox_tenant.a.id" },
      holds: (_, all) => ({ vid, "status.value": "active", "tenant.id": all["netbox_tenant.a"].id }),
    },
    update: { config: { status: '"reserved"' }, holds: { "status.value": "reserved" } },
    remove: { config: { tenant: null }, holds: { tenant: null } },
  });
  return [
    vlan("a", 10),
    vlan("b", 20),
    {
      address: "netbox_prefix.a",
      ...servedBy(server, "/ipam/prefixes", { is_pool: false }),
      create: {
        config: { prefix: '"10.0.0.0/24"', vlan: "netbox_vlan.a.id" },
        holds: (_, all) => ({ "prefix": "10.0.0.0/24", "vlan.id": all["netbox_vlan.a"].id }),
      },
      update: { config: { prefix: '"10.0.0.0/23"', is_pool: "true" }, holds: { prefix: "10.0.0.0/23", is_pool: true } },
      remove: { config: { vlan: null }, holds: { vlan: null } },
    },
    {
      address: "netbox_ip_address.a",
      ...servedBy(server, "/ipam/ip-addresses", { dns_name: "intruder.example.test" }),
      create: {
        config: {
          address: '"10.0.0.1/24"',
          dns_name: '"sw1.example.test"',
          role: '"vip"',
          assigned_object_type: '"dcim.interface"',
          assigned_object_id: "netbox_interface.a.id",
        },
        holds: (_, all) => ({ "role.value": "vip", "assigned_object.id": all["netbox_interface.a"].id }),
      },
      update: { config: { dns_name: '"core.example.test"' }, holds: { dns_name: "core.example.test" } },
      remove: { config: { role: null }, holds: { role: null } },
    },
  ];
}

/** Every resource under test. */
export function netBoxSubjects(server: Client, others: Others): Subject[] {
  return [...organisation(server, others), ...equipment(server, others), ...addressing(server)];
}
