/** A version that edition 1 lets users set, and that they leave alone. */
import assert from "node:assert/strict";
import { acceptance, integer, object, string } from "../../harness/mod.ts";
import { notFound, op, plain, ref } from "./paths.ts";

acceptance("a version that users could set is current after each update", (api) => {
  const things = new Map([["1", { id: "1", size: 9, etag: "theirs" }]]);
  let writes = 0;
  const store = (id, { size }) => ({ json: things.set(id, { id, size, etag: `v${++writes}` }).get(id) });
  api.on("POST /things", ({ json }) => store("2", json));
  api.on("* /things/{id}", ({ method, params: { id }, json }) => {
    if (!things.has(id)) return notFound;
    if (method === "GET") return { json: things.get(id) };
    if (method === "DELETE") return (things.delete(id), { status: 204 });
    return json.etag === things.get(id).etag ? store(id, json) : { status: 409, json: { message: "stale" } };
  });
  const step = (size, more = {}) => ({
    config: `resource "test_thing" "a" { size = ${size} }`,
    check: () => assert.deepEqual([things.get("1").size, things.get("2").size], [9, size]),
    ...more,
  });
  return {
    document: plain(
      {
        "/things": { post: op(ref("Thing"), ref("Thing")) },
        "/things/{id}": { get: op(undefined, ref("Thing")), put: op(ref("Thing"), ref("Thing")), delete: op() },
      },
      { Thing: object({ id: { ...string, readOnly: true }, size: integer, etag: string }) },
      1,
    ),
    steps: [step(1), step(2), step(3), step(4, { command: ["apply", "-auto-approve", "-refresh=false"] })],
  };
});
