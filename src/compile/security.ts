/** Security schemes, and the provider attributes that hold their credentials. */
import type { Attribute } from "../model/attribute.ts";
import type { Secured, Security, SecurityScheme } from "../model/security.ts";
import { type Json, type JsonObject, own } from "../model/json.ts";
import { type Context, holderOf, objectOr, objectsIn, textOr } from "./context.ts";
import { attributeName } from "./names.ts";
import { type Endpoint, endpoints } from "./operations.ts";

/** The alternatives of a `security` list, each the names of schemes that are sent together. */
function requirementsOf(security: Json | undefined): string[][] {
  return objectsIn(security).map((requirement) => Object.keys(requirement));
}

/** What `endpoint` needs. */
export function securityOf(context: Context, endpoint: Endpoint): Secured {
  return { security: requirementsOf(endpoint.keywords.security ?? context.graph.document.security) };
}

function schemeOf(name: string, source: JsonObject): SecurityScheme {
  if (source.type === "apiKey") {
    const location = source.in === "query" || source.in === "cookie" ? source.in : "header";
    return { kind: "apiKey", in: location, name: textOr(source.name) ?? name, key: attributeName(name) };
  }
  if (source.type === "http" && textOr(source.scheme)?.toLowerCase() === "basic") {
    return { kind: "basic", username: "username", password: "password" };
  }
  return { kind: "bearer", token: attributeName(name) };
}

function settingsOf(scheme: SecurityScheme): string[] {
  return scheme.kind === "basic"
    ? [scheme.username, scheme.password]
    : [scheme.kind === "bearer" ? scheme.token : scheme.key];
}

/** The schemes that any operation uses. Their attributes are all optional, as the environment may supply them. */
export function compileSecurity(
  context: Context,
): { api: Security; attributes: Attribute[] } {
  const { document } = context.graph;
  const declared = objectOr(objectOr(document.components).securitySchemes);
  const schemes: Record<string, SecurityScheme> = {};
  const attributes: Attribute[] = [];
  for (const user of [context.root, ...endpoints(context)]) {
    for (const name of requirementsOf(user.keywords?.security).flat()) {
      if (Object.hasOwn(schemes, name)) continue;
      const source = own(declared, name);
      if (source === undefined) {
        context.warn([user.at[0], `${user.at[1]}/security`], `The security scheme "${name}" is not declared.`);
        continue;
      }
      const override = context.get(holderOf(objectOr(source)), "name-override");
      schemes[name] = schemeOf(typeof override === "string" ? override : name, objectOr(source));
      const description = textOr(objectOr(source).description);
      for (const setting of settingsOf(schemes[name])) {
        attributes.push({ name: setting, type: { kind: "string" }, optional: true, sensitive: true, description });
      }
    }
  }
  const [only = [], ...others] = requirementsOf(document.security);
  const needed = others.length
    ? []
    : only.flatMap((name) => Object.hasOwn(schemes, name) ? settingsOf(schemes[name])[0] : []);
  return { api: { schemes, credentials: needed }, attributes };
}
