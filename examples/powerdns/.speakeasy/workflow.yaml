workflowVersion: 1.0.0
sources:
  powerdns:
    inputs:
      # The server publishes its own document.
      - location: http://127.0.0.1:8081/api/docs
        authHeader: X-API-Key
        authSecret: $POWERDNS_API_KEY
    overlays:
      - location: overlay.yaml
targets:
  powerdns:
    target: terraform
    source: powerdns
