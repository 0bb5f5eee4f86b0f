# What Keycloak knows and its document does not say: the names of its providers, and which objects go together.
# Every test runs in a realm of its own.
resources:
  keycloak_realm:
    set: { organizations_enabled: true }
    fill:
      ssl_required: { $each: [all, none] }
      default_signature_algorithm: { $each: [ES256, RS512] }
      password_policy: { $each: [length(8), length(12)] }
      otp_policy_type: { $each: [hotp, totp] }
      otp_policy_algorithm: { $each: [HmacSHA256, HmacSHA512] }
      default_locale: { $each: [de, fr] }
      supported_locales: { $each: [[de, en], [en, fr]] }
      events_listeners: { $each: [[email], [email, jboss-logging]] }
      enabled_event_types: { $each: [[LOGIN], [LOGOUT]] }
      # An unknown version makes Keycloak migrate the new realm, which resets other values.
      keycloak_version: null
      browser_security_headers: { contentSecurityPolicyReportOnly: "", xFrameOptions: { $each: [DENY, SAMEORIGIN] } }
      smtp_server: { from: { $unique: "{word}@example.com" } }
      # These import whole objects along with a new realm. Each has a resource of its own.
      users: null
      federated_users: null
      groups: null
      roles: null
      default_role: null
      default_groups: null
      clients: null
      admin_permissions_client: null
      client_scopes: null
      default_default_client_scopes: null
      default_optional_client_scopes: null
      client_scope_mappings: null
      scope_mappings: null
      client_policies: null
      client_profiles: null
      components: null
      identity_providers: null
      identity_provider_mappers: null
      protocol_mappers: null
      user_federation_providers: null
      user_federation_mappers: null
      authentication_flows: null
      authenticator_config: null
      required_actions: null
      organizations: null
      # A flow has to exist in the realm, which therefore has to exist first.
      browser_flow: null
      registration_flow: null
      direct_grant_flow: null
      reset_credentials_flow: null
      client_authentication_flow: null
      docker_authentication_flow: null
      first_broker_login_flow: null

  keycloak_authentication_flow:
    set: { provider_id: basic-flow, top_level: true, built_in: false }
    fill: { authentication_executions: null }
  keycloak_authentication_execution:
    set:
      parent_flow: { $from: keycloak_authentication_flow.id }
      authenticator: { $each: [auth-cookie, auth-otp-form, identity-provider-redirector] }
      requirement: DISABLED
    fill: { authenticator_config: null, authenticator_flow: null, autheticator_flow: null, flow_id: null }
  keycloak_execution_config:
    # An execution has one configuration, and a second takes its place.
    set: { execution_id: { $new: keycloak_authentication_execution.id } }
  keycloak_required_action_config:
    set:
      alias: { $each: [UPDATE_PASSWORD, UPDATE_PASSWORD, UPDATE_PROFILE] }
      config: { max_auth_age: { $each: ["60", "120"] } }

  keycloak_client:
    set: { client_id: { $unique: "{word}" } }
    fill:
      protocol: openid-connect
      client_authenticator_type: { $each: [client-jwt, client-secret-jwt] }
      default_client_scopes: [email, profile]
      optional_client_scopes: [address, phone]
      redirect_uris: { $each: [["https://example.com/one"], ["https://example.com/two"]] }
      web_origins: { $each: [["https://one.example.com"], ["https://two.example.com"]] }
      # Each of these rules others out.
      bearer_only: null
      public_client: null
      authorization_services_enabled: null
      authorization_settings: null
      service_accounts_enabled: null
      authentication_flow_binding_overrides: null
      protocol_mappers: null
      type: null
  keycloak_client_authz_resource_server:
    set: &authorizing
      client_uuid:
        $new: keycloak_client.id
        $with: { service_accounts_enabled: true, authorization_services_enabled: true }
    fill: { client_id: null, resources: null, policies: null, scopes: null, authorization_schema: null }
  keycloak_client_authz_resource_server_resource:
    set: *authorizing
    fill: { owner: null, scopes: null, scopes_uma: null }
  keycloak_client_authz_resource_server_scope:
    set: *authorizing
    fill: { policies: null, resources: null }
  keycloak_client_node:
    set: { nodes: { node: { $unique: "{word}.example.com" } } }

  keycloak_client_scope: &scope
    set: { protocol: openid-connect }
    fill: { protocol_mappers: null }
  keycloak_client_template: *scope
  keycloak_client_protocol_mapper: &mapper
    set: { protocol: openid-connect, protocol_mapper: oidc-hardcoded-claim-mapper }
    fill:
      config: { claim.name: shift, claim.value: { $each: [early, late] } }
  keycloak_client_scope_protocol_mapper: *mapper
  keycloak_client_template_protocol_mapper: *mapper

  keycloak_group_role_mapping_realm: &of_realm
    set: &realm_roles
      roles: [{ id: { $from: keycloak_role.id }, name: { $from: keycloak_role.name } }]
  keycloak_user_role_mapping_realm: *of_realm
  keycloak_client_scope_mapping_realm: *of_realm
  keycloak_client_scope_scope_mapping_realm: *of_realm
  keycloak_client_template_scope_mapping_realm: *of_realm
  keycloak_client_role_composite: *of_realm
  keycloak_realm_role_composite:
    set: { <<: *realm_roles, role_name: { $new: keycloak_role.name } }
  keycloak_role_composite:
    set: { <<: *realm_roles, role_id: { $new: keycloak_role.id } }
  keycloak_group_role_mapping_client: &of_client
    set:
      client_id: { $from: keycloak_client.id }
      roles: &client_roles [{ id: { $from: keycloak_client_role.id }, name: { $from: keycloak_client_role.name } }]
  keycloak_user_role_mapping_client: *of_client
  keycloak_client_scope_scope_mapping_client: &scope_of_client
    set: { client: { $from: keycloak_client.id }, roles: *client_roles }
  keycloak_client_template_scope_mapping_client: *scope_of_client
  keycloak_client_scope_mapping_client:
    set: { client_uuid: { $new: keycloak_client.id }, client: { $from: keycloak_client.id }, roles: *client_roles }

  keycloak_component:
    set: { provider_id: rsa-generated, provider_type: org.keycloak.keys.KeyProvider }
    fill:
      parent_id: null
      config: { priority: { $each: [["10"], ["20"]] } }
  keycloak_event_config:
    fill:
      events_listeners: { $each: [[email], [email, jboss-logging]] }
      enabled_event_types: { $each: [[LOGIN], [LOGOUT]] }
  keycloak_client_policy_policies:
    set: { policies: [{ name: { $unique: "{word}" }, enabled: true }] }
    fill: { global_policies: null }
  keycloak_client_policy_profiles:
    set: { profiles: [{ name: { $unique: "{word}" } }] }
    fill: { global_profiles: null }
  keycloak_group:
    fill: { parent_id: null, sub_groups: null }
  keycloak_child_group:
    fill: { sub_groups: null }

  keycloak_identity_provider:
    set: { provider_id: github }
    fill:
      config: { clientId: { $unique: "{word}" } }
      first_broker_login_flow_alias: { $each: [first broker login, browser] }
      post_broker_login_flow_alias: { $each: [browser, direct grant] }
      organization_id: null
  keycloak_identity_provider_mapper:
    set:
      identity_provider_alias: { $from: keycloak_identity_provider.alias }
      identity_provider_mapper: hardcoded-attribute-idp-mapper
  keycloak_organization:
    set: { domains: [{ name: { $unique: "{word}.example.com" } }] }
    fill: { members: null, identity_providers: null }
  keycloak_organization_member:
    set: { member: { $new: keycloak_user.id } }
  keycloak_organization_identity_provider:
    set: { identity_provider: { $new: keycloak_identity_provider.alias } }

  keycloak_user:
    fill:
      required_actions: { $each: [[UPDATE_PASSWORD], [VERIFY_EMAIL]] }
      # A realm takes only the attributes that its user profile declares.
      attributes: null
      federation_link: null
      service_account_client_id: null
      credentials: null
      client_consents: null
      federated_identities: null
      groups: null
  keycloak_user_profile:
    set:
      attributes: [{ name: username }, { name: email }, { name: { $unique: "{word}" } }]
    fill:
      groups: [{ name: { $unique: "{word}" } }]

  keycloak_realm_client_types: &disabled
    skip: A default server has this feature turned off, and answers 501.
  keycloak_client_management_permissions: *disabled
  keycloak_client_role_management_permissions: *disabled
  keycloak_group_management_permissions: *disabled
  keycloak_identity_provider_management_permissions: *disabled
  keycloak_realm_role_management_permissions: *disabled
  keycloak_realm_users_management_permissions: *disabled
  keycloak_role_management_permissions: *disabled
