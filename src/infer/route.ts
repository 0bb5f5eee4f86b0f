/** What a path, a method and an operation id say an operation does. */
import pluralize from "pluralize";
import { snakeCase } from "../compile/wasm.ts";

/** What an operation does to the thing at its route. `put` and `patch` may create as well as update. */
export type Role = "create" | "put" | "patch" | "read" | "list" | "delete" | "other";

/** Stands for a segment that holds a parameter, whatever its name. */
export const PARAMETER = "{}";

/** A path without its verb and the names of its parameters. */
export interface Route {
  /** `["things", "{}"]` for `/things/{id}`, and for `/things/{id}:delete` too. */
  segments: string[];
  /** What follows `#`, by which documents tell apart several operations on one path and method. */
  fragment: string;
  role: Role;
  /** The path itself names the verb, as in `/things/create`. */
  hasVerbInPath: boolean;
}

const VERBS: [Role, string[]][] = [
  ["create", ["create", "add", "new", "register"]],
  ["put", ["set", "upsert", "put", "replace", "save"]],
  ["patch", ["update", "edit", "modify", "patch"]],
  ["read", ["get", "read", "info", "describe", "retrieve", "show", "fetch"]],
  ["list", ["list", "search", "query"]],
  ["delete", ["delete", "remove", "destroy", "revoke"]],
];

/** Verbs that also begin the names of things, as in `/read-replicas` and `/patch-baselines`. */
const VERBS_THAT_NAME_THINGS = ["info", "new", "set", "patch", "query", "read", "register"];

const ROLE_OF_METHOD: Record<string, Role> = {
  GET: "read",
  POST: "create",
  PUT: "put",
  PATCH: "patch",
  DELETE: "delete",
};

/** A verb in the last segment of a path. */
interface PathVerb {
  role: Role;
  /** The segment without the verb. It is empty for `create`, and `{job}` for `{job}:delete`. */
  rest: string;
}

function roleOfVerb(word: string): Role | undefined {
  return VERBS.find(([, words]) => words.includes(word))?.[0];
}

/** The verb of `jobs:create` or `jobs.create`. */
function trailingVerb(segment: string): PathVerb | undefined {
  const match = /^(.*)([:.])([a-z]+)$/i.exec(segment);
  if (!match) return undefined;
  const [, rest, separator, word] = match;
  const role = roleOfVerb(word.toLowerCase());
  if (role) return { role, rest };
  // A colon always starts a custom method, as in `{job}:cancel`. A dot may only start a file's extension.
  if (separator === ":") return { role: "other", rest };
  return undefined;
}

/** The verb of `create` or `createThing`. */
function leadingVerb(segment: string, method: string): PathVerb | undefined {
  if (segment.includes("{")) return undefined;
  const [word, ...rest] = snakeCase(segment).split("_");
  const role = roleOfVerb(word);
  if (!role) return undefined;
  // APIs that put verbs in their paths send them by POST. With another method, such a word is likelier part of a noun.
  if (VERBS_THAT_NAME_THINGS.includes(word) && method !== "POST") return undefined;
  return { role, rest: rest.join("_") };
}

/** The role that the first word of an operation id names: `list` for `listThings` and for `things.list`. */
function roleOfOperationId(operationId: string): Role | undefined {
  const lastPart = operationId.split(/[./]/).at(-1) ?? "";
  return roleOfVerb(snakeCase(lastPart).split("_")[0]);
}

function roleOf(method: string, verb: PathVerb | undefined, operationId: string): Role {
  if (verb) {
    // A GET writes nothing, whatever its path says: `GET /things/new` returns a form.
    if (method === "GET" && verb.role !== "read" && verb.role !== "list") return "other";
    return verb.role;
  }
  // POST is used for everything, so the operation id says more than the method.
  if (method === "POST") return roleOfOperationId(operationId) ?? "create";
  if (method === "PUT") {
    // A PUT named `createThing` or `updateThing` usually does both. Only a name that rules out both overrides it.
    const named = roleOfOperationId(operationId);
    if (named === "read" || named === "delete") return named;
  }
  return ROLE_OF_METHOD[method] ?? "other";
}

function partsOf(path: string): string[] {
  const [template] = path.split(/[#?]/);
  return template.replace(/\.json$/, "").split("/").filter((part) => part !== "");
}

function segmentOf(part: string): string {
  return part.includes("{") ? PARAMETER : part;
}

function fragmentOf(path: string): string {
  return path.split("#").slice(1).join("#");
}

/** The route of an operation by its path and method alone, with no word taken for a verb. */
export function plainRouteOf(method: string, path: string): Route {
  const role = ROLE_OF_METHOD[method] ?? "other";
  return { segments: partsOf(path).map(segmentOf), fragment: fragmentOf(path), role, hasVerbInPath: false };
}

/**
 * The route of an operation. `method` is in upper case.
 *
 * @example routeOf("POST", "/jobs/{job}:delete", "") // The segments are "jobs" and "{}", and the role is "delete".
 */
export function routeOf(method: string, path: string, operationId: string): Route {
  const parts = partsOf(path);
  const last = parts.at(-1) ?? "";
  const verb = trailingVerb(last) ?? leadingVerb(last, method);
  if (verb) {
    parts.pop();
    if (verb.rest !== "") parts.push(verb.rest);
  }
  return {
    segments: parts.map(segmentOf),
    fragment: fragmentOf(path),
    role: roleOf(method, verb, operationId),
    hasVerbInPath: verb !== undefined,
  };
}

/** Whether a route ends in a parameter, and so addresses one item of a collection. */
export function isItemRoute({ segments }: Pick<Route, "segments">): boolean {
  return segments.at(-1) === PARAMETER;
}

/** The singular of the last fixed segment of a route, in snake case: `api_key` for `/apiKeys/{id}`. */
export function nounOf({ segments }: Pick<Route, "segments">): string {
  const lastFixed = segments.findLast((segment) => segment !== PARAMETER) ?? "";
  return pluralize.singular(snakeCase(lastFixed));
}
