/** A stateful stand-in for the API of a document, on loopback. It takes any credentials. */
import { messageOf } from "../../base/error.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import type { Project } from "../../spec/project.ts";
import { ApiDocument } from "./document.ts";
import { type MockResponse, parseRequest, Refusal, serialiseResponse, serialiseSuccess } from "./http.ts";
import { matchRoutes, type Route, routesOf } from "./routes.ts";
import { Store } from "./store.ts";

/** A running mock. */
export interface Mock {
  /** The value for `server_url`. */
  url: string;
  close(): Promise<void>;
}

/** How to run a mock. */
export interface MockOptions {
  /** The default is a free port. */
  port?: number;
  /** Gets a line for each response, such as `GET /things/1 200`. */
  onResponse?: (line: string) => void;
}

const TOKEN_RESPONSE: MockResponse = {
  status: 200,
  body: { access_token: "mock", token_type: "Bearer", expires_in: 3600 },
};

/** An OAuth 2 token request is known by its body, so that any token URL works. */
async function isTokenRequest(request: Request): Promise<boolean> {
  return request.method === "POST" && new URLSearchParams(await request.text()).has("grant_type");
}

async function respond(request: Request, routes: Route[], store: Store): Promise<Response> {
  const url = new URL(request.url);
  const { pathname } = url;
  // This comes first, since the path of an object's read may fit a job too, as `/v1/{name}` does.
  const job = request.method === "GET" ? store.jobs.read(url) : undefined;
  if (job) return serialiseResponse(job);
  const matches = matchRoutes(routes, request.method, pathname);
  if (matches.length === 0) {
    if (await isTokenRequest(request)) return serialiseResponse(TOKEN_RESPONSE);
    return serialiseResponse({ status: 404, body: { message: `No entity calls ${request.method} ${pathname}.` } });
  }
  const { operation } = matches[0].route.step;
  const parsed = await parseRequest(request, operation);
  const response = store.handle(matches, parsed);
  const isSuccess = response.status < 300;
  return isSuccess ? serialiseSuccess(response, operation) : serialiseResponse(response);
}

function errorResponse(error: unknown): Response {
  const body = { message: messageOf(error) };
  if (error instanceof Refusal) return serialiseResponse({ status: error.status, headers: error.headers, body });
  // A `URIError` comes from bad percent-encoding in the path.
  return serialiseResponse({ status: error instanceof URIError ? 400 : 500, body });
}

/**
 * Serves the operations that `model` calls, as the document of `project` describes them, until it is closed. Throws an
 * `InputError` when the port cannot be used.
 */
export function startMock(model: Model, project?: Project, options: MockOptions = {}): Mock {
  if (!project) throw new Error("A mock needs the document, and a model from the cache has none.");
  const document = ApiDocument.of(project);
  const routes = routesOf(model, document);
  const store = new Store(model, document);
  const handle = async (request: Request): Promise<Response> => {
    const { pathname } = new URL(request.url);
    const response = await respond(request, routes, store).catch(errorResponse);
    options.onResponse?.(`${request.method} ${pathname} ${response.status}`);
    return response;
  };
  try {
    const server = Deno.serve({ hostname: "127.0.0.1", port: options.port ?? 0, onListen() {} }, handle);
    return { url: `http://127.0.0.1:${server.addr.port}`, close: () => server.shutdown() };
  } catch (cause) {
    throw new InputError(`Cannot listen on port ${options.port}: ${messageOf(cause)}`, {
      cause,
      fix: "Give another --port.",
    });
  }
}
