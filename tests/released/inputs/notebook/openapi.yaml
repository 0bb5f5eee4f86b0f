# An invented document that names each kind of callback in specform.ts.
openapi: 3.1.0
info: { title: Notebook, version: 1.0.0 }
servers: [{ url: "http://127.0.0.1:3000" }]
security: [{ stamp: [] }]
paths:
  /pages:
    post:
      x-speakeasy-entity-operation: Page#create
      requestBody: &body
        required: true
        content: &page { application/json: { schema: { $ref: "#/components/schemas/Page" } } }
      responses: &responses { "200": { description: A page, content: *page } }
  /pages/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    get: { x-speakeasy-entity-operation: Page#read, responses: *responses }
    put: { x-speakeasy-entity-operation: Page#update, requestBody: *body, responses: *responses }
    delete: { x-speakeasy-entity-operation: Page#delete, responses: { "204": { description: Done } } }
components:
  securitySchemes:
    stamp:
      type: http
      scheme: custom
      x-speakeasy-custom-security-scheme:
        schema: { type: object, required: [seal], properties: { seal: { type: string } } }
  schemas:
    Page:
      x-speakeasy-entity: Page
      x-speakeasy-entity-version: 1
      type: object
      required: [title, lines]
      properties:
        id: { type: string, readOnly: true }
        title:
          type: string
          x-speakeasy-plan-validators: NoDigits
          x-speakeasy-terraform-custom-type: { schemaType: "notebook.Caseless{}", valueType: notebook.CaselessValue }
        slug: { type: string, x-speakeasy-terraform-custom-default: { schemaDefinition: notebook.FromTitle() } }
        lines: { type: integer, x-speakeasy-plan-modifiers: ReplaceToShrink }
        servedBy: { type: string, readOnly: true }
