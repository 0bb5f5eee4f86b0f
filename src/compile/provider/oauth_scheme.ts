/** An OAuth2 scheme: the flows that can run without a browser, and the attributes that hold their inputs. */
import { isJsonObject, type JsonObject, own } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import type { Flow, OAuthInput, OAuthScheme } from "../../model/security.ts";
import { type Context, type Holder, holderOf, objectOr, textOr } from "../context.ts";
import { type CompiledScheme, credential, credentialName } from "./security_schemes.ts";

/** Gives the name of the attribute for an input, such as `client_id`, of the client at `tokenUrl`. */
export type InputNamer = (input: string, tokenUrl: string) => string;

/** A grant, with the flow object that describes it. */
interface Grant {
  grant: Flow["grant"];
  flow: JsonObject;
  /** The annotations of the flow, over those of the scheme. */
  holder: Holder;
}

const INPUTS: Record<OAuthInput, string> = {
  client_id: "The OAuth2 client's identifier.",
  client_secret: "The OAuth2 client's secret.",
  token_url: "The OAuth2 token endpoint, in place of the documented one.",
  scopes: "The OAuth2 scopes to ask for, in place of those that each operation lists.",
  username: "The user name for the OAuth2 password flow.",
  password: "The password for the OAuth2 password flow.",
  refresh_token: "An OAuth2 refresh token to get access tokens with.",
};

const AUTHENTICATIONS: Record<string, Flow["authentication"]> = {
  client_secret_basic: "basic",
  client_secret_post: "form",
};

/** The key of a flow that issues refresh tokens. */
function renewableFlow(flows: JsonObject): string | undefined {
  const usual = ["authorizationCode", "password"].find((key) => isJsonObject(flows[key]));
  return usual ?? Object.keys(flows).find((key) => objectOr(flows[key]).refreshUrl);
}

/** The grants that need no browser, most specific first. */
function grantsOf(source: JsonObject): Grant[] {
  const flows = objectOr(source.flows);
  const [file, pointer] = holderOf(source).at;
  const candidates = [
    { grant: "refresh_token", key: renewableFlow(flows) },
    { grant: "password", key: "password" },
    { grant: "client_credentials", key: "clientCredentials" },
  ] as const;
  return candidates.flatMap(({ grant, key }): Grant[] => {
    const flow = key && flows[key];
    if (!isJsonObject(flow)) return [];
    return [{ grant, flow, holder: { at: [file, `${pointer}/flows/${key}`], keywords: { ...source, ...flow } } }];
  });
}

function inputsOf(grants: Grant[]): OAuthInput[] {
  const inputs: OAuthInput[] = ["client_id", "client_secret", "token_url", "scopes"];
  if (grants.some(({ grant }) => grant === "password")) inputs.push("username", "password");
  if (grants.some(({ grant }) => grant === "refresh_token")) inputs.push("refresh_token");
  return inputs;
}

function inputAttribute(input: OAuthInput, name: string): Attribute {
  const attribute = credential(name, INPUTS[input]);
  if (input !== "scopes") return attribute;
  return { ...attribute, type: { kind: "list", element: { kind: "string" } }, sensitive: false };
}

/** The default of a further field of token requests, as the text that a form carries. */
function fieldDefault(schema: JsonObject): string | undefined {
  const value = schema.default ?? schema.const;
  if (value === undefined || value === null || value === "") return undefined;
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** The flow of one grant, and an attribute for each further field that its token requests have. */
function compileFlow(
  context: Context,
  { grant, flow, holder }: Grant,
  nameInput: (input: string) => string,
): { flow: Flow; attributes: Attribute[] } {
  const properties = context.get(holder, "token-endpoint-additional-properties") as JsonObject | undefined;
  const fields: NonNullable<Flow["fields"]> = [];
  const attributes: Attribute[] = [];
  for (const [name, property] of Object.entries(properties ?? {})) {
    const schema = objectOr(property);
    const setting = nameInput(credentialName(name));
    const description = textOr(schema.description) ?? `The \`${name}\` field of OAuth2 token requests.`;
    fields.push({ name, setting, default: fieldDefault(schema) });
    attributes.push(credential(setting, description));
  }
  const refreshUrl = textOr(flow.refreshUrl);
  const url = textOr(flow.tokenUrl) ?? refreshUrl ?? "";
  const authentication = own(AUTHENTICATIONS, String(context.get(holder, "token-endpoint-authentication")));
  return {
    flow: { grant, url, refreshUrl, authentication, fields: fields.length > 0 ? fields : undefined },
    attributes,
  };
}

/** The OAuth2 scheme `source`, whose ready-made token is `token`; `undefined` when it has no flow that can run. */
export function oauthScheme(
  context: Context,
  source: JsonObject,
  token: Attribute,
  nameInput: InputNamer,
): CompiledScheme | undefined {
  const grants = grantsOf(source);
  if (grants.length === 0) return undefined;
  const tokenUrl = textOr(grants[0].flow.tokenUrl) ?? "";
  const scheme: OAuthScheme = { kind: "oauth2", token: token.name, inputs: {}, flows: [] };
  const attributes = [token];
  for (const input of inputsOf(grants)) {
    const name = nameInput(input, tokenUrl);
    scheme.inputs[input] = name;
    attributes.push(inputAttribute(input, name));
  }
  for (const grant of grants) {
    const compiled = compileFlow(context, grant, (input) => nameInput(input, tokenUrl));
    scheme.flows.push(compiled.flow);
    attributes.push(...compiled.attributes);
  }
  return { scheme, attributes };
}
