# The mapping needs the path that first.yaml adds, and second.yaml targets it, so each flag shows in the result.
openapi: 3.1.0
info: { title: Unnamed, version: 1.0.0 }
servers: [{ url: "http://127.0.0.1:3000" }]
paths:
  /crates:
    post:
      requestBody:
        required: true
        content: &crate { application/json: { schema: { $ref: "#/components/schemas/Crate" } } }
      responses: { "201": { description: A crate, content: *crate } }
components:
  schemas:
    Crate:
      type: object
      required: [label, size]
      properties: { id: { type: string, readOnly: true }, label: { type: string }, size: { type: integer } }
