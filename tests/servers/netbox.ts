/** NetBox from PyPI, with a PostgreSQL and a Redis of its own, all on loopback. */
import { join } from "node:path";
import { clientOf, type Server } from "./support/client.ts";
import { freePort, Host } from "./support/host.ts";
import { installed, installedFromPyPi, must } from "./support/install.ts";
import { type Postgres, postgresVersion, startPostgres } from "./support/postgres.ts";
import { examplePath } from "./support/project.ts";

const VERSION = "4.7.3";
const TOKEN = { key: "specformtest", secret: "CANARY0token0of0the0netbox0administrator" };

/** The `Authorization` header of the administrator. */
export const AUTHORIZATION = `Bearer nbt_${TOKEN.key}.${TOKEN.secret}`;

const CREATE_ADMINISTRATOR = `
from users.models import Token, User
Token(user=User.objects.create_superuser("admin"), key="${TOKEN.key}", token="${TOKEN.secret}").save()
`;

/** Starts what NetBox depends on, and returns the environment in which its commands find that. */
async function prepare(host: Host, commands: string, postgres: Postgres): Promise<Record<string, string>> {
  const redisPort = String(freePort());
  await host.launch("redis-server", {
    args: ["--bind", "127.0.0.1", "--port", redisPort, "--save", ""],
    cwd: host.folder,
    ready: () => must("redis-cli", ["-h", "127.0.0.1", "-p", redisPort, "ping"]),
  });
  const root = join(host.folder, "netbox");
  const env = { NETBOX_ROOT: root, POSTGRES_PORT: String(postgres.port), REDIS_PORT: redisPort };
  await must(join(commands, "netbox"), ["setup", "--target", root], { env });
  await Deno.copyFile(examplePath("netbox", "configuration.py"), join(root, "conf/configuration.py"));
  return env;
}

/** Leaves in `folder` what is slow to make: the migrated database, and the document that `/api/schema/` serves. */
async function makeTemplate(commands: string, folder: string): Promise<void> {
  const { close } = await Host.start(async (host) => {
    const postgres = await startPostgres(host, "netbox");
    const env = await prepare(host, commands, postgres);
    const netbox = (...args: string[]) => must(join(commands, "netbox"), args, { env });
    await netbox("migrate", "--no-input");
    await netbox("shell", "--command", CREATE_ADMINISTRATOR);
    await netbox("spectacular", "--format", "openapi-json", "--file", join(folder, "openapi.json"));
    await postgres.saveTo(join(folder, "postgres"));
    return {};
  });
  await close();
}

/** Starts a server without objects. Its client has paths such as `/dcim/sites/`. `document` is the path of its own. */
export async function startNetBox(): Promise<Server & { document: string }> {
  const templateName = `netbox-${VERSION}-on-postgres-${postgresVersion()}`;
  const commands = await installedFromPyPi("netbox", VERSION, ["3.12", "3.13", "3.14"]);
  const template = await installed(templateName, (folder) => makeTemplate(commands, folder));
  return await Host.start(async (host) => {
    const env = await prepare(host, commands, await startPostgres(host, "netbox", join(template, "postgres")));
    const address = `127.0.0.1:${freePort()}`;
    const url = `http://${address}`;
    const client = clientOf(`${url}/api`, () => ({ authorization: AUTHORIZATION }));
    await host.launch(join(commands, "gunicorn"), {
      args: ["netbox.wsgi", "--bind", address, "--threads", "4", "--timeout", "300", "--no-control-socket"],
      cwd: host.folder,
      env,
      ready: () => client.call("GET", "/dcim/sites/"),
    });
    return { url, ...client, document: join(template, "openapi.json") };
  });
}
