overlay: 1.0.0
info: { title: Prefect for Terraform, version: 1.0.0 }
actions:
  - target: $.components.schemas.BlockDocumentUpdate.properties.merge_existing_data
    description: Prefect merges a block's data unless it is told not to, so a key could never be removed.
    update: { const: false, default: false }
