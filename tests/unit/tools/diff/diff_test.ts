import assert from "node:assert/strict";
import * as fc from "fast-check";
import { fitState } from "../../../../src/provider/state/upgrade.ts";
import { diffModels } from "../../../../src/tools/diff/diff.ts";
import { converts } from "../../../../src/tools/diff/types.ts";
import { nextVersion } from "../../../../src/tools/diff/version.ts";
import { array, crud, integer, map, object, openapi, string } from "../../../harness/document.ts";
import { Dice } from "../../../property/dice.ts";
import { pathsOf } from "../../../property/document.ts";
import { randomWorld } from "../../../property/world.ts";
import { compiled } from "../../compile/support.ts";

const modelOf = (options, root?, settings?) =>
  compiled(crud({ schema: object({ name: string }), ...options }, root), settings).model;
const breaks = (a, b) => diffModels(a, b).filter(({ breaking }) => breaking);
const codes = (a, b) => [...new Set(breaks(a, b).map(({ code }) => code))];
const sibling = { other: string };

const CASES = [
  ["removed", { a: string }, {}],
  ["required", {}, { "a!": string }],
  ["required", { a: string }, { "a!": string }],
  ["read-only", { a: string }, { a: { ...string, readOnly: true } }],
  ["type", { a: integer }, { a: string }],
  ["replaces", { a: string }, { a: { ...string, "x-speakeasy-param-force-new": true } }],
  ["default", { a: { ...integer, default: 1 } }, { a: { ...integer, default: 2 } }],
  ["default", {}, { a: { ...integer, default: 2 } }],
  ["sensitive", { a: string }, { a: { ...string, "x-speakeasy-param-sensitive": true } }],
  ["validator", { a: { ...string, enum: ["x", "y"] } }, { a: { ...string, enum: ["x"] } }],
  ["validator", { a: { ...integer, minimum: 1 } }, { a: { ...integer, exclusiveMinimum: 1 } }],
  ["validator", { a: string }, { a: { ...string, pattern: "^x" } }],
  ["relation", { a: string }, { a: { ...string, "x-speakeasy-conflicts-with": "other" } }],
  [null, {}, { a: string }],
  [null, {}, { a: object({ "b!": string }) }],
  [null, { "a!": string }, { a: string }],
  [null, { a: { ...string, enum: ["x"] } }, { a: { ...string, enum: ["x", "y"] } }],
  [null, { a: { ...integer, exclusiveMaximum: 5 } }, { a: { ...integer, maximum: 5 } }],
  [null, { a: string }, { a: { ...string, "x-speakeasy-conflicts-with": "b" }, b: string }],
];

Deno.test("each change to an attribute is judged at every depth", () => {
  const everywhere = (properties) => {
    const inner = object({ ...properties, ...sibling });
    const choice = { oneOf: [{ ...inner, title: "main" }, object({ "z!": string }, { title: "alt" })] };
    return modelOf({
      schema: object({ ...properties, ...sibling, inner, items: array(inner), named: map(inner), choice }),
    });
  };
  for (const [code, before, after] of CASES) {
    const [old, next] = [everywhere(before), everywhere(after)];
    const found = breaks(old, next).filter((one) => one.kind === "resource" && (!code || one.code === code));
    const places = code ? ["a", "choice.main.a", "inner.a", "items[*].a", "named[*].a"] : [];
    const label = JSON.stringify([code, before, after]);
    assert.deepEqual(
      found.map(({ attribute }) => attribute).filter((at) => !code || /a$/.test(at)).sort(),
      places,
      label,
    );
    assert.ok(diffModels(old, next).length, label);
  }
});

Deno.test("every kind is compared, and a rename is named", () => {
  const revision = (name, type) => {
    const blocks = { [name]: { type: { kind: "object", attributes: [{ name: "a", required: true, type }] } } };
    const functions = { [name]: { parameters: [{ name: "a", type }], return: { kind: "bool" } } };
    return {
      ...modelOf({}),
      dataSources: blocks,
      ephemeralResources: blocks,
      actions: blocks,
      lists: blocks,
      functions,
    };
  };
  const said = (next) => breaks(revision("x", { kind: "string" }), next).map((one) => `${one.kind} ${one.message}`);
  const each = (text) => ["data source", "ephemeral resource", "action", "list", "function"].map((k) => `${k} ${text}`);
  assert.deepEqual(said(revision("y", { kind: "string" })), each("was removed, or renamed to y"));
  assert.deepEqual(said(revision("x", { kind: "bool" })), each("changed from string to bool"));
});

