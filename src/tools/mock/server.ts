/** A stateful stand-in for a model's API, on loopback. It takes any credentials. */
import { messageOf } from "../../base/error.ts";
import { loadJqFor } from "../../base/jq.ts";
import { type Json, type JsonObject, tryParseJson } from "../../base/json.ts";
import { InputError } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import type { Serialisation } from "../../model/serialisation.ts";
import { hitsOf, routesOf } from "./routes.ts";
import { type Answer, Store } from "./store.ts";
import { BadRequest } from "./wire.ts";

/** A running mock. */
export interface Mock {
  /** The value for `server_url`. */
  url: string;
  close(): Promise<void>;
}

async function bodyOf(request: Request, { sends }: Serialisation): Promise<Json | undefined> {
  if (sends === "form" || sends === "multipart") {
    const form = await request.formData().catch(() => undefined);
    if (!form) throw new BadRequest("the body is not a form");
    const json: JsonObject = {};
    for (const name of new Set(form.keys())) {
      const read = async (part: FormDataEntryValue): Promise<Json> =>
        typeof part !== "string"
          ? (await part.bytes()).toBase64()
          : /^[[{]/.test(part)
          ? tryParseJson(part) ?? part
          : part;
      const parts = await Promise.all(form.getAll(name).map(read));
      json[name] = parts.length > 1 ? parts : parts[0];
    }
    return json;
  }
  if (sends === "bytes") return (await request.bytes()).toBase64();
  const text = await request.text();
  const json = sends === "text" ? text : text ? tryParseJson(text) : undefined;
  if (text && json === undefined) throw new BadRequest("the body is not JSON");
  return json;
}

function respond({ status, body }: Answer, returns?: Serialisation["returns"]): Response {
  if (body === undefined || status === 204) return new Response(null, { status });
  if (returns && typeof body === "string") {
    return new Response(returns === "text" ? body : Uint8Array.fromBase64(body), { status });
  }
  return new Response(JSON.stringify(body), { status, headers: { "content-type": "application/json" } });
}

/** Serves `model` on `port`, or on a free one. `onAnswer` hears of each exchange. Throws an `InputError`. */
export function startMock(model: Model, options: { port?: number; onAnswer?: (line: string) => void } = {}): Mock {
  const routes = routesOf(model);
  const store = new Store(model);

  const answer = async (request: Request, { pathname, searchParams }: URL): Promise<Response> => {
    const hits = hitsOf(routes, request.method, pathname);
    if (!hits.length) {
      const isGrant = request.method === "POST" && new URLSearchParams(await request.text()).has("grant_type");
      if (isGrant) {
        return respond({ status: 200, body: { access_token: "mock", token_type: "Bearer", expires_in: 3600 } });
      }
      return respond({ status: 404, body: { message: `No entity calls ${request.method} ${pathname}.` } });
    }
    const { operation } = hits[0].route.step;
    const body = await bodyOf(request, operation);
    await loadJqFor(hits.map(({ route }) => route.entity));
    const parameter = (name: string, location: string): string | undefined =>
      (location === "query" ? searchParams.get(name) : request.headers.get(name)) ?? undefined;
    const result = store.answer(hits, { body, parameter });
    return respond(result, result.status < 300 ? operation.returns : undefined);
  };

  const handle = async (request: Request): Promise<Response> => {
    const url = new URL(request.url);
    const response = await answer(request, url).catch((error) =>
      respond({
        status: error instanceof BadRequest || error instanceof URIError ? 400 : 500,
        body: { message: messageOf(error) },
      })
    );
    options.onAnswer?.(`${request.method} ${url.pathname} ${response.status}`);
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
