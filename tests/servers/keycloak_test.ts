/** Keycloak's own document, with only a security scheme added, manages a realm on a real server. */
import assert from "node:assert/strict";
import type { JsonObject } from "../../src/base/json.ts";
import { ADMIN, keycloakDocument, startKeycloak, TOKEN_PATH } from "./keycloak.ts";
import { type Server, serverTest, type Subject } from "./support/mod.ts";

/** A realm that the test makes by itself, and one that Terraform manages. */
const REALM = "/admin/realms/acme";
const MANAGED_REALM = "/admin/realms/managed";
const PASSWORDS = { first: "CANARY-first-password", second: "CANARY-second-password" };

const inRealm = { realm: '"acme"' };
const idInRealm = (self: JsonObject) => `acme/${self.id}`;

/** The ids of objects that are not Terraform's. They outlive a destroy, which therefore shows what it deleted itself. */
type Bystanders = Record<"user" | "group" | "client" | "reader" | "writer" | "auditor", string>;

async function makeBystanders(server: Server): Promise<Bystanders> {
  const make = async (collection: string, field: string, name: string) => {
    await server.call("POST", `${REALM}/${collection}`, { [field]: name });
    const listed = await server.call<JsonObject[]>("GET", `${REALM}/${collection}`);
    return String(listed.find((item) => item[field] === name)?.id);
  };
  await server.call("POST", "/admin/realms", { realm: "acme", enabled: true });
  // Otherwise a user without a last name could not sign in.
  await server.call("DELETE", `${REALM}/authentication/required-actions/VERIFY_PROFILE`);
  return {
    user: await make("users", "username", "bob"),
    group: await make("groups", "name", "teams"),
    client: await make("clients", "clientId", "portal"),
    reader: await make("roles", "name", "reader"),
    writer: await make("roles", "name", "writer"),
    auditor: await make("roles", "name", "auditor"),
  };
}

/** The claims of the token that a user gets by the password flow; `undefined` if Keycloak refuses. */
async function claimsOf({ url }: Server, realm: string, form: Record<string, string>): Promise<JsonObject | undefined> {
  const body = new URLSearchParams({ grant_type: "password", ...form });
  const response = await fetch(`${url}/realms/${realm}/protocol/openid-connect/token`, { method: "POST", body });
  const { access_token: token } = await response.json();
  return token && JSON.parse(atob(token.split(".")[1].replaceAll("-", "+").replaceAll("_", "/")));
}

/** The `read` of an object at `path`, and a `drift` that writes it back with `changes`. */
function objectAt(server: Server, path: (self: JsonObject) => string, changes: JsonObject) {
  return {
    read: (self: JsonObject) => server.find(path(self)),
    drift: async (self: JsonObject) =>
      server.call("PUT", path(self), { ...await server.call("GET", path(self)), ...changes }),
  };
}

function realm(server: Server): Subject {
  return {
    address: "keycloak_realm.main",
    ...objectAt(server, () => MANAGED_REALM, { accessTokenLifespan: 60 }),
    create: {
      config: { realm: '"managed"', enabled: "true", display_name: '"Acme"', access_token_lifespan: "600" },
      holds: { enabled: true, displayName: "Acme", accessTokenLifespan: 600 },
    },
    update: { config: { access_token_lifespan: "900" }, holds: { accessTokenLifespan: 900 } },
    remove: { config: { display_name: null }, holds: { displayName: isUnset } },
    importId: () => "managed",
  };
}

/** Keycloak keeps some cleared strings as "", and leaves others out. */
function isUnset(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}

function client(server: Server): Subject {
  return {
    address: "keycloak_client.main",
    ...objectAt(server, (self) => `${REALM}/clients/${self.id}`, { name: "Changed" }),
    create: {
      config: { ...inRealm, client_id: '"shop"', name: '"Shop"', description: '"Sells"', public_client: "true" },
      holds: { clientId: "shop", name: "Shop", description: "Sells", publicClient: true },
    },
    update: {
      config: { client_id: '"store"', redirect_uris: '["https://shop.example.test/*"]' },
      holds: { clientId: "store", redirectUris: ["https://shop.example.test/*"] },
    },
    remove: { config: { description: null }, holds: { description: isUnset } },
    importId: idInRealm,
  };
}

function role(server: Server): Subject {
  return {
    address: "keycloak_role.main",
    ...objectAt(server, () => `${REALM}/roles/clerk`, { attributes: { level: ["9"] } }),
    create: {
      config: { ...inRealm, name: '"clerk"', description: '"A role"', attributes: '{ level = ["1"] }' },
      holds: { description: "A role", attributes: { level: ["1"] } },
    },
    update: { config: { attributes: '{ level = ["2"] }' }, holds: { attributes: { level: ["2"] } } },
    remove: { config: { description: null }, holds: { description: isUnset } },
    importId: () => "acme/clerk",
  };
}

