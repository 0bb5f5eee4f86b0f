workflowVersion: 1.0.0
sources:
  library:
    inputs:
      - location: openapi/openapi.yaml
targets:
  provider:
    target: terraform
    source: library