Deno.test("versions, operations, import ids and identities", () => {
  const versioned = (version) => ({ schema: object({ name: string }, { "x-speakeasy-entity-version": version }) });
  const base = modelOf({});
  assert.deepEqual(codes(modelOf(versioned(2)), modelOf(versioned(1))), ["version"]);
  assert.deepEqual(codes(base, modelOf(versioned(1))), []);
  for (const phase of ["read", "update", "delete"]) {
    const resources = { test_thing: { ...base.resources.test_thing, [phase]: [] } };
    assert.deepEqual(codes(base, { ...base, resources }), ["operation"]);
  }
  assert.ok(codes(base, modelOf({ path: "/shelves/{shelf}/things" })).includes("import"));
  const identity = (next) => breaks(base, next).find(({ code }) => code === "identity").message;
  assert.match(identity(modelOf({ id: integer })), /failed to decode identity/);
  assert.doesNotMatch(identity(modelOf({ id: integer, ...versioned(1) })), /failed to decode/);
});

Deno.test("the provider's credentials, variables, server and address", () => {
  const secured = {
    security: [{ key: [] }],
    components: { securitySchemes: { key: { type: "http", scheme: "bearer" } } },
  };
  const base = modelOf({}, secured);
  assert.deepEqual(codes(modelOf({}), base), ["required"]);
  assert.deepEqual(codes(base, modelOf({})), ["removed", "environment"]);
  assert.deepEqual(codes(base, { ...base, environment: { ...base.environment, key: "OTHER" } }), ["environment"]);
  assert.deepEqual(codes(base, { ...base, namespace: "acme" }), ["address"]);
  const at = (url) => modelOf({}, { servers: [{ url }] });
  assert.deepEqual(codes(at("https://a.example"), at("https://b.example")), ["default"]);
});

Deno.test("what is said of state is what an upgrade does", () => {
  const [text, number, bool] = ["string", "number", "bool"].map((kind) => ({ kind }));
  const samples = [[text, "x"], [number, 7], [bool, true], [{ kind: "string", format: "json" }, '{"a":1}']];
  for (const [element, value] of samples.slice(0, 3)) {
    samples.push([{ kind: "list", element }, [value, value]], [{ kind: "set", element }, [value]]);
    samples.push([{ kind: "map", element }, { k: value }]);
  }
  for (const [from, a] of samples) {
    for (const [type] of samples) {
      const resource = { type: { kind: "object", attributes: [{ name: "a", type }] }, keys: [], read: [] };
      const kept = fitState(resource, { a }).state.a !== null;
      assert.notEqual(converts(from, type), kept ? "none" : "all", JSON.stringify([from, type]));
    }
  }
});

Deno.test("a model against itself is empty, and an addition undone is a removal", async () => {
  const random = (seed) => compiled(openapi(pathsOf(randomWorld(new Dice(seed)), "thing"))).model;
  const seeds = fc.integer({ min: 1, max: 1e6 });
  await fc.assert(
    fc.property(seeds, seeds, (a, b) => {
      const [one, other] = [random(a), random(b)];
      assert.deepEqual(diffModels(one, random(a)), []);
      const removed = breaks(other, one).filter(({ code }) => code === "removed");
      for (const { kind, attribute } of diffModels(one, other).filter(({ code }) => code === "added")) {
        assert.ok(removed.some((gone) => gone.kind === kind && gone.attribute === attribute), attribute);
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("the next version", () => {
  const next = (version) => [[{ breaking: true }], [{ breaking: false }], []].map((all) => nextVersion(version, all));
  assert.deepEqual(next("1.2.3"), ["2.0.0", "1.3.0", "1.2.4"]);
  assert.deepEqual(next("0.2.3+build"), ["0.3.0", "0.2.4", "0.2.4"]);
  assert.deepEqual(next("1.3.0-rc.1"), ["2.0.0", "1.3.0", "1.3.0"]);
  assert.deepEqual(next("latest"), [undefined, undefined, undefined]);
});
