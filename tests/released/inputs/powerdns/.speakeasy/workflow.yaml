workflowVersion: 1.0.0
sources:
  powerdns:
    inputs:
      - location: stand_in.yaml
    overlays:
      - location: overlay.yaml
targets:
  powerdns:
    target: terraform
    source: powerdns
