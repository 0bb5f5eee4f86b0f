import assert from "node:assert/strict";
import { type Compatibility, compatibilityOf } from "../../../src/compile/compatibility.ts";
import type { Settings } from "../../../src/compile/settings.ts";

const generated = (generation: Settings["generation"] = {}, terraform: Settings["terraform"] = {}) => ({
  generation,
  terraform,
});
const OF_INIT = { ...generated({ fixes: {} }, { environmentVariables: [] }), specform: { generated: false } };
const VARIABLES = { environmentVariables: [] };

const ROWS: [name: string, settings: Settings | undefined, field: keyof Compatibility, expected: boolean][] = [
  ["no gen.yaml", undefined, "mergesAllOfDeeply", true],
  ["no strategy", generated(), "mergesAllOfDeeply", false],
  ["deepMerge", generated({ schemas: { allOfMergeStrategy: "deepMerge" } }), "mergesAllOfDeeply", true],
  ["shallowMerge", generated({ schemas: { allOfMergeStrategy: "shallowMerge" } }), "mergesAllOfDeeply", false],
  ["no gen.yaml", undefined, "keepsSecretsRequired", false],
  ["any gen.yaml", generated(), "keepsSecretsRequired", true],
  ["no gen.yaml", undefined, "splitsOneWaySchemas", false],
  ["any gen.yaml", generated(), "splitsOneWaySchemas", true],
  ["late 2024", generated({ fixes: {} }, VARIABLES), "keepsMatchTargetsComputed", true],
  ["no fixes", generated({}, VARIABLES), "keepsMatchTargetsComputed", false],
  ["before late 2024", generated({ fixes: {} }), "keepsMatchTargetsComputed", false],
  ["2025", generated({ fixes: { nameResolutionFeb2025: false } }, VARIABLES), "keepsMatchTargetsComputed", false],
  ["no fix", generated(), "namesVariantsAfterUnion", false],
  ["the fix", generated({ fixes: { nameResolutionFeb2025: true } }), "namesVariantsAfterUnion", true],
  ["no fix", generated(), "keepsNameOverridesLocal", false],
  ["the fix", generated({ fixes: { nameOverrideFeb2026: true } }), "keepsNameOverridesLocal", true],
  ["a gen.yaml from init", OF_INIT, "mergesAllOfDeeply", true],
  ["a gen.yaml from init", OF_INIT, "keepsSecretsRequired", false],
  ["a gen.yaml from init", OF_INIT, "splitsOneWaySchemas", false],
  ["a gen.yaml from init", OF_INIT, "keepsMatchTargetsComputed", false],
];

for (const [name, settings, field, expected] of ROWS) {
  Deno.test(`${field}: ${name}`, () => assert.equal(compatibilityOf(settings)[field], expected));
}
