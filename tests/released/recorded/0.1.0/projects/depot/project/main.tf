terraform {
  required_providers {
    depot = {
      source  = "terraform.local/local/depot"
      version = "0.1.0"
    }
  }
}

# Settings can come from the environment: DEPOT_SERVER_URL, DEPOT_BEARER_AUTH, DEPOT_HTTP_HEADERS, DEPOT_CLIENT_KEY, DEPOT_PROXY_URL.
provider "depot" {}

resource "depot_settings" "example" {}
