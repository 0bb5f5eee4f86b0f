/** The two ways to serve a provider: launched by Terraform, or waiting for it to reattach. */
import { messageOf } from "../base/error.ts";
import type { Log } from "../model/contract.ts";
import { handshakeLine, negotiate, reattachValue } from "./handshake.ts";
import { createLog, writeLine } from "./log.ts";
import { adoptProcess } from "./process.ts";
import type { RunningServer } from "./server.ts";
import { type Load, Session } from "./session.ts";

/** Listens, and gives the server with its handshake line. Without a client certificate Terraform has turned TLS off. */
async function launch(session: Session): Promise<{ server: RunningServer; handshake: string }> {
  negotiate(Deno.env.get("PLUGIN_PROTOCOL_VERSIONS"));
  const ca = Deno.env.get("PLUGIN_CLIENT_CERT");
  const { startServer } = await import("./server.ts");
  const identity = ca ? (await import("./certificate.ts")).createIdentity() : undefined;
  const server = await startServer({
    tls: ca && identity ? { key: identity.key, cert: identity.cert, ca } : undefined,
    sessionFor: () => session,
    onShutdown: () => Deno.exit(0),
    onClientGone: () => Deno.exit(0),
  });
  addEventListener("unload", server.remove);
  return { server, handshake: handshakeLine(server, identity?.base64) };
}

/** Takes SIGTERM as an interrupt. A write under way may yet give an id, which Terraform must get before the exit. */
async function terminate(session: Session, server: RunningServer | undefined): Promise<void> {
  session.stop();
  await server?.idle();
  Deno.exit(0);
}

/**
 * Serves the Terraform that launched this process, and never returns: the process exits on Shutdown, when Terraform
 * is gone, or after SIGTERM once nothing is connected. `load` runs once, at the first call, and what it throws becomes
 * a diagnostic. `preload` may import its modules while Terraform connects.
 */
export async function servePlugin(load: Load, preload?: () => Promise<unknown>): Promise<void> {
  // The TLS library is slow to seed its random generator. This does it on another thread while the modules load.
  crypto.subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, false, ["sign"]).catch(() => {});
  const log = createLog();
  const session = new Session(load, log);
  let server: RunningServer | undefined;
  adoptProcess(log, () => terminate(session, server));
  try {
    const launched = await launch(session);
    server = launched.server;
    writeLine(Deno.stdout, launched.handshake);
  } catch (thrown) {
    // Terraform quotes a first line that is not a handshake.
    writeLine(Deno.stdout, `The provider could not start: ${messageOf(thrown)}`);
    Deno.exit(1);
  }
  preload?.().catch(() => {});
  await new Promise(() => {});
}

/** A server that Terraform reattaches to. */
export interface DebugServer {
  /** The value of `TF_REATTACH_PROVIDERS`. */
  reattach: string;
  /** Aborts calls in flight, stops serving and removes the socket. */
  close(): Promise<void>;
}

/**
 * Serves the provider `address` across Terraform runs, and leaves the process alone. Terraform opens a connection for
 * each provider instance, and `load` runs once for each. `log` defaults to stderr, following `TF_LOG`.
 */
export async function serveDebug(options: { address: string; load: Load; log?: Log }): Promise<DebugServer> {
  const { address, load, log = createLog() } = options;
  const { startServer } = await import("./server.ts");
  const server = await startServer({
    sessionFor(connection): Session {
      const session = new Session(load, log);
      connection.once("close", () => session.stop());
      return session;
    },
  });
  return { reattach: reattachValue(address, server), close: server.close };
}
