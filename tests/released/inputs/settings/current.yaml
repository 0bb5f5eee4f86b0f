# The gen.yaml of a recent project, with the switches that change a schema turned on.
generation:
  fixes: { nameResolutionFeb2025: true, nameOverrideFeb2026: true }
  schemas: { allOfMergeStrategy: deepMerge }
terraform:
  version: 1.2.3
  environmentVariables: [{ env: FRUIT_KEY, providerAttribute: api_key }]
  serverVariableProviderAttributes: { port: api_port }
  additionalProviderAttributes: { httpHeaders: extra_headers, tlsSkipVerify: insecure }
  enableOperationSecurity: true
  enableOperationServers: true
  preApplyUnionDiscriminators: true
  respectTitlesForPrimitiveUnionMembers: true
  excludeEmptyObjectSchemas: true
