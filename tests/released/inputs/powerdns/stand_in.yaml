# An invented stand-in for the vendor's document, which may not be committed. It has what overlay.yaml targets.
swagger: "2.0"
info: { title: Stand-in, version: "1" }
host: 127.0.0.1:8081
basePath: /api/v1
schemes: [http]
consumes: [application/json]
produces: [application/json]
securityDefinitions:
  APIKeyHeader: { type: apiKey, in: header, name: X-API-Key }
security: [{ APIKeyHeader: [] }]
paths:
  /servers/{server_id}/zones:
    parameters: [&server { name: server_id, in: path, required: true, type: string }]
    get:
      responses:
        "200": { description: All, schema: { type: array, items: { $ref: "#/definitions/Zone" } } }
    post:
      parameters:
        - { name: rrsets, in: query, type: boolean }
        - &zoneBody { name: body, in: body, required: true, schema: { $ref: "#/definitions/Zone" } }
      responses:
        "201": &zone { description: One, schema: { $ref: "#/definitions/Zone" } }
  /servers/{server_id}/zones/{zone_id}:
    parameters: [*server, { name: zone_id, in: path, required: true, type: string }]
    get: { parameters: [{ name: rrset_name, in: query, type: string }], responses: { "200": *zone } }
    put: { parameters: [*zoneBody], responses: &done { "204": { description: Done } } }
    delete: { responses: *done }
  /servers/{server_id}/tsigkeys:
    parameters: [*server]
    post:
      parameters: [&keyBody { name: body, in: body, required: true, schema: { $ref: "#/definitions/TSIGKey" } }]
      responses:
        "201": &key { description: One, schema: { $ref: "#/definitions/TSIGKey" } }
  /servers/{server_id}/tsigkeys/{tsigkey_id}:
    parameters: [*server, { name: tsigkey_id, in: path, required: true, type: string }]
    get: { responses: { "200": *key } }
    put: { parameters: [*keyBody], responses: { "200": *key } }
    delete: { responses: *done }
definitions:
  Zone:
    type: object
    properties:
      id: { type: string }
      name: { type: string }
      kind: { type: string, enum: [Native, Other] }
      account: { type: string, x-nullable: true }
      url: { type: string }
      serial: { type: integer }
      notified_serial: { type: integer }
      edited_serial: { type: integer }
      rrsets: { type: array, items: { type: object, required: [name], properties: { name: { type: string } } } }
      type: { type: string }
      zone: { type: string }
      presigned: { type: boolean }
      nameservers: { type: array, items: { type: string } }
      master_tsig_key_ids: { type: array, items: { type: string } }
  TSIGKey:
    type: object
    properties:
      id: { type: string, readOnly: true }
      name: { type: string }
      algorithm: { type: string }
      key: { type: string }