function group(server: Server): Subject {
  return {
    address: "keycloak_group.main",
    ...objectAt(server, (self) => `${REALM}/groups/${self.id}`, { name: "changed" }),
    create: {
      config: { ...inRealm, name: '"staff"', attributes: '{ floor = ["1"] }' },
      holds: { name: "staff", attributes: { floor: ["1"] } },
    },
    update: { config: { name: '"people"' }, holds: { name: "people" } },
    remove: { config: { attributes: null }, holds: { attributes: {} } },
    importId: idInRealm,
  };
}

/** Two of these share a parent, so that neither can be taken for the other. */
function subgroup(server: Server, { group }: Bystanders, label: string): Subject {
  return {
    address: `keycloak_child_group.${label}`,
    ...objectAt(server, (self) => `${REALM}/groups/${self.id}`, { name: `${label}-changed` }),
    create: {
      config: { ...inRealm, parent_id: `"${group}"`, name: `"${label}"`, description: '"A team"' },
      holds: { name: label, description: "A team", parentId: group },
    },
    update: { config: { name: `"${label}-team"` }, holds: { name: `${label}-team` } },
    remove: { config: { description: null }, holds: { description: isUnset } },
    importId: idInRealm,
  };
}

function user(server: Server): Subject {
  const { read, drift } = objectAt(server, (self) => `${REALM}/users/${self.id}`, { firstName: "Changed" });
  const credentials = (password: string) => `[{ type = "password", value = "${password}" }]`;
  const signsIn = async (password: string) =>
    await claimsOf(server, "acme", { client_id: "admin-cli", username: "ann", password }) !== undefined;
  return {
    address: "keycloak_user.main",
    async read(self) {
      const found = await read(self);
      return found && { ...found, signsIn: [await signsIn(PASSWORDS.first), await signsIn(PASSWORDS.second)] };
    },
    drift,
    create: {
      config: {
        ...inRealm,
        username: '"ann"',
        enabled: "true",
        email: '"ann@example.test"',
        first_name: '"Ann"',
        last_name: '"Ames"',
        credentials: credentials(PASSWORDS.first),
      },
      holds: { username: "ann", firstName: "Ann", lastName: "Ames", signsIn: [true, false] },
    },
    update: {
      config: { first_name: '"Anna"', credentials: credentials(PASSWORDS.second) },
      holds: { firstName: "Anna", signsIn: [false, true] },
    },
    remove: { config: { last_name: null }, holds: { lastName: isUnset } },
    importId: idInRealm,
    unreadable: ["credentials"],
  };
}

function membership(server: Server, { user, group }: Bystanders): Subject {
  const groups = (self: JsonObject) => `${REALM}/users/${self.user_id}/groups`;
  return {
    address: "keycloak_user_group.main",
    async read(self) {
      const listed = await server.find<JsonObject[]>(groups(self));
      return listed?.find(({ id }) => id === self.group_id);
    },
    create: {
      config: { ...inRealm, user_id: `"${user}"`, group_id: `"${group}"` },
      holds: { name: "teams" },
    },
    update: "It has only the keys of its user and its group, and other keys are another membership.",
    remove: "It has no optional value.",
    drift: (self) => server.call("DELETE", `${groups(self)}/${self.group_id}`),
    repair: "create",
    importId: (self) => `acme/${self.user_id}/${self.group_id}`,
  };
}

/** Keycloak gives every user a default role, which is not ours and must outlive each change. */
function roleMapping(server: Server, ids: Bystanders): Subject {
  const path = (self: JsonObject) => `${REALM}/users/${self.user_id}/role-mappings/realm`;
  const [reader, writer, auditor] = (["reader", "writer", "auditor"] as const).map((name) =>
    `{ id = "${ids[name]}", name = "${name}" }`
  );
  return {
    address: "keycloak_user_role_mapping_realm.main",
    async read(self) {
      const names = (await server.call<JsonObject[]>("GET", path(self))).map(({ name }) => name).sort();
      return names.join() === "default-roles-acme" ? undefined : { names };
    },
    create: {
      config: { ...inRealm, user_id: `"${ids.user}"`, roles: `[${reader}]` },
      holds: { names: ["default-roles-acme", "reader"] },
    },
    update: {
      config: { roles: `[${reader}, ${writer}, ${auditor}]` },
      holds: { names: ["auditor", "default-roles-acme", "reader", "writer"] },
    },
    remove: {
      config: { roles: `[${writer}, ${auditor}]` },
      holds: { names: ["auditor", "default-roles-acme", "writer"] },
    },
    drift: (self) => server.call("DELETE", path(self), [{ id: ids.writer, name: "writer" }]),
    importId: (self) => `acme/${self.user_id}/writer,auditor`,
  };
}

