/** Which security schemes the API and its operations use, and the attributes that hold their credentials. */
import { type Json, type JsonObject, own } from "../../base/json.ts";
import type { Attribute } from "../../model/attribute.ts";
import type { Secured, Security } from "../../model/security.ts";
import { type OperationObject, operationsOf } from "../annotations/entities.ts";
import { type Context, objectOr, objectsIn } from "../context.ts";
import { attributeName, uniqueName } from "../schema/names.ts";
import { globalsOf } from "./globals.ts";
import { type CompiledScheme, oauthScheme, plainScheme } from "./security_schemes.ts";

const found = new WeakMap<Context, Map<string, CompiledScheme>>();

/** The alternatives of a `security` list, each the names of schemes that are sent together. */
function requirementsOf(security: Json | undefined): string[][] {
  return objectsIn(security).map((requirement) => Object.keys(requirement));
}

/** What `operation` needs. */
export function securityOf(context: Context, operation: OperationObject): Secured {
  const security = operation.keywords.security ?? context.graph.document.security;
  const scopes = objectsIn(security).map((requirement) =>
    Object.entries(requirement).flatMap(([scheme, list]) => {
      const names = Array.isArray(list) ? list.filter((name) => typeof name === "string") : [];
      return names.length ? { scheme, names } : [];
    })
  );
  return { security: requirementsOf(security), scopes: scopes.flat().length ? scopes : undefined };
}

/** The declared schemes that the root or any operation lists. */
function usedSchemes(context: Context): Map<string, JsonObject> {
  const declared = objectOr(objectOr(context.graph.document.components).securitySchemes);
  const used = new Map<string, JsonObject>();
  for (const user of [context.root, ...operationsOf(context)]) {
    for (const name of requirementsOf(user.keywords?.security).flat()) {
      const source = own(declared, name);
      if (source !== undefined) used.set(name, objectOr(source));
      else {context.warn(
          [user.at[0], `${user.at[1]}/security`],
          `The security scheme "${name}" is not declared.`,
          "Declare it in components.securitySchemes, or remove it here.",
        );}
    }
  }
  return used;
}

/** The provider attributes of global parameters and server variables. */
function otherSettings(context: Context): string[] {
  const renames = context.settings.terraform.serverVariableProviderAttributes;
  const variables = objectsIn(context.graph.document.servers).flatMap(({ variables }) =>
    Object.keys(objectOr(variables)).map((name) => own(renames, name) ?? attributeName(name))
  );
  return [...variables, ...globalsOf(context).map(({ name }) => name)];
}

/** The schemes in use. The inputs of OAuth2 flows are named last, and give way to any name that is taken. */
function schemesOf(context: Context): Map<string, CompiledScheme> {
  const known = found.get(context);
  if (known) return known;
  const sources = usedSchemes(context);
  const schemes = new Map([...sources].map(([name, source]) => [name, plainScheme(context, name, source)]));
  const plain = [...schemes.values()].flatMap(({ attributes }) => attributes.map(({ name }) => name));
  const taken = new Set([...plain, ...otherSettings(context)]);
  // Schemes with one token endpoint have one client, and so share their inputs.
  const claimed = new Map<string, string>();
  for (const [name, source] of sources) {
    const token = schemes.get(name)?.attributes[0];
    if (source.type !== "oauth2" || !token) continue;
    const compiled = oauthScheme(context, source, token, (input, tokenUrl) => {
      const key = `${input} ${tokenUrl}`;
      const setting = claimed.get(key) ?? uniqueName(taken.has(input) ? `${token.name}_${input}` : input, taken);
      claimed.set(key, setting);
      return setting;
    });
    if (compiled) schemes.set(name, compiled);
  }
  found.set(context, schemes);
  return schemes;
}

/** Copies of the attributes of the schemes called `names`, each once. */
function attributesOf(context: Context, names: string[]): Attribute[] {
  const all = names.flatMap((name) => schemesOf(context).get(name)?.attributes ?? []);
  return structuredClone(all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index));
}

/** The schemes that any operation uses. Their attributes are all optional, as the environment may supply them. */
export function compileSecurity(context: Context): { api: Security; attributes: Attribute[] } {
  const compiled = schemesOf(context);
  const schemes = Object.fromEntries([...compiled].map(([name, { scheme }]) => [name, scheme]));
  return {
    api: { schemes, rootSecurity: requirementsOf(context.graph.document.security) },
    attributes: attributesOf(context, [...compiled.keys()]),
  };
}

/** The credential attributes of the schemes that `operationsOf` list and the root does not, named as their settings. */
export function operationCredentials(context: Context, operationsOf: readonly OperationObject[]): Attribute[] {
  const root = requirementsOf(context.graph.document.security).flat();
  const listed = operationsOf.flatMap(({ keywords }) => requirementsOf(keywords.security).flat());
  return attributesOf(context, listed.filter((name) => !root.includes(name)));
}
