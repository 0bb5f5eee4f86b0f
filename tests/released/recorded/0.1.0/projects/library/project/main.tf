terraform {
  required_providers {
    library = {
      source  = "terraform.local/local/library"
      version = "0.1.0"
    }
  }
}

# Settings can come from the environment: LIBRARY_SERVER_URL, LIBRARY_HTTP_HEADERS, LIBRARY_CLIENT_KEY, LIBRARY_PROXY_URL.
provider "library" {}

resource "library_author" "example" {
  name = "my-name"
}
