import assert from "node:assert/strict";
import { sampleConfig } from "../../../../src/tools/sample/config.ts";
import { sampledType } from "../../../../src/tools/sample/elements.ts";
import { everyHabit } from "../../../acceptance/habits/every_habit.ts";
import { compiled } from "../../compile/support.ts";

const { resources } = compiled(everyHabit(1)).model;
const optionalIn = ({ attributes }) => attributes.filter(({ optional }) => optional).map(({ name }) => name);

Deno.test("a sample cannot set what the provider fills, although edition 1 lets users", () => {
  for (const [name, filled] of [["etagged", "if_match"], ["counted", "lock_version"], ["masked", "update_mask"]]) {
    const resource = resources[`test_${name}`];
    assert.ok(optionalIn(resource.type).includes(filled), name);
    assert.ok(!optionalIn(sampledType(resource)).includes(filled), name);
  }
});

Deno.test("a sample does not say that its object is deleted, whatever the example", () => {
  assert.deepEqual(sampleConfig(sampledType(resources.test_marked), { examples: true }), { status: "active" });
});
