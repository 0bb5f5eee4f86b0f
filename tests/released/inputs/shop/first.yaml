overlay: 1.1.0
info: { title: Adds the read, version: 1.0.0 }
extends: openapi.yaml
actions:
  - target: $.paths
    update:
      /crates/{id}:
        parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
        get:
          responses:
            "200":
              description: A crate
              content: { application/json: { schema: { $ref: "#/components/schemas/Crate" } } }
