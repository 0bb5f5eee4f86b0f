/** A stateful CRUD collection on a test's API. */
import { isJsonObject, type Json, type JsonObject, parseJson } from "../../src/base/json.ts";
import type { Api, ApiRequest, Handler } from "./api.ts";

/** How a collection departs from storing and returning what it is sent. */
export interface CollectionOptions {
  /** The property that identifies an item. Default `id`. */
  key?: string;
  /** The key of the nth item created without one. Default `"1"`, `"2"`… */
  newId?: (n: number) => Json;
  /** Rewrites an item before it is stored. `prior` is missing on create. */
  store?: (item: JsonObject, request: ApiRequest, prior?: JsonObject) => JsonObject;
  /** Turns a copy of an item into the response body; `undefined` sends none. */
  respond?: (item: JsonObject, request: ApiRequest) => unknown;
}

/**
 * Serves POST and GET on `path`, and GET, PUT (replace), PATCH (shallow merge) and DELETE on `path/{id}`. `path` may
 * have `{parents}`; an item is found only under those it was created with. Change the returned items to make drift.
 */
export function collection(api: Api, path = "/things", options: CollectionOptions = {}): Map<string, JsonObject> {
  const { key = "id", newId = String, store = (item) => item, respond = (item) => item } = options;
  const items = new Map<string, JsonObject>();
  const homes = new Map<string, string>();
  let created = 0;

  const copy = (item: JsonObject) => parseJson(JSON.stringify(item)) as JsonObject;
  const livesAt = (id: string, home: string) => (homes.get(id) ?? home) === home;
  const shown = (item: JsonObject, request: ApiRequest) => respond(copy(item), request);
  const bodyOf = (request: ApiRequest) => {
    if (!isJsonObject(request.json)) throw new Error(`${request.method} ${request.target} sent no JSON object.`);
    return copy(request.json);
  };
  const onItem = (method: string, answer: (id: string, item: JsonObject, request: ApiRequest) => ReturnType<Handler>) =>
    api.on(`${method} ${path}/{$item}`, (request) => {
      const id = request.params.$item;
      const item = livesAt(id, request.path.replace(/\/[^/]*$/, "")) && items.get(id);
      return item ? answer(id, item, request) : { status: 404, json: { error: "not found" } };
    });

  api.on(`POST ${path}`, (request) => {
    const body = bodyOf(request);
    const item = store({ ...body, [key]: body[key] ?? newId(++created) }, request);
    const id = typeof item[key] === "string" ? item[key] : JSON.stringify(item[key]);
    if (items.has(id)) return { status: 409, json: { error: "already exists" } };
    items.set(id, item);
    homes.set(id, request.path);
    return { status: 201, json: shown(item, request) };
  });
  api.on(`GET ${path}`, (request) => ({
    json: [...items].filter(([id]) => livesAt(id, request.path)).map(([, item]) => shown(item, request)),
  }));
  onItem("GET", (_id, item, request) => ({ json: shown(item, request) }));
  for (const method of ["PUT", "PATCH"]) {
    onItem(method, (id, prior, request) => {
      const kept = method === "PATCH" ? copy(prior) : {};
      const item = store({ ...kept, ...bodyOf(request), [key]: prior[key] }, request, prior);
      items.set(id, item);
      return { json: shown(item, request) };
    });
  }
  onItem("DELETE", (id) => {
    items.delete(id);
    homes.delete(id);
    return { status: 204 };
  });
  return items;
}
