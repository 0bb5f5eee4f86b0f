/** Debian's PowerDNS on loopback. It is unpacked into `.tools`, so it needs no root and starts no system service. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { inScratchFolder } from "../../src/host/files.ts";
import { clientOf, type Server } from "./support/client.ts";
import { freePort, Host } from "./support/host.ts";
import { installed, must } from "./support/install.ts";

const PACKAGES = ["pdns-server", "pdns-backend-sqlite3"];

function unpack(home: string): Promise<void> {
  return inScratchFolder(async (cwd) => {
    Deno.mkdirSync(join(cwd, "lists", "partial"), { recursive: true });
    const apt = (...args: string[]) =>
      must("apt-get", ["-o", `Dir::State::Lists=${join(cwd, "lists")}`, "-o", `Dir::Cache=${cwd}`, ...args], { cwd });
    await apt("update");
    const plan = await apt("install", "--simulate", "--no-install-recommends", ...PACKAGES);
    await apt("download", ...new Set([...PACKAGES, ...[...plan.matchAll(/^Inst (\S+)/gm)].map(([, name]) => name)]));
    for (const file of readdirSync(cwd).filter((name) => name.endsWith(".deb"))) {
      await must("dpkg-deb", ["--extract", file, home], { cwd });
    }
  });
}

/** Starts a server with an empty database. Its client has paths such as `/zones`. */
export async function startPowerDns(key: string): Promise<Server> {
  const home = await installed("powerdns", unpack);
  return await Host.start(async (host) => {
    const database = new DatabaseSync(join(host.folder, "db"));
    database.exec(Deno.readTextFileSync(join(home, "usr/share/pdns-backend-sqlite3/schema/schema.sqlite3.sql")));
    database.close();
    const libraries = join(home, "usr/lib", readdirSync(join(home, "usr/lib")).find((name) => name.includes("linux"))!);
    const port = freePort();
    const settings = {
      "module-dir": join(libraries, "pdns"),
      "launch": "gsqlite3",
      "gsqlite3-database": join(host.folder, "db"),
      "gsqlite3-dnssec": "yes",
      "socket-dir": host.folder,
      "local-address": "127.0.0.1",
      "local-port": freePort(),
      "api": "yes",
      "api-key": key,
      "webserver-address": "127.0.0.1",
      "webserver-port": port,
      // Otherwise the server asks a public DNS name about its own version.
      "security-poll-suffix": "",
      "disable-syslog": "yes",
    };
    const url = `http://127.0.0.1:${port}`;
    const client = clientOf(`${url}/api/v1/servers/localhost`, () => ({ "x-api-key": key }));
    await host.launch(join(home, "usr/sbin/pdns_server"), {
      args: ["--no-config", ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)],
      env: { LD_LIBRARY_PATH: libraries },
      ready: () => client.call("GET", ""),
    });
    return { url, ...client };
  });
}
