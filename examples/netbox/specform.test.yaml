# What NetBox knows and its document does not say: formats, content types, and which objects go together.
fill:
  color: { $each: [aa1409, 4caf50, 2196f3] }
  tags: [{ name: { $from: netbox_tag.name }, slug: { $from: netbox_tag.slug } }]
  # A custom field exists for every object of a type, so a test must not make one for another resource.
  custom_fields: null
  # These need a file that a data source has synchronised.
  data_source: null
  auto_sync_enabled: null
  # An address has to be assigned to the object, which therefore has to exist first.
  primary_ip4: null
  primary_ip6: null
  oob_ip: null
  primary_mac_address: null
  mac_address: { $unique: "02:{hex}:{hex}:{hex}:{hex}:{hex}" }
  object_types: { $each: [[dcim.rackgroup], [dcim.cablebundle]] }
  mime_type: { $each: [text/plain, text/csv] }
  environment_params: { $each: [{ trim_blocks: true }, { lstrip_blocks: true }] }
  scope_type: dcim.site
  scope_id: { $from: netbox_site.id }
  object_type: dcim.site
  object_id: { $new: netbox_site.id }
  # A component belongs to a device, or else to one of its modules.
  module: null
  module_type: null

resources:
  netbox_aggregate:
    set: { prefix: { $unique: "10.{byte}.{byte}.0/24" } }
  netbox_asn:
    set: { asn: { $between: [4200000000, 4294967294] } }
  netbox_asn_range:
    set: { start: { $between: [64512, 64999] }, end: { $between: [65000, 65534] } }
  netbox_cable:
    set:
      a_terminations: &ends
        - object_type: dcim.interface
          object_id: { $new: netbox_interface.id, $with: { type: 1000base-t } }
      b_terminations: *ends
  netbox_circuit_group_assignment:
    set: { member_type: circuits.circuit, member_id: { $new: netbox_circuit.id } }
  netbox_circuit_termination:
    set: { termination_type: dcim.site, termination_id: { $from: netbox_site.id } }
  netbox_console_port_template: &template
    set: { device_type: { $from: netbox_device_type.id } }
  netbox_console_server_port_template: *template
  netbox_cooling_intake_template: *template
  netbox_cooling_outflow_template: *template
  netbox_front_port_template: *template
  netbox_interface_template: *template
  netbox_module_bay_template: *template
  netbox_power_outlet_template: *template
  netbox_power_port_template: *template
  netbox_rear_port_template: *template
  netbox_config_context:
    fill: { tags: [{ $from: netbox_tag.slug }] }
  netbox_custom_field_choice_set:
    set: { extra_choices: [[{ $each: ['"a"', '"b"'] }, '"Label"']] }
  netbox_custom_field:
    alone: true
  netbox_data_source:
    set: { type: local, source_url: { $unique: "file:///nonexistent/{word}" } }
  netbox_device_type:
    fill: { front_image: null, rear_image: null }
  netbox_device_bay_template:
    set: &chassis
      device_type: { $new: netbox_device_type.id, $with: { subdevice_role: parent } }
  netbox_device_bay:
    set:
      device: { $new: netbox_device.id, $with: *chassis }
  netbox_event_rule:
    set:
      action_type: notification
      action_object_type: extras.notificationgroup
      action_object_id: { $from: netbox_notification_group.id }
  netbox_fhrp_group:
    set: { group_id: { $between: [1, 255] } }
  netbox_fhrp_group_assignment:
    set: { interface_type: dcim.interface, interface_id: { $new: netbox_interface.id } }
  netbox_image_attachment:
    skip: Its create is the upload of an image.
  netbox_ip_address:
    set: { address: { $unique: "198.18.{byte}.{byte}/16" } }
    fill: { assigned_object_type: dcim.interface, assigned_object_id: { $from: netbox_interface.id } }
  netbox_ip_range:
    set:
      start_address: { $each: [198.19.0.1/24, 198.19.0.11/24, 198.19.2.1/24] }
      end_address: { $each: [198.19.0.20/24, 198.19.0.30/24, 198.19.2.20/24] }
  netbox_ipsec_proposal:
    # It needs this, or else an authentication algorithm.
    set: { encryption_algorithm: { $each: [aes-128-cbc, aes-256-cbc] } }
  netbox_journal_entry:
    set: { assigned_object_type: dcim.site, assigned_object_id: { $from: netbox_site.id } }
  netbox_l2vpn_termination:
    set: { assigned_object_type: ipam.vlan, assigned_object_id: { $new: netbox_vlan.id } }
  netbox_module:
    set: { module_type: { $from: netbox_module_type.id }, module_bay: { $new: netbox_module_bay.id } }
  netbox_prefix:
    set: { prefix: { $unique: "10.{byte}.{byte}.0/24" } }
  netbox_service:
    set:
      parent_object_type: dcim.device
      parent_object_id: { $from: netbox_device.id }
      port_mappings: &ports { $each: [[tcp/80], [tcp/443]] }
    fill: &older_ports { protocol: null, ports: null }
  netbox_service_template:
    set: { port_mappings: *ports }
    fill: *older_ports
  netbox_table_config:
    set: { table: SiteTable, columns: { $each: [[name], [name, slug]] } }
    fill: { ordering: { $each: [[name], [slug]] } }
  netbox_tunnel_termination:
    set: { termination_type: dcim.interface, termination_id: { $new: netbox_interface.id } }
  netbox_virtual_circuit_termination:
    set: { interface: { $new: netbox_interface.id, $with: { type: virtual } } }
  netbox_virtual_machine:
    set: { site: { $from: netbox_site.id } }
  netbox_vm_interface:
    # In any other mode, NetBox drops the tagged VLANs.
    set: { mode: tagged }
  netbox_wireless_link:
    set:
      interface_a: &radio { $new: netbox_interface.id, $with: { type: ieee802.11ac } }
      interface_b: *radio
