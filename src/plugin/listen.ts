/** The listening socket: a Unix socket in a private folder, or loopback TCP on Windows. */
import type { AddressInfo, Server } from "node:net";
import { messageOf } from "../base/error.ts";
import type { ListenAddress } from "./handshake.ts";

/** A socket in use. */
export interface Listener extends ListenAddress {
  /** Deletes what it left on disk. May be called again. */
  remove(): void;
}

/** The bytes of a socket path that every Unix takes; macOS takes the fewest. */
const MAX_PATH = 103;

function bind(server: Server, options: { path: string } | { host: string; port: number }): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(options, () => {
      server.off("error", reject);
      resolve();
    });
  });
}

async function listenUnder(server: Server, parent: string): Promise<Listener> {
  // The folder is made with mode 0700.
  const folder = Deno.makeTempDirSync({ dir: Deno.realPathSync(parent), prefix: "plugin" });
  const remove = (): void => {
    try {
      Deno.removeSync(folder, { recursive: true });
    } catch {
      // It is gone already.
    }
  };
  try {
    const path = `${folder}/s`;
    if (new TextEncoder().encode(path).length > MAX_PATH) throw new Error("the path is too long for a socket");
    if (/[|\n]/.test(path)) throw new Error("the path holds a separator of the handshake line");
    await bind(server, { path });
    return { network: "unix", address: path, remove };
  } catch (thrown) {
    remove();
    throw thrown;
  }
}

/** Starts `server` under the first of `PLUGIN_UNIX_SOCKET_DIR`, `TMPDIR` and `/tmp` that can hold a socket. */
export async function listen(server: Server): Promise<Listener> {
  if (Deno.build.os === "windows") {
    await bind(server, { host: "127.0.0.1", port: 0 });
    return { network: "tcp", address: `127.0.0.1:${(server.address() as AddressInfo).port}`, remove: () => {} };
  }
  const failures: string[] = [];
  for (const parent of [Deno.env.get("PLUGIN_UNIX_SOCKET_DIR"), Deno.env.get("TMPDIR"), "/tmp"]) {
    if (!parent) continue;
    try {
      return await listenUnder(server, parent);
    } catch (thrown) {
      failures.push(`${parent}: ${messageOf(thrown)}`);
    }
  }
  throw new Error(`no folder can hold its socket (${failures.join("; ")}). Set PLUGIN_UNIX_SOCKET_DIR to one.`);
}
