import assert from "node:assert/strict";
import { compact } from "../../../src/compile/compact.ts";

Deno.test("compact drops a false flag, and keeps every false of the document's own JSON", () => {
  const json = { on: false };
  const literals = { default: false, example: json, value: false, enum: [json], values: [json], failed: [false, json] };
  assert.deepEqual(compact({ ...literals, required: false }), literals);
  assert.deepEqual(compact({ responses: { default: { required: false }, 204: null } }), {
    responses: { default: {}, 204: null },
  });
});
