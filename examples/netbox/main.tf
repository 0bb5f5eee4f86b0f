terraform {
  required_providers {
    netbox = { source = "terraform.local/local/netbox" }
  }
}

# The token comes from NETBOX_TOKEN_AUTH.
provider "netbox" {
  server_url = "http://127.0.0.1:8000"
}

resource "netbox_tenant" "research" {
  name = "Research"
  slug = "research"
}

resource "netbox_site" "bergen" {
  name   = "Bergen"
  slug   = "bergen"
  status = "active"
  tenant = netbox_tenant.research.id
}

# An object is found by its name or slug.
data "netbox_site" "bergen" {
  slug       = "bergen"
  depends_on = [netbox_site.bergen]
}

resource "netbox_manufacturer" "generic" {
  name = "Generic"
  slug = "generic"
}

resource "netbox_device_type" "router" {
  manufacturer = netbox_manufacturer.generic.id
  model        = "R1"
  slug         = "r1"
}

resource "netbox_device_role" "edge" {
  name = "Edge"
  slug = "edge"
}

resource "netbox_device" "edge" {
  name        = "edge-1"
  site        = data.netbox_site.bergen.id
  role        = netbox_device_role.edge.id
  device_type = netbox_device_type.router.id
}

resource "netbox_vlan" "office" {
  name = "Office"
  vid  = 100
}

resource "netbox_interface" "uplink" {
  device       = netbox_device.edge.id
  name         = "eth0"
  type         = "1000base-t"
  mode         = "tagged"
  tagged_vlans = [netbox_vlan.office.id]
}

resource "netbox_ip_address" "uplink" {
  address              = "192.0.2.1/24"
  dns_name             = "edge-1.example.test"
  tenant               = netbox_tenant.research.id
  assigned_object_type = "dcim.interface"
  assigned_object_id   = netbox_interface.uplink.id
}
