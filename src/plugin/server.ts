/** The gRPC server: go-plugin's services and the provider's, over HTTP/2. */
import { createSecureServer, createServer, type Http2Session, type ServerHttp2Session } from "node:http2";
import { createContextValues } from "@connectrpc/connect";
import { HealthCheckResponse_ServingStatus } from "../../proto/gen/health_pb.ts";
import { addService, type Routes, serveCall } from "./grpc.ts";
import { listen, type Listener } from "./listen.ts";
import { actionCalls } from "./rpc/action.ts";
import { SESSION } from "./rpc/call.ts";
import { dataSourceCalls } from "./rpc/data_source.ts";
import { ephemeralCalls } from "./rpc/ephemeral.ts";
import { functionCalls } from "./rpc/function.ts";
import { identityCalls } from "./rpc/identity.ts";
import { listCalls } from "./rpc/list.ts";
import { providerCalls } from "./rpc/provider.ts";
import { resourceCalls } from "./rpc/resource.ts";
import { GRPCController, GRPCStdio, Health, Provider } from "./services.ts";
import type { Session } from "./session.ts";

/** What differs between a launched plugin and a debug server. */
export interface ServerOptions {
  /** The server's key and certificate, and the only certificate that a client may hold. All PEM. */
  tls?: { key: string; cert: string; ca: string };
  /** The session that serves a new connection. */
  sessionFor(connection: Http2Session): Session;
  /** The client asked the plugin to end. It needs no response. */
  onShutdown?(): void;
  /** The client closed the stream that it holds for as long as it lives. */
  onClientGone?(): void;
}

/** A listening server. */
export interface RunningServer extends Listener {
  /** Resolves as soon as no client is connected. */
  idle(): Promise<void>;
  /** Drops all connections, stops listening and removes the socket. */
  close(): Promise<void>;
}

/** In megabytes. The default of 10 refuses new calls while a large schema or state is on its way. */
const MAX_SESSION_MEMORY = 4096;

function routesFor({ onShutdown, onClientGone }: ServerOptions): Routes {
  const routes: Routes = new Map();
  addService(routes, Provider, {
    ...providerCalls,
    ...resourceCalls,
    ...dataSourceCalls,
    ...functionCalls,
    ...identityCalls,
    ...ephemeralCalls,
    ...listCalls,
    ...actionCalls,
  });
  addService(routes, Health, { check: () => ({ status: HealthCheckResponse_ServingStatus.SERVING }) });
  addService(routes, GRPCController, {
    shutdown() {
      onShutdown?.();
      return {};
    },
  });
  addService(routes, GRPCStdio, {
    // deno-lint-ignore require-yield -- logs go to the real stderr, so the stream only has to stay open
    async *streamStdio(_request, { signal }) {
      if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
      onClientGone?.();
    },
  });
  return routes;
}

/** Starts a server. A method that it lacks is unimplemented. Messages may be of any size. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const routes = routesFor(options);
  const connections = new Set<Http2Session>();
  const limits = { maxSessionMemory: MAX_SESSION_MEMORY };
  const server = options.tls
    ? createSecureServer({ ...limits, ...options.tls, requestCert: true, rejectUnauthorized: true })
    : createServer(limits);
  server.on("session", (connection: ServerHttp2Session) => {
    const values = createContextValues().set(SESSION, options.sessionFor(connection));
    connections.add(connection);
    connection.on("stream", (stream, headers) => serveCall(routes, stream, headers, values));
    connection.once("close", () => connections.delete(connection));
  });
  const listener = await listen(server);
  return {
    ...listener,
    async idle(): Promise<void> {
      // A set's iterator skips the connections that close meanwhile, and visits those that open.
      for (const connection of connections) await new Promise((resolve) => connection.once("close", resolve));
    },
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const connection of connections) connection.destroy();
      await closed;
      listener.remove();
    },
  };
}
