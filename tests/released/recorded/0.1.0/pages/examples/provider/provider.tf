terraform {
  required_providers {
    library = {
      source  = "terraform.local/local/library"
      version = "0.0.1"
    }
  }
}

provider "library" {}
