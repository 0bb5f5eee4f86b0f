terraform:
  packageName: powerdns
  version: 0.1.0
  environmentVariables:
    - { env: POWERDNS_API_KEY, providerAttribute: api_key }
