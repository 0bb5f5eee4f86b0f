# An invented document without annotations, whose resources are inferred.
openapi: 3.0.3
info: { title: Depot, version: 1.0.0 }
servers: [{ url: "http://127.0.0.1:3000" }]
security: [{ bearerAuth: [] }]
paths:
  /sheds:
    get:
      parameters: [{ name: page, in: query, schema: { type: integer } }]
      responses:
        "200":
          description: All
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Shed" } } } }
    post:
      requestBody: &shedBody
        required: true
        content: &shed { application/json: { schema: { $ref: "#/components/schemas/Shed" } } }
      responses: &shedResponses { "200": { description: A shed, content: *shed } }
  /sheds/{shed_id}:
    parameters: [&shedId { name: shed_id, in: path, required: true, schema: { type: integer } }]
    get: { responses: *shedResponses }
    patch: { requestBody: *shedBody, responses: *shedResponses }
    delete: { responses: &done { "204": { description: Done } } }
  /sheds/{shed_id}/bins:
    parameters: [*shedId]
    post:
      requestBody: &binBody
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Bin" } } }
      responses: &binResponses
        "200":
          description: A bin, in an envelope
          content:
            application/json: { schema: { type: object, properties: { data: { $ref: "#/components/schemas/Bin" } } } }
  /sheds/{shed_id}/bins/{bin}:
    parameters: [*shedId, { name: bin, in: path, required: true, schema: { type: string } }]
    get: { responses: *binResponses }
    put: { requestBody: *binBody, responses: *binResponses }
    delete: { responses: *done }
  /signs/{name}:
    parameters: [{ name: name, in: path, required: true, schema: { type: string } }]
    put:
      requestBody: &textBody
        content: &text { application/json: { schema: { type: object, properties: { text: { type: string } } } } }
      responses: &textResponses { "200": { description: A text, content: *text } }
    get: { responses: *textResponses }
    delete: { responses: *done }
  /settings:
    get: { responses: *textResponses }
    patch: { requestBody: *textBody, responses: *textResponses }
  /status:
    get: { responses: *textResponses }
components:
  securitySchemes:
    bearerAuth: { type: http, scheme: bearer }
  schemas:
    Shed:
      type: object
      required: [name, doorPassword]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string }
        doorPassword: { type: string, writeOnly: true }
        floors: { type: integer, default: 1 }
        note: { type: string, nullable: true }
        zones: { type: array, uniqueItems: true, items: { type: string } }
        stock: { type: object, additionalProperties: { type: integer } }
        cooling: { oneOf: [{ $ref: "#/components/schemas/Fan" }, { $ref: "#/components/schemas/Chiller" }] }
    Fan: { type: object, required: [speed], properties: { speed: { type: integer } } }
    Chiller: { type: object, required: [degrees], properties: { degrees: { type: number } } }
    Bin:
      type: object
      required: [fruit]
      properties:
        uuid: { type: string, readOnly: true }
        fruit: { type: string }
        apiToken: { type: string }
        layers: { type: array, items: { type: object, properties: { kilos: { type: number } } } }
