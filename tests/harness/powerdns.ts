/** Debian's PowerDNS on loopback. It is unpacked into `.tools`, so it needs no root and starts no system service. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, run } from "./process.ts";

const HOME = join(ROOT, ".tools", "powerdns");
const PACKAGES = ["pdns-server", "pdns-backend-sqlite3"];

async function must(command: string, args: string[], cwd: string): Promise<string> {
  const exit = await run(command, args, { cwd }).catch((cause) => {
    throw new Error(`The PowerDNS test needs Debian's ${command}.`, { cause });
  });
  if (exit.code !== 0) throw new Error(`${command} ${args.join(" ")} failed.\n${exit.stdout}${exit.stderr}`);
  return exit.stdout;
}

async function install(): Promise<void> {
  if (existsSync(HOME)) return;
  Deno.mkdirSync(join(ROOT, ".tools"), { recursive: true });
  const work = Deno.makeTempDirSync({ dir: join(ROOT, ".tools") });
  try {
    Deno.mkdirSync(join(work, "lists", "partial"), { recursive: true });
    const apt = (...args: string[]) =>
      must("apt-get", ["-o", `Dir::State::Lists=${join(work, "lists")}`, "-o", `Dir::Cache=${work}`, ...args], work);
    await apt("update");
    const plan = await apt("install", "--simulate", "--no-install-recommends", ...PACKAGES);
    await apt("download", ...new Set([...PACKAGES, ...[...plan.matchAll(/^Inst (\S+)/gm)].map(([, name]) => name)]));
    for (const file of readdirSync(work).filter((name) => name.endsWith(".deb"))) {
      await must("dpkg-deb", ["--extract", file, "root"], work);
    }
    Deno.renameSync(join(work, "root"), HOME);
  } finally {
    Deno.removeSync(work, { recursive: true });
  }
}

function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Starts a server with an empty database. `call` reaches its API behind Terraform's back. */
export async function startPowerDns(key: string) {
  await install();
  const folder = Deno.makeTempDirSync({ prefix: "pdns-" });
  const database = new DatabaseSync(join(folder, "db"));
  database.exec(Deno.readTextFileSync(join(HOME, "usr/share/pdns-backend-sqlite3/schema/schema.sqlite3.sql")));
  database.close();
  const libraries = join(HOME, "usr/lib", readdirSync(join(HOME, "usr/lib")).find((name) => name.includes("linux"))!);
  const port = freePort();
  const settings = {
    "module-dir": join(libraries, "pdns"),
    "launch": "gsqlite3",
    "gsqlite3-database": join(folder, "db"),
    "gsqlite3-dnssec": "yes",
    "socket-dir": folder,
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
  const server = new Deno.Command(join(HOME, "usr/sbin/pdns_server"), {
    args: ["--no-config", ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)],
    env: { LD_LIBRARY_PATH: libraries },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let ended: Deno.CommandOutput | undefined;
  const output = server.output().then((result) => ended = result);
  const url = `http://127.0.0.1:${port}`;
  const call = async (method: string, path: string, body?: unknown) => {
    const init = { method, headers: { "x-api-key": key }, body: JSON.stringify(body) };
    const response = await fetch(`${url}/api/v1/servers/localhost${path}`, init);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
    return text ? JSON.parse(text) : undefined;
  };
  const close = async () => {
    if (!ended) server.kill("SIGKILL");
    await output;
    Deno.removeSync(folder, { recursive: true });
  };
  for (let tries = 0; !await call("GET", "").catch(() => undefined); tries++) {
    if (ended || tries > 300) {
      await close();
      throw new Error(`PowerDNS did not start.\n${new TextDecoder().decode(ended?.stderr)}`);
    }
    await sleep(100);
  }
  return { url, call, close };
}
