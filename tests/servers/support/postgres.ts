/** A PostgreSQL cluster of a test's own, from the programs that the system has. */
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { freePort, type Host } from "./host.ts";
import { must } from "./install.ts";

/** Debian keeps each major version's programs here, and not on the path. */
const VERSIONS_FOLDER = "/usr/lib/postgresql";

/** PostgreSQL refuses to run as root, who runs it as `nobody`. */
const NOBODY = 65534;

/** The major version of the newest PostgreSQL. A cluster opens only under the version that made it. */
export function postgresVersion(): string {
  const all = existsSync(VERSIONS_FOLDER) ? readdirSync(VERSIONS_FOLDER) : [];
  const servers = all.filter((version) => existsSync(join(VERSIONS_FOLDER, version, "bin/postgres")));
  if (servers.length === 0) throw new Error("Install Debian's postgresql package.");
  return String(Math.max(...servers.map(Number)));
}

function program(name: string): string {
  return join(VERSIONS_FOLDER, postgresVersion(), "bin", name);
}

/** A running cluster. */
export interface Postgres {
  port: number;
  /** Copies the cluster to `folder`, as a template for later starts. */
  saveTo(folder: string): Promise<void>;
}

/** Starts a copy of `template`, or else a new cluster. `name` is its user, who needs no password, and its database. */
export async function startPostgres(host: Host, name: string, template?: string): Promise<Postgres> {
  const data = join(host.folder, "postgres");
  if (template) cpSync(template, data, { recursive: true });
  else Deno.mkdirSync(data);
  Deno.chmodSync(data, 0o700);
  const options: Deno.CommandOptions = { cwd: data };
  if (Deno.uid() === 0) {
    Object.assign(options, { uid: NOBODY, gid: NOBODY });
    Deno.chmodSync(host.folder, 0o711);
    await must("chown", ["-R", `${NOBODY}:${NOBODY}`, data]);
  }
  if (!template) {
    await must(program("initdb"), ["-D", data, "-U", name, "-A", "trust", "--locale=C.UTF-8", "--no-sync"], options);
  }

  const port = freePort();
  const connection = ["-h", "127.0.0.1", "-p", String(port), "-U", name];
  await host.launch(program("postgres"), {
    ...options,
    args: ["-D", data, "-h", "127.0.0.1", "-p", String(port), "--unix_socket_directories=", "--fsync=off"],
    ready: () => must(program("pg_isready"), connection),
    // After SIGTERM it would wait for its clients.
    stopSignal: "SIGINT",
  });
  if (!template) await must(program("createdb"), [...connection, name]);
  return {
    port,
    async saveTo(folder) {
      await must(program("pg_basebackup"), [...connection, "-D", folder, "--checkpoint=fast", "--no-sync"]);
    },
  };
}
