# A project from before February 2025 that has environmentVariables is of late 2024.
generation:
  fixes: { nameResolutionDec2023: true }
terraform:
  version: 0.9.0
  environmentVariables: []
