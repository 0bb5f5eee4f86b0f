openapi: 3.1.0
info: { title: Bench, version: 1.0.0 }
paths:
  /notes:
    post:
      x-speakeasy-entity-operation: Note#create
      requestBody: { $ref: "#/components/requestBodies/Note" }
      responses: { 201: { $ref: "#/components/responses/Note" } }
  /notes/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    get:
      x-speakeasy-entity-operation: Note#read
      responses: { 200: { $ref: "#/components/responses/Note" } }
    put:
      x-speakeasy-entity-operation: Note#update
      requestBody: { $ref: "#/components/requestBodies/Note" }
      responses: { 200: { $ref: "#/components/responses/Note" } }
    delete:
      x-speakeasy-entity-operation: Note#delete
      responses: { 204: { description: Gone. } }
components:
  requestBodies:
    Note: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Note" } } } }
  responses:
    Note: { description: A note., content: { application/json: { schema: { $ref: "#/components/schemas/Note" } } } }
  schemas:
    Note:
      type: object
      required: [title, priority, tags]
      properties:
        id: { type: string, readOnly: true }
        title: { type: string }
        priority: { type: integer }
        tags: { type: array, items: { type: string } }
