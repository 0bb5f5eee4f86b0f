terraform {
  required_providers {
    powerdns = { source = "terraform.local/local/powerdns" }
  }
}

# The key comes from POWERDNS_API_KEY.
provider "powerdns" {
  server_url = "http://127.0.0.1:8081/api/v1"
}

resource "powerdns_tsig_key" "transfer" {
  name      = "transfer"
  algorithm = "hmac-sha256"
}

resource "powerdns_zone" "example" {
  name                = "example.test."
  kind                = "Native"
  account             = "web"
  nameservers         = ["ns1.example.test."]
  master_tsig_key_ids = [powerdns_tsig_key.transfer.id]
}
