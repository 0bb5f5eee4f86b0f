overlay: 1.1.0
info: { title: Terraform resources for PowerDNS, version: 1.0.0 }
actions:
  - target: $
    description: Every path names the server, and an authoritative server always calls itself localhost.
    update:
      x-speakeasy-globals:
        parameters:
          - name: server_id
            in: path
            schema: { type: string, default: localhost }
            x-speakeasy-globals-hidden: true
  - target: $.components.securitySchemes.APIKeyHeader
    update: { x-speakeasy-name-override: api_key }

  - target: $.paths['/servers/{server_id}/zones']
    update:
      post: { x-speakeasy-entity-operation: Zone#create }
      get: { x-speakeasy-entity-operation: Zones#read }
  - target: $.paths['/servers/{server_id}/zones/{zone_id}']
    update:
      get: { x-speakeasy-entity-operation: Zone#read }
      put: { x-speakeasy-entity-operation: Zone#update }
      delete: { x-speakeasy-entity-operation: Zone#delete }
  - target: $.paths.*.*.parameters[?@.name == 'rrsets' || @.name == 'rrset_name' || @.name == 'rrset_type']
    description: These only trim the response.
    update: { x-speakeasy-ignore: true }
  - target: $.paths..parameters[?@.name == 'zone_id' || @.name == 'tsigkey_id']
    update: { x-speakeasy-match: id }
  - target: $.components.schemas.Zone
    description: The document says in prose which fields are read-only, needed, or only for creation.
    update:
      required: [name, kind]
      properties:
        id: { readOnly: true }
        url: { readOnly: true, x-speakeasy-param-suppress-computed-diff: true }
        serial: { readOnly: true }
        notified_serial: { readOnly: true }
        edited_serial: { readOnly: true }
        rrsets: { readOnly: true }
        type: { x-speakeasy-ignore: true }
        zone: { x-speakeasy-ignore: true }
        presigned: { x-speakeasy-ignore: true }
        name: { x-speakeasy-param-force-new: true }
        nameservers: { writeOnly: true, x-speakeasy-param-force-new: true }

  - target: $.paths['/servers/{server_id}/tsigkeys'].post
    update: { x-speakeasy-entity-operation: TSIGKey#create }
  - target: $.paths['/servers/{server_id}/tsigkeys/{tsigkey_id}']
    update:
      get: { x-speakeasy-entity-operation: TSIGKey#read }
      put: { x-speakeasy-entity-operation: TSIGKey#update }
      delete: { x-speakeasy-entity-operation: TSIGKey#delete }
  - target: $.components.schemas.TSIGKey
    update:
      required: [name, algorithm]
      properties:
        key: { x-speakeasy-param-sensitive: true }
        # A PUT with another algorithm leaves the old key in place under the same name.
        algorithm: { x-speakeasy-param-force-new: true }
