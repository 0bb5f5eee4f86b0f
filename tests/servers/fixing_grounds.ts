/** The servers that `specform test --fix` is measured on. Each has objects that are not the test's. */
import { ADMIN, keycloakDocument, startKeycloak } from "./keycloak.ts";
import { AUTHORIZATION, startNetBox } from "./netbox.ts";
import { startPrefect } from "./prefect.ts";

/** A running server. */
export interface Ground {
  /** For `--server-url`. */
  url: string;
  document: string;
  /** Its example has an overlay that only declares how to sign in. */
  hasSecurityOverlay?: boolean;
  env?: Record<string, string>;
  /** The share of the tested resources that must pass. */
  share: number;
  /** All the objects that it holds, asked for without the provider. */
  contents(): Promise<unknown>;
  close(): Promise<void>;
}

async function answersTo(paths: string[], ask: (path: string) => Promise<unknown>) {
  const answers: Record<string, unknown> = {};
  for (const path of paths) answers[path] = await ask(path);
  return answers;
}

async function netbox(): Promise<Ground> {
  const server = await startNetBox();
  const tenant = await server.call("POST", "/tenancy/tenants/", { name: "Other", slug: "other" });
  await server.call("POST", "/dcim/sites/", { name: "Other", slug: "other", tenant: tenant.id });
  const paths = Object.entries<object>(JSON.parse(Deno.readTextFileSync(server.document)).paths);
  const collections = paths.filter(([path, item]) => !path.includes("{") && "get" in item && "post" in item);
  const list = async (path: string) => {
    const { results } = await server.call<{ results: object[] }>("GET", path.replace("/api", ""));
    // Each request is a use of the administrator's token.
    return results.map((object) => ({ ...object, last_used: null }));
  };
  const contents = () => answersTo(collections.map(([path]) => path), list);
  return { ...server, env: { NETBOX_TOKEN_AUTH: AUTHORIZATION }, share: 0.85, contents };
}

async function prefect(): Promise<Ground> {
  const server = await startPrefect();
  await server.call("POST", "/variables/", { name: "other", value: "red" });
  const flow = await server.call("POST", "/flows/", { name: "other" });
  await server.call("POST", "/deployments/", { name: "other", flow_id: flow.id });
  const { paths } = await server.call<{ paths: object }>("GET", "/openapi.json");
  // The logs and events of a server record what was done, and are no objects.
  const lists = Object.keys(paths).filter((path) => /^[^{]*\/filter$/.test(path) && !/^\/(logs|events)\//.test(path));
  const contents = () => answersTo(lists, (path) => server.call("POST", path, {}));
  return { ...server, url: `${server.url}/api`, document: `${server.url}/api/openapi.json`, share: 0.8, contents };
}

async function keycloak(): Promise<Ground> {
  const server = await startKeycloak();
  await server.call("POST", "/admin/realms", { realm: "other", enabled: true });
  await server.call("POST", "/admin/realms/other/users", { username: "bob" });
  const parts = ["", "/users", "/users/profile", "/groups", "/roles", "/clients", "/client-scopes", "/components"];
  const paths = ["master", "other"].flatMap((realm) => parts.map((part) => `/admin/realms/${realm}${part}`));
  // Keycloak keeps most lists in sets, whose order is not stable.
  const sorted = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map((item) => JSON.stringify(sorted(item))).sort();
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, sorted(item)]).sort());
  };
  const contents = () => answersTo(["/admin/realms", ...paths], async (path) => sorted(await server.call("GET", path)));
  const env = {
    KEYCLOAK_CLIENT_ID: ADMIN.clientId,
    KEYCLOAK_USERNAME: ADMIN.username,
    KEYCLOAK_PASSWORD: ADMIN.password,
  };
  return { ...server, document: keycloakDocument(), hasSecurityOverlay: true, env, share: 0.8, contents };
}

/** By name, what starts each server. */
export const GROUNDS: Record<string, () => Promise<Ground>> = { netbox, prefect, keycloak };
