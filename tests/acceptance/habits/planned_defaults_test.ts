/** Defaults that the create declares, and the update does not. */
import assert from "node:assert/strict";
import { acceptance, array, collection, crud, integer, object, string } from "../../harness/mod.ts";

acceptance("a PATCH sends a planned default like a configured value", (api) => {
  const things = collection(api, "/things");
  api.on("PATCH /things/{id}", ({ json }, next) => {
    const isWhole = json.kind !== undefined && json.limits?.unit !== undefined;
    return isWhole ? next() : { status: 422, json: { error: "kind and limits.unit are needed" } };
  });
  const schemaWith = (declare: (schema: object, value: unknown) => Record<string, unknown>) =>
    object({
      "name!": string,
      kind: declare(string, "basic"),
      prefix: declare(string, ""),
      zones: declare(array(string), []),
      limits: object({ size: integer, unit: declare(string, "GB") }),
    });
  const schema = schemaWith((one, value) => ({ ...one, default: value }));
  const config = (attributes: string) => `
    resource "test_thing" "a" {
      ${attributes}
      limits = { size = 1 }
    }
    resource "test_thing" "b" {
      name       = "b"
      kind       = "large"
      depends_on = [test_thing.a]
    }`;
  const sent = { name: "a2", kind: "basic", prefix: "", zones: [], limits: { size: 1, unit: "GB" } };
  return {
    document: crud({ schema, update: schemaWith((one) => ({ ...one })), method: "patch" }),
    steps: [{ config: config(`name = "a"\nprefix = "p"\nzones = ["z"]`) }, {
      config: config(`name = "a2"`),
      writes: [["PATCH /things/1", sent]],
      warning: false,
      check() {
        assert.deepEqual(things.get("1"), { id: "1", ...sent });
        assert.equal(things.get("2")!.kind, "large");
      },
    }],
  };
});
