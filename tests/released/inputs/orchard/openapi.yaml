# An invented, annotated document. Its schemas differ with each file of ../settings.
openapi: 3.1.0
info: { title: Orchard, version: 1.0.0 }
servers:
  - url: http://127.0.0.1:{port}
    variables: { port: { default: "3000" } }
security: [{ apiKey: [] }, { basic: [] }, { oauth: [] }]
x-speakeasy-globals:
  parameters:
    - &farm { name: farmId, in: path, required: true, schema: { type: string } }
paths:
  # A global parent, a PUT, and most kinds of type.
  /farms/{farmId}/trees:
    parameters: [*farm]
    get:
      x-speakeasy-entity-operation: Trees#read
      x-speakeasy-pagination:
        type: cursor
        inputs: [{ name: after, in: parameters, type: cursor }]
        outputs: { nextCursor: $.next }
      parameters: [{ name: after, in: query, schema: { type: string } }]
      responses:
        "200":
          description: A page
          content:
            application/json:
              schema:
                type: object
                properties:
                  next: { type: string }
                  items:
                    type: array
                    items:
                      type: object
                      properties:
                        id: { type: string }
                        name: { type: string, x-speakeasy-response-filter: true }
    post:
      x-speakeasy-entity-operation: Tree#create
      requestBody: &treeBody
        required: true
        content: &tree { application/json: { schema: { $ref: "#/components/schemas/Tree" } } }
      responses: &treeResponses { "200": { description: A tree, content: *tree } }
  /farms/{farmId}/trees/{treeId}:
    parameters: [*farm, { name: treeId, in: path, required: true, schema: { type: string }, x-speakeasy-match: id }]
    get: { x-speakeasy-entity-operation: Tree#read, responses: *treeResponses }
    put: { x-speakeasy-entity-operation: Tree#update, requestBody: *treeBody, responses: *treeResponses }
    delete: { x-speakeasy-entity-operation: Tree#delete, responses: &done { "204": { description: Done } } }

  # A parent resource, a PATCH of fewer fields than the create has, and secrets.
  /trees/{treeId}/sensors:
    parameters: [&parent { name: treeId, in: path, required: true, schema: { type: string } }]
    get:
      responses:
        "200":
          description: All
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Sensor" } } } }
    post:
      x-speakeasy-entity-operation: Sensor#create
      requestBody:
        required: true
        content: &sensor { application/json: { schema: { $ref: "#/components/schemas/Sensor" } } }
      responses: &sensorResponses { "200": { description: A sensor, content: *sensor } }
  /trees/{treeId}/sensors/{id}:
    parameters: [*parent, &id { name: id, in: path, required: true, schema: { type: string } }]
    get: { x-speakeasy-entity-operation: Sensor#read, responses: *sensorResponses }
    patch:
      x-speakeasy-entity-operation:
        - { entityOperation: Sensor#update, options: { patch: { style: only-send-changed-attributes } } }
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/SensorSettings" } } }
      responses: *sensorResponses
    delete: { x-speakeasy-entity-operation: Sensor#delete, responses: *done }

  # A key that the user chooses.
  /rows:
    post:
      x-speakeasy-entity-operation: Row#create
      requestBody: &rowBody
        required: true
        content: &row { application/json: { schema: { $ref: "#/components/schemas/Row" } } }
      responses: &rowResponses { "200": { description: A row, content: *row } }
  /rows/{name}:
    parameters: [{ name: name, in: path, required: true, schema: { type: string } }]
    get: { x-speakeasy-entity-operation: Row#read, responses: *rowResponses }
    put: { x-speakeasy-entity-operation: Row#update, requestBody: *rowBody, responses: *rowResponses }
    delete: { x-speakeasy-entity-operation: Row#delete, responses: *done }

  # An entity that is a union, and has no update.
  /treatments:
    post:
      x-speakeasy-entity-operation: Treatment#create
      requestBody:
        required: true
        content: &treatment { application/json: { schema: { $ref: "#/components/schemas/Treatment" } } }
      responses: &treatmentResponses { "200": { description: A treatment, content: *treatment } }
  /treatments/{id}:
    parameters: [*id]
    get: { x-speakeasy-entity-operation: Treatment#read, responses: *treatmentResponses }
    delete: { x-speakeasy-entity-operation: Treatment#delete, responses: *done }

  # An envelope without a mark, a type that clashes, and an entity's own credentials and server.
  /ladders:
    post:
      x-speakeasy-entity-operation: Ladder#create
      security: [{ shedToken: [] }]
      servers: [{ url: "http://127.0.0.1:3001" }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Ladder" } } }
      responses:
        "200":
          description: A ladder
          content:
            application/json:
              schema:
                type: object
                properties: { etag: { type: string }, result: { $ref: "#/components/schemas/Ladder" } }
  /permits:
    post:
      x-speakeasy-entity-operation: Permit#create
      requestBody:
        content: { application/json: { schema: { type: object, properties: { owner: { type: string } } } } }
      responses:
        "200":
          description: A permit
          content:
            application/json:
              schema:
                type: object
                properties:
                  meta: { type: object, properties: { revision: { type: integer } } }
                  permit:
                    x-speakeasy-entity: Permit
                    type: object
                    properties: { owner: { type: object, properties: { login: { type: string } } } }

  /leases:
    post:
      x-speakeasy-entity-operation: Lease#open
      requestBody:
        required: true
        content:
          application/json: { schema: { type: object, required: [role], properties: { role: { type: string } } } }
      responses:
        "200":
          description: A lease
          content:
            application/json:
              schema: { type: object, properties: { id: { type: string }, code: { type: string, format: password } } }
  /leases/{id}:
    delete: { x-speakeasy-entity-operation: Lease#close, parameters: [*id], responses: *done }
  /trees/{treeId}/prune:
    post:
      x-speakeasy-entity-operation: Prune#invoke
      parameters: [*parent, { name: hard, in: query, schema: { type: boolean } }]
      responses: *done
components:
  securitySchemes:
    apiKey: { type: apiKey, in: header, name: X-Key }
    basic: { type: http, scheme: basic }
    shedToken: { type: http, scheme: bearer }
    oauth: { type: oauth2, flows: { clientCredentials: { tokenUrl: /token, scopes: { all: Everything } } } }
  schemas:
    Tree:
      x-speakeasy-entity: Tree
      x-speakeasy-entity-version: 2
      type: object
      required: [name]
      properties:
        id: { type: string, readOnly: true }
        name: { type: string }
        note: { type: string }
        height: { type: number, default: 1.5 }
        serial: { type: integer, format: int64 }
        organic: { type: boolean, default: true }
        plantedAt: { type: string, format: date-time }
        pickers: { type: array, items: { type: string } }
        route: { type: array, items: { type: string } }
        tags: { type: array, format: set, items: { type: string } }
        labels: { type: object, additionalProperties: { type: string } }
        grafts: { type: array, format: set, items: { $ref: "#/components/schemas/Graft" } }
        branches: { type: array, items: { $ref: "#/components/schemas/Graft" } }
        seasons: { type: object, additionalProperties: { $ref: "#/components/schemas/Graft" } }
        grid: { type: array, items: { type: array, items: { $ref: "#/components/schemas/Graft" } } }
        extra: {}
        soil:
          type: object
          properties: { acidity: { type: number } }
          additionalProperties: { type: string }
        water:
          oneOf: [{ $ref: "#/components/schemas/Drip" }, { $ref: "#/components/schemas/Spray" }]
          discriminator:
            propertyName: kind
            mapping: { drip: "#/components/schemas/Drip", spray: "#/components/schemas/Spray" }
        limit:
          oneOf:
            - { type: integer }
            - { $ref: "#/components/schemas/Formula" }
            - { type: array, items: { type: string } }
        support:
          anyOf:
            - { type: object, required: [stakes], properties: { stakes: { type: integer } } }
            - { type: object, required: [wires], properties: { wires: { type: integer } } }
    Graft:
      type: object
      required: [variety]
      properties: { variety: { type: string }, buds: { type: integer } }
    Drip:
      type: object
      required: [kind, litres]
      properties: { kind: { type: string, enum: [drip] }, litres: { type: number } }
    Spray:
      type: object
      required: [kind]
      properties: { kind: { type: string, enum: [spray] }, minutes: { type: integer, default: 10 } }
    Formula: { type: string, title: Formula }
    SensorSettings:
      type: object
      properties:
        label: { type: string }
        interval: { type: integer }
        passcode: { type: string, format: password }
        uplink:
          type: object
          properties: { user: { type: string }, pin: { type: string, x-speakeasy-param-sensitive: true } }
    Sensor:
      x-speakeasy-entity: Sensor
      allOf:
        - $ref: "#/components/schemas/SensorSettings"
        - type: object
          required: [model]
          properties:
            id: { type: string, readOnly: true }
            model: { type: string, enum: [dry, wet] }
            batch: { type: string, writeOnly: true }
            token: { type: string, readOnly: true, x-speakeasy-param-sensitive: true }
    Row:
      x-speakeasy-entity: Row
      type: object
      required: [name]
      properties:
        name: { type: string }
        length: { type: integer }
        surface: { type: string, x-speakeasy-param-computed: false }
    Treatment:
      x-speakeasy-entity: Treatment
      oneOf:
        - title: Mulch
          type: object
          required: [depth]
          properties: { id: { type: string, readOnly: true }, depth: { type: integer } }
        - title: Lime
          type: object
          required: [kilos]
          properties: { id: { type: string, readOnly: true }, kilos: { type: number } }
    Ladder:
      type: object
      required: [lockCode, steps]
      properties:
        id: { type: string, readOnly: true }
        lockCode: { type: string, format: password }
        steps: { type: integer, x-speakeasy-param-optional: true }
        maker: { type: string, x-speakeasy-param-optional: false, x-speakeasy-name-override: brand }
        wear: { type: number, x-speakeasy-param-readonly: true }
        seal: { type: string, x-speakeasy-terraform-write-only: true }
        hidden: { type: string, x-speakeasy-terraform-ignore: true }
        colour: { type: string, x-speakeasy-terraform-plan-only: true }
        manual: { type: object, properties: { pages: { type: integer } }, x-speakeasy-type-override: any }
        version: { const: 1 }
        count: { type: integer }
        2ndOwner: { type: [string, "null"] }
        $kind: { type: string }
        maxTLSVersion: { type: string }
        userId: { type: string }
        user_id: { type: string }
        timeouts: { type: integer }
        marker: { type: object }
        foot: { $ref: "#/components/schemas/Foot" }
        part: { $ref: "#/components/schemas/Part" }
        hook:
          allOf:
            - { type: object, properties: { size: { type: object, properties: { width: { type: number } } } } }
            - { type: object, properties: { size: { type: object, properties: { depth: { type: number } } } } }
    Foot: { type: string, x-speakeasy-name-override: base }
    Part:
      type: object
      properties: { name: { type: string }, parts: { type: array, items: { $ref: "#/components/schemas/Part" } } }
