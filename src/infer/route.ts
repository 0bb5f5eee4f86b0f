/** What a path, a method and an operation id say an operation does. */
import { snakeCase } from "../compile/wasm.ts";

/** What an operation does to the thing at its route. `put` and `patch` may create as well as update. */
export type Role = "create" | "put" | "patch" | "read" | "list" | "delete" | "other";

const VERBS: [Role, RegExp][] = [
  ["create", /^(create|add|new|register)$/],
  ["put", /^(set|upsert|put|replace|save)$/],
  ["patch", /^(update|edit|modify|patch)$/],
  ["read", /^(get|read|info|describe|retrieve|show|fetch)$/],
  ["list", /^(list|search|query)$/],
  ["delete", /^(delete|remove|destroy|revoke)$/],
];

const BY_METHOD: Record<string, Role> = { GET: "read", POST: "create", PUT: "put", PATCH: "patch", DELETE: "delete" };

/** Stands for a segment that holds a parameter. */
export const HOLE = "{}";

/** A path without its verb and the names of its parameters. */
export interface Route {
  segments: string[];
  fragment: string;
  role: Role;
  /** The path itself names the verb, as in `/things/create`. */
  rpc: boolean;
}

function verbRole(word: string | undefined): Role | undefined {
  return VERBS.find(([, pattern]) => pattern.test(word ?? ""))?.[0];
}

/** The role that a last segment names, and what is left of that segment. */
function splitVerb(segment: string, method: string): [Role, string] | undefined {
  const [, noun, mark, word] = /^(.*)([:.])([a-z]+)$/i.exec(segment) ?? [];
  const suffix = verbRole(word?.toLowerCase());
  if (suffix || mark === ":") return [suffix ?? "other", noun];
  if (segment.includes("{")) return undefined;
  const [first, ...rest] = snakeCase(segment).split("_");
  const role = verbRole(first);
  const isNoun = /^(info|new|set|patch|query|list|read|register)$/.test(first) && method !== "POST" && first !== "list";
  return role && !isNoun ? [role, rest.join("_")] : undefined;
}

/** The route of an operation. */
export function routeOf(method: string, path: string, operationId: string): Route {
  const [template, ...fragment] = path.split("#");
  const parts = template.split("?")[0].replace(/\.json$/, "").split("/").filter(Boolean);
  const verb = splitVerb(parts.at(-1) ?? "", method);
  if (verb) parts.splice(-1, 1, ...verb[1] ? [verb[1]] : []);
  let role = verb?.[0] ?? BY_METHOD[method] ?? "other";
  if (method === "GET" && role !== "list") role = role === "read" ? "read" : "other";
  if (!verb && (method === "POST" || method === "PUT")) {
    const words = snakeCase(operationId.split(/[./]/).at(-1) ?? "").split("_");
    const named = verbRole(words[0]);
    if (named && (method === "POST" || named === "read" || named === "delete")) role = named;
  }
  const segments = parts.map((part) => part.includes("{") ? HOLE : part);
  return { segments, fragment: fragment.join("#"), role, rpc: verb !== undefined };
}
