terraform {
  required_providers {
    keycloak = { source = "terraform.local/local/keycloak" }
  }
}

# The password comes from KEYCLOAK_PASSWORD.
provider "keycloak" {
  server_url = "http://127.0.0.1:8080"
  client_id  = "admin-cli"
  username   = "admin"
}

resource "keycloak_realm" "shop" {
  realm        = "shop"
  display_name = "The shop"
  enabled      = true
}

resource "keycloak_client" "till" {
  realm                        = keycloak_realm.shop.realm
  client_id                    = "till"
  public_client                = true
  direct_access_grants_enabled = true
}

resource "keycloak_client_protocol_mapper" "groups" {
  realm           = keycloak_realm.shop.realm
  client_uuid     = keycloak_client.till.id
  name            = "groups"
  protocol        = "openid-connect"
  protocol_mapper = "oidc-group-membership-mapper"
  config = {
    "claim.name"         = "groups"
    "full.path"          = "true"
    "multivalued"        = "true"
    "access.token.claim" = "true"
  }
}

resource "keycloak_role" "refund" {
  realm       = keycloak_realm.shop.realm
  name        = "refund"
  description = "May give money back"
}

resource "keycloak_group" "staff" {
  realm = keycloak_realm.shop.realm
  name  = "staff"
}

resource "keycloak_child_group" "cashiers" {
  realm     = keycloak_realm.shop.realm
  parent_id = keycloak_group.staff.id
  name      = "cashiers"
}

resource "keycloak_group_role_mapping_realm" "cashiers" {
  realm    = keycloak_realm.shop.realm
  group_id = keycloak_child_group.cashiers.id
  roles    = [{ id = keycloak_role.refund.id, name = keycloak_role.refund.name }]
}

resource "keycloak_user" "ann" {
  realm       = keycloak_realm.shop.realm
  username    = "ann"
  first_name  = "Ann"
  last_name   = "Ames"
  email       = "ann@example.test"
  enabled     = true
  credentials = [{ type = "password", value = var.password }]
}

resource "keycloak_user_group" "ann" {
  realm    = keycloak_realm.shop.realm
  user_id  = keycloak_user.ann.id
  group_id = keycloak_child_group.cashiers.id
}

resource "keycloak_identity_provider" "sso" {
  realm       = keycloak_realm.shop.realm
  alias       = "sso"
  provider_id = "oidc"
  config = {
    clientId         = "shop"
    clientSecret     = var.sso_secret
    authorizationUrl = "https://sso.example.test/auth"
    tokenUrl         = "https://sso.example.test/token"
  }
}

# What Keycloak made by itself is found by its name.
data "keycloak_client" "account" {
  realm     = keycloak_realm.shop.realm
  client_id = "account"
}

data "keycloak_client_role" "view_groups" {
  realm       = keycloak_realm.shop.realm
  client_uuid = data.keycloak_client.account.id
  name        = "view-groups"
}

resource "keycloak_user_role_mapping_client" "ann" {
  realm     = keycloak_realm.shop.realm
  user_id   = keycloak_user.ann.id
  client_id = data.keycloak_client.account.id
  roles     = [{ id = data.keycloak_client_role.view_groups.id, name = "view-groups" }]
}

variable "password" {
  type      = string
  sensitive = true
  default   = "change-me-soon"
}

variable "sso_secret" {
  type      = string
  sensitive = true
  default   = "change-me-too"
}
