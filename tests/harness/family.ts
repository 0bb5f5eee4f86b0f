/** An entity that takes several calls: a thing, and a quota under it that has an id of its own. */
import type { JsonObject } from "../../src/base/json.ts";
import type { Api } from "./api.ts";
import { collection } from "./collection.ts";
import { content, crud, integer, type Node, object, string } from "./document.ts";

/**
 * Serves and describes `Thing`, whose id is its first name. Create and update each write the thing, write its quota
 * and read both. Deleting a thing deletes its quota.
 */
export function family(api: Api): { document: Node; things: Map<string, JsonObject> } {
  const things = collection(api, "/things", {
    store: (item, _request, prior) => ({ ...item, id: prior?.id ?? item.name, quota: prior?.quota ?? null }),
    respond: ({ id, name, size }, { method }) => ({ id, name, size, ...method === "GET" && { status: "ready" } }),
  });
  api.on("* /things/{id}/quota", ({ method, params, json }) => {
    const thing = things.get(params.id);
    if (thing && method !== "GET") thing.quota = { id: `quota-of-${params.id}`, ...json as JsonObject };
    return thing?.quota ? { json: thing.quota } : { status: 404 };
  });
  const fields = { "name!": string, "size!": integer };
  const id = { ...string, readOnly: true };
  const step = (verb: string, n: number) => ({ "x-speakeasy-entity-operation": `Thing#${verb}#${n}` });
  const document = crud({
    schema: object(fields),
    response: object({ id, ...fields, status: id }, { "x-speakeasy-entity": "Thing" }),
    operations: { create: step("create", 1), read: step("read", 1), update: step("update", 1) },
  });
  const responses = { 200: content(object({ id, limit: integer })) };
  const write = { requestBody: content(object({ "limit!": integer })), responses };
  (document.paths as Node)["/things/{id}/quota"] = {
    parameters: [{ name: "id", in: "path", required: true, schema: string }],
    post: { ...step("create", 2), ...write },
    put: { ...step("update", 2), ...write },
    get: { ...step("read", 2), responses },
  };
  return { document, things };
}

/** The HCL of one thing of {@link family} for each name, with `value` as its size and its limit. */
export function familyConfig(names: string[], value: number): string {
  return names.map((name) =>
    `resource "test_thing" "${name}" {\nname = "${name}"\nsize = ${value}\nlimit = ${value}\n}`
  )
    .join("\n");
}
