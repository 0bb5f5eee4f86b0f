workflowVersion: 1.0.0
sources:
  depot:
    inputs:
      - location: openapi/openapi.yaml
    overlays:
      - location: overlays/inferred.yaml
targets:
  provider:
    target: terraform
    source: depot
