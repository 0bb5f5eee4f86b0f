/** The `api` that handlers get. */
import { type CallOptions, type Input, succeeded } from "../api/call.ts";
import type { Client } from "../api/client.ts";
import { type Json, own, parseJson } from "../base/json.ts";
import type { Api } from "../model/http.ts";
import type { AttributeSpecs } from "./attributes.ts";
import type { ApiOptions, ApiResponse, HandlerContext } from "./extension.ts";

/** What JSON keeps of `value`; `undefined` when that is nothing. */
export function asJson(value: unknown): Json | undefined {
  return value === undefined ? undefined : parseJson(JSON.stringify(value));
}

function parametersIn(location: "path" | "query" | "header", values: ApiOptions["query"] = {}): Input["parameters"] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined || value === null ? [] : [{ name, in: location, value }]
  );
}

/** Calls `api` through `client`, as part of the call that has `options`. */
export function apiCaller(api: Api, client: Client, options: CallOptions): HandlerContext<AttributeSpecs>["api"] {
  return async <Body>(method: string, path: string, given: ApiOptions = {}): Promise<ApiResponse<Body>> => {
    if (!path.startsWith("/")) throw new Error(`The path "${path}" must start with a slash.`);
    const unknownScheme = given.security?.find((name) => !own(api.schemes, name));
    if (unknownScheme !== undefined) throw new Error(`The document uses no security scheme "${unknownScheme}".`);
    const parameters = [
      ...parametersIn("path", given.params),
      ...parametersIn("query", given.query),
      ...parametersIn("header", given.headers),
    ];
    const security = given.security ? [given.security] : api.rootSecurity ?? [];
    const json = "application/json";
    const operation = { method: method.toUpperCase(), path, parameters, security, mediaType: json, accept: json };
    const response = await client.call(operation, { parameters, body: asJson(given.body) }, options);
    const { status, headers } = response;
    if (succeeded(response)) return { status, headers, body: response.body() as Body };
    if (given.allow?.includes(status)) return { status, headers, body: undefined as Body };
    throw new Error(response.describe());
  };
}
