terraform {
  required_providers {
    test = {
      source  = "terraform.local/local/test"
      version = "0.0.1"
    }
  }
}

provider "test" {
  server_url = "https://example.com/one"
}
