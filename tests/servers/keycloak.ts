/** Keycloak from Maven Central, in development mode on loopback. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { clientOf, type Server } from "./support/client.ts";
import { freePort, Host } from "./support/host.ts";
import { installed, must } from "./support/install.ts";

const VERSION = "26.4.7";

/** The administrator of the realm `master`, who signs in by the password flow. */
export const ADMIN = { username: "admin", password: "CANARY-admin-password", clientId: "admin-cli" };
export const TOKEN_PATH = "/realms/master/protocol/openid-connect/token";

/** The path or URL of the admin API's document, which Keycloak does not serve. Throws if none is given. */
export function keycloakDocument(): string {
  const source = Deno.env.get("KEYCLOAK_OPENAPI");
  if (!source) throw new Error("Set KEYCLOAK_OPENAPI to the path or URL of the document of Keycloak's admin API.");
  if (!/^https?:/.test(source) && !existsSync(source)) throw new Error(`KEYCLOAK_OPENAPI names no file: ${source}`);
  return source;
}

async function signIn(url: string): Promise<Record<string, string>> {
  const { username, password, clientId } = ADMIN;
  const body = new URLSearchParams({ grant_type: "password", client_id: clientId, username, password });
  const response = await fetch(url + TOKEN_PATH, { method: "POST", body });
  const text = await response.text();
  if (!response.ok) throw new Error(`Keycloak gave no token: ${response.status} ${text}`);
  return { authorization: `Bearer ${JSON.parse(text).access_token}` };
}

/** Signs in again when half of a token's minute has passed. */
function renewedToken(url: string): () => Promise<Record<string, string>> {
  let headers: Record<string, string> = {};
  let expiry = 0;
  return async () => {
    if (Date.now() < expiry) return headers;
    headers = await signIn(url);
    expiry = Date.now() + 30_000;
    return headers;
  };
}

function launch(home: string): Promise<Server> {
  return Host.start(async (host) => {
    const port = freePort();
    const url = `http://127.0.0.1:${port}`;
    const database = join(host.folder, "db");
    await host.launch(join(home, "bin/kc.sh"), {
      args: ["start-dev", "--http-host=127.0.0.1", `--http-port=${port}`],
      env: {
        KC_BOOTSTRAP_ADMIN_USERNAME: ADMIN.username,
        KC_BOOTSTRAP_ADMIN_PASSWORD: ADMIN.password,
        KC_DB_URL: `jdbc:h2:file:${database}/keycloak;NON_KEYWORDS=VALUE;DB_CLOSE_ON_EXIT=FALSE;DB_CLOSE_DELAY=0`,
        // The optimising compiler costs more than it saves in so short a life.
        JAVA_OPTS_APPEND: "-XX:TieredStopAtLevel=1",
      },
      ready: () => signIn(url),
    });
    return { url, ...clientOf(url, renewedToken(url)) };
  });
}

function install(): Promise<string> {
  return installed(`keycloak-${VERSION}`, async (folder) => {
    const artifact = `-Dartifact=org.keycloak:keycloak-quarkus-dist:${VERSION}:tar.gz`;
    await must("mvn", ["--batch-mode", "dependency:copy", artifact, `-DoutputDirectory=${folder}`], { cwd: folder });
    const archive = join(folder, `keycloak-quarkus-dist-${VERSION}.tar.gz`);
    await must("tar", ["-xzf", archive, "--strip-components=1"], { cwd: folder });
    await Deno.remove(archive);
    // The first start rewrites the installation, so it is made here, where an interruption does no lasting harm.
    await (await launch(folder)).close();
  });
}

/** Starts a server that has only the realm `master`. Its client is the administrator, with paths such as `/admin/realms`. */
export async function startKeycloak(): Promise<Server> {
  keycloakDocument(); // Without it the test would fail only after a slow start.
  return await launch(await install());
}
