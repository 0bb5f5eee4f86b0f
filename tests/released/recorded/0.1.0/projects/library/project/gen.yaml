configVersion: 2.0.0
terraform:
  packageName: library
  version: 0.1.0
