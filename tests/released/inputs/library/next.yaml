# A revision of openapi.yaml with breaking and compatible changes, and a misspelt annotation.
openapi: 3.1.0
info: { title: Library, version: 2.0.0 }
servers: [{ url: "http://127.0.0.1:3000" }]
paths:
  /authors:
    post:
      x-speakeasy-entity-operation: Author#create
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [born]
              properties:
                name: { type: string, x-speakeasy-param-sensitive: true }
                born: { type: string }
                died: { type: integer, x-speakeasy-ignor: true }
      responses: { "204": { description: Created } }
