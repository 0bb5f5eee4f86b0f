overlay: 1.1.0
info: { title: Keycloak's admin API, version: 1.0.0 }
actions:
  - target: $
    description: The document declares no way to sign in. An administrator's token comes from the password flow.
    update:
      security: [{ access_token: [] }]
      components:
        securitySchemes:
          access_token:
            type: oauth2
            flows:
              password:
                tokenUrl: /realms/master/protocol/openid-connect/token
                scopes: {}
