configVersion: 2.0.0
terraform:
  packageName: depot
  version: 0.1.0
