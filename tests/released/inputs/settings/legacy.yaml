# A `fixes` section without nameResolutionFeb2025 marks a project from before February 2025.
generation:
  fixes: { nameResolutionDec2023: true }
terraform:
  version: 0.3.0
  providerTypeNameOverride: grove
