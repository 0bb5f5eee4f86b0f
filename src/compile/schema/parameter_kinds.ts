/** What the name of a query or header parameter says that it is for. */
import { type JsonObject, own } from "../../base/json.ts";
import { isCredentialHeader, soundsSecret } from "../../model/secret.ts";
import { OWN_PREFIX, PREFIX } from "../annotation_schemas.ts";
import { type Context, holderOf, objectOr, objectsIn } from "../context.ts";
import { snakeCase } from "../wasm.ts";
import { parameterSchema } from "./parameters.ts";

/**
 * - `call`: it changes how one call runs or is laid out, and no object.
 * - `format`: it chooses how a response is delivered, under a name that a value of an object could have too.
 * - `shape`: it chooses which parts of an object a response has.
 * - `paging`: it chooses a part of a list.
 * - `version`: it chooses the version of the API.
 */
export type ParameterKind = "call" | "format" | "shape" | "paging" | "version";

/** In snake case, and without a leading `x_` or `opt_`. */
const NAMES: [ParameterKind, RegExp][] = [
  ["call", /^(pretty(_?print)?|jsonp|dry_?run|validate_only|field_(manager|validation))$/],
  ["call", /^(client_)?((request|correlation|trace)_id|idempotency(_key|_token)?)$/],
  ["call", /^(if_(none_)?match|if_(un)?modified_since|content_(length|md5)|accept_encoding|user_agent)$/],
  ["call", /^(quota_user|upload_(type|protocol))$/],
  ["format", /^(alt|callback|indent|watch)$/],
  ["shape", /^(fields|select|omit|exclude|include|expand|embed|brief(_representation)?|verbose|read_mask)$/],
  ["paging", /^(limit|offset|page|per_page|page_size|page_token|cursor|first|max|max_results)$/],
  ["version", /^api_?version$/],
];

/** A header may start with its vendor's name. In a query, `pull_request_id` and `target_api_version` are values. */
const VENDOR_PREFIX = /^\w+?_(?=((request|correlation|trace)_id|idempotency(_key|_token)?|api_?version)$)/;

export function parameterKind({ name, in: location }: JsonObject): ParameterKind | undefined {
  // A dollar sign marks an option of the API's framework: `$expand`, `$top`.
  if (String(name).startsWith("$")) return "shape";
  const plain = snakeCase(String(name)).replace(/^(x|opt)_/, "");
  const bare = location === "header" ? plain.replace(VENDOR_PREFIX, "") : plain;
  return NAMES.find(([, pattern]) => pattern.test(bare))?.[0];
}

/** Whether a parameter that nearly every operation takes is a credential. Any `key` then is. */
export function soundsLikeCredential({ name }: JsonObject): boolean {
  const words = snakeCase(String(name));
  return soundsSecret(words) || isCredentialHeader(String(name)) || /(^|_)(key|auth|jwt)$/.test(words);
}

/** One text for the declarations of one parameter. The case of a header's name means nothing. */
export function parameterKey(location: unknown, name: unknown): string {
  return `${location} ${location === "header" ? String(name).toLowerCase() : name}`;
}

/** Whether the document's author, or inference, has said anything of the parameter. Then its name does not decide. */
export function isAnnotatedParameter(context: Context, source: JsonObject): boolean {
  if (context.get(holderOf(source), "parameter") !== undefined) return true;
  const keys = [...Object.keys(source), ...Object.keys(parameterSchema(context, source).keywords ?? {})];
  // Marking a secret says nothing of where it belongs.
  const isTelling = (key: string): boolean => !/param-sensitive$|example$/.test(key);
  return keys.some((key) => (key.startsWith(PREFIX) || key.startsWith(OWN_PREFIX)) && isTelling(key));
}

/** Whether an `apiKey` scheme of the document sends the parameter, which some documents declare on operations too. */
export function isSentByScheme(context: Context, source: JsonObject): boolean {
  const { components, security } = context.graph.document;
  const schemes = objectOr(objectOr(components).securitySchemes);
  return objectsIn(security).flatMap(Object.keys).some((name) => {
    const scheme = objectOr(own(schemes, name));
    return scheme.type === "apiKey" && parameterKey(scheme.in, scheme.name) === parameterKey(source.in, source.name);
  });
}
