openapi: 3.1.0
info: { title: Mail, version: 1.0.0 }
servers: [{ url: "http://localhost:3000" }]
security: [{ signature: [] }]
paths:
  /mailboxes:
    post:
      x-speakeasy-entity-operation: Mailbox#create
      requestBody: &body
        required: true
        content: &mailbox
          application/json: { schema: { $ref: "#/components/schemas/Mailbox" } }
      responses:
        "201": { description: Created, content: *mailbox }
  /mailboxes/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    get:
      x-speakeasy-entity-operation: Mailbox#read
      responses:
        "200": { description: Found, content: *mailbox }
    put:
      x-speakeasy-entity-operation: Mailbox#update
      requestBody: *body
      responses:
        "200": { description: Updated, content: *mailbox }
    delete:
      x-speakeasy-entity-operation: Mailbox#delete
      responses:
        "204": { description: Deleted }
components:
  securitySchemes:
    signature:
      type: http
      scheme: custom
      x-speakeasy-custom-security-scheme:
        schema:
          type: object
          required: [signingKey]
          properties:
            signingKey: { type: string, description: The key that requests are signed with. }
  schemas:
    Mailbox:
      x-speakeasy-entity: Mailbox
      type: object
      required: [address, quota]
      properties:
        id: { type: string, readOnly: true }
        address:
          type: string
          x-speakeasy-plan-validators: HasDomain
          x-speakeasy-terraform-custom-type: { schemaType: "mail.Caseless{}", valueType: mail.CaselessValue }
        label:
          type: string
          x-speakeasy-terraform-custom-default: { schemaDefinition: mail.LocalPart() }
        quota:
          type: integer
          x-speakeasy-plan-modifiers: ReplaceToShrink
