import assert from "node:assert/strict";
import type { ObjectType } from "../../../../src/model/attribute.ts";
import { ServerValues } from "../../../../src/tools/mock/server_values.ts";

Deno.test("a variant that only responses have shows the value that was sent at the root", () => {
  const name = { name: "name", type: { kind: "string" }, computed: true } as const;
  const type: ObjectType = {
    kind: "object",
    attributes: [
      { ...name, optional: true, mirrors: [["gas", "name"]] },
      { name: "gas", type: { kind: "object", attributes: [name] }, variant: true, computed: true },
    ],
  };
  assert.deepEqual(new ServerValues().complete(type, { name: "North" }), { name: "North", gas: { name: "North" } });
});
