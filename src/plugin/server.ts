/** The gRPC server: go-plugin's services and the provider's, over HTTP/2. */
import { createSecureServer, createServer, type Http2ServerRequest, type Http2Session } from "node:http2";
import { type ConnectRouter, createContextValues } from "@connectrpc/connect";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import { Health, HealthCheckResponse_ServingStatus } from "../../proto/gen/health_pb.ts";
import { GRPCController, GRPCStdio } from "../../proto/gen/plugin_pb.ts";
import { Provider } from "../../proto/gen/tfplugin6_pb.ts";
import { listen, type Listener } from "./listen.ts";
import { SESSION } from "./rpc/call.ts";
import { actionCalls } from "./rpc/action.ts";
import { dataSourceCalls } from "./rpc/data_source.ts";
import { ephemeralCalls } from "./rpc/ephemeral.ts";
import { functionCalls } from "./rpc/function.ts";
import { identityCalls } from "./rpc/identity.ts";
import { listCalls } from "./rpc/list.ts";
import { providerCalls } from "./rpc/provider.ts";
import { resourceCalls } from "./rpc/resource.ts";
import type { Session } from "./session.ts";

/** What differs between a launched plugin and a debug server. */
export interface ServerOptions {
  /** The server's key and certificate, and the only certificate that a client may hold. All PEM. */
  tls?: { key: string; cert: string; ca: string };
  /** The session that serves a new connection. */
  sessionFor(connection: Http2Session): Session;
  /** The client asked the plugin to end, and waits for the answer. */
  onShutdown?(): void;
  /** The client closed the stream that it holds for as long as it lives. */
  onClientGone?(): void;
}

/** A listening server. */
export interface RunningServer extends Listener {
  /** Drops all connections, stops listening and removes the socket. */
  close(): Promise<void>;
}

/** In megabytes. The default of 10 refuses new calls while a large schema or state is on its way. */
const MAX_SESSION_MEMORY = 4096;

function addRoutes(router: ConnectRouter, { onShutdown, onClientGone }: ServerOptions): void {
  router.service(Provider, {
    ...providerCalls,
    ...resourceCalls,
    ...dataSourceCalls,
    ...functionCalls,
    ...identityCalls,
    ...ephemeralCalls,
    ...listCalls,
    ...actionCalls,
  });
  router.service(Health, { check: () => ({ status: HealthCheckResponse_ServingStatus.SERVING }) });
  router.service(GRPCController, {
    shutdown() {
      onShutdown?.();
      return {};
    },
  });
  router.service(GRPCStdio, {
    // deno-lint-ignore require-yield -- logs go to the real stderr, so the stream only has to stay open
    async *streamStdio(_request, { signal }) {
      if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
      onClientGone?.();
    },
  });
}

/** Starts a server. A method that it lacks is answered as unimplemented. Messages may be of any size. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const sessions = new Map<Http2Session | undefined, Session>();
  const handler = connectNodeAdapter({
    routes: (router) => addRoutes(router, options),
    contextValues: (request) =>
      createContextValues().set(SESSION, sessions.get((request as Http2ServerRequest).stream.session)),
    connect: false,
    grpcWeb: false,
    acceptCompression: [],
  });
  const limits = { maxSessionMemory: MAX_SESSION_MEMORY };
  const server = options.tls
    ? createSecureServer({ ...limits, ...options.tls, requestCert: true, rejectUnauthorized: true }, handler)
    : createServer(limits, handler);
  server.on("session", (connection: Http2Session) => {
    sessions.set(connection, options.sessionFor(connection));
    connection.once("close", () => sessions.delete(connection));
  });
  const listener = await listen(server);
  return {
    ...listener,
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const connection of sessions.keys()) connection?.destroy();
      await closed;
      listener.remove();
    },
  };
}