function protocolMapper(server: Server, { client }: Bystanders): Subject {
  const path = (self: JsonObject) => `${REALM}/clients/${self.client_uuid}/protocol-mappers/models/${self.id}`;
  const claim = { "claim.name": "tier", "claim.value": "gold", "introspection.token.claim": "true" };
  const settings = (config: JsonObject) => ({ config: { config: JSON.stringify(config) }, holds: { config } });
  const first = settings({ ...claim, "claim.value": "iron", "access.token.claim": "true" });
  return {
    address: "keycloak_client_protocol_mapper.main",
    ...objectAt(server, path, { config: { ...claim, "claim.value": "lead" } }),
    create: {
      config: {
        ...inRealm,
        client_uuid: `"${client}"`,
        name: '"tier"',
        protocol: '"openid-connect"',
        protocol_mapper: '"oidc-hardcoded-claim-mapper"',
        ...first.config,
      },
      holds: { name: "tier", ...first.holds },
    },
    update: settings({ ...claim, "access.token.claim": "true" }),
    remove: settings(claim),
    importId: (self) => `acme/${self.client_uuid}/${self.id}`,
  };
}

function identityProvider(server: Server): Subject {
  const config = {
    clientId: "acme",
    // Keycloak adds this key, and an import cannot know that it is the server's.
    syncMode: "LEGACY",
    authorizationUrl: "https://sso.example.test/auth",
    tokenUrl: "https://sso.example.test/token",
  };
  return {
    address: "keycloak_identity_provider.main",
    ...objectAt(server, () => `${REALM}/identity-provider/instances/sso`, { trustEmail: false }),
    create: {
      config: {
        ...inRealm,
        alias: '"sso"',
        provider_id: '"oidc"',
        display_name: '"SSO"',
        config: JSON.stringify(config),
      },
      holds: { providerId: "oidc", displayName: "SSO", "config.tokenUrl": config.tokenUrl },
    },
    update: { config: { trust_email: "true" }, holds: { trustEmail: true } },
    remove: { config: { display_name: null }, holds: { displayName: isUnset } },
    importId: () => "acme/sso",
  };
}

/** The profile is a part of its realm, and goes when that does. */
function userProfile(server: Server): Subject {
  const names = ["username", "email", "firstName", "lastName"];
  const attributes = (all: string[]) => ({
    config: `[${all.map((name) => `{ name = "${name}", permissions = { edit = ["admin"] } }`).join(", ")}]`,
    holds: (listed: unknown) => (listed as JsonObject[]).map(({ name }) => name).join() === all.join(),
  });
  const [first, second] = [attributes(names), attributes([...names, "desk"])];
  return {
    address: "keycloak_user_profile.main",
    ...objectAt(server, () => `${MANAGED_REALM}/users/profile`, {
      attributes: [{ name: "username" }, { name: "email" }],
    }),
    create: {
      config: {
        realm: "keycloak_realm.main.realm",
        attributes: first.config,
        unmanaged_attribute_policy: '"ADMIN_VIEW"',
      },
      // Its groups are not configured, and stay as Keycloak made them.
      holds: { attributes: first.holds, unmanagedAttributePolicy: "ADMIN_VIEW", "groups.0.name": "user-metadata" },
    },
    update: { config: { attributes: second.config }, holds: { attributes: second.holds } },
    remove: { config: { unmanaged_attribute_policy: null }, holds: { unmanagedAttributePolicy: isUnset } },
    importId: () => "managed",
    isOnlyForgotten: true,
  };
}

serverTest("Keycloak: a realm and what is in it", startKeycloak, async (server, proxyUrl) => {
  const bystanders = await makeBystanders(server);
  return {
    name: "keycloak",
    document: keycloakDocument(),
    maxActions: 2,
    provider: `
      server_url = "${proxyUrl}"
      client_id  = "${ADMIN.clientId}"
      username   = "${ADMIN.username}"
      password   = "${ADMIN.password}"`,
    // Keycloak sometimes answers 500 to a new user while other objects of the realm are written.
    env: { TF_CLI_ARGS_apply: "-parallelism=1" },
    harmless: (request) => request.path === TOKEN_PATH,
    subjects: [
      realm(server),
      client(server),
      role(server),
      group(server),
      ...["red", "blue"].map((label) => subgroup(server, bystanders, label)),
      user(server),
      membership(server, bystanders),
      roleMapping(server, bystanders),
      protocolMapper(server, bystanders),
      identityProvider(server),
      userProfile(server),
    ],
    async example() {
      const claims = await claimsOf(server, "shop", { client_id: "till", username: "ann", password: "change-me-soon" });
      assert.deepEqual(claims?.groups, ["/staff/cashiers"]);
      assert.match(JSON.stringify(claims?.realm_access), /"refund"/);
      assert.match(JSON.stringify(claims?.resource_access), /"view-groups"/);
    },
    async atEnd() {
      const realms = await server.call<JsonObject[]>("GET", "/admin/realms");
      assert.deepEqual(realms.map(({ realm }) => realm).sort(), ["acme", "master"]);
      const { user, group, client } = bystanders;
      for (const path of [`users/${user}`, `groups/${group}`, `clients/${client}`, "roles/reader"]) {
        assert.ok(await server.find(`${REALM}/${path}`), `${path} was deleted.`);
      }
    },
  };
});
