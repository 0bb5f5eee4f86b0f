overlay: 1.1.0
info: { title: Adds the update and the delete, version: 1.0.0 }
actions:
  - target: $.paths['/crates/{id}']
    update:
      put:
        requestBody:
          required: true
          content: &crate { application/json: { schema: { $ref: "#/components/schemas/Crate" } } }
        responses: { "200": { description: A crate, content: *crate } }
      delete: { responses: { "204": { description: Done } } }
