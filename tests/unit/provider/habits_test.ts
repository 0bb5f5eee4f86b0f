/** The pure parts of habits: patches, what is carried over, and the states of jobs. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { pointerKeys } from "../../../src/base/pointer.ts";
import { isSoftDeleted } from "../../../src/provider/lifecycle/soft_delete.ts";
import { progressOf } from "../../../src/provider/habits/job_state.ts";
import { jsonPatch } from "../../../src/provider/habits/json_patch.ts";
import { withHabits } from "../../../src/provider/habits/request.ts";
import { withUndeclared } from "../../../src/provider/habits/undeclared.ts";

/** Applies `patch` as strictly as RFC 6902 asks. */
function patched(document, patch) {
  const copy = structuredClone(document);
  for (const { op, path, value } of patch) {
    const names = pointerKeys(path);
    const last = names.pop();
    const holder = names.reduce((outer, name) => outer[name], copy);
    assert.ok(op === "add" || Object.hasOwn(holder, last), `${op} of a missing ${path}`);
    if (op === "remove") delete holder[last];
    else holder[last] = value;
  }
  return copy;
}

Deno.test("a JSON Patch makes the later document of the earlier one", () => {
  const name = fc.constantFrom("a", "b", "a/b", "~0", "");
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.integer({ min: 0, max: 2 }),
      fc.constantFrom("", "x"),
      fc.array(tie("value"), { maxLength: 2 }),
      tie("object"),
    ),
    object: fc.dictionary(name, tie("value"), { noNullPrototype: true }),
  }));
  const property = fc.property(object, object, (before, after) => {
    assert.deepEqual(patched(before, jsonPatch(before, after, {})), after);
    assert.deepEqual(jsonPatch(after, after, {}), []);
  });
  fc.assert(property, { seed: 6902, numRuns: 500 });
});

Deno.test("a JSON Patch keeps to the operations and paths that the document lists", () => {
  const [before, after] = [{ disk: { size: 1 }, note: "x" }, { disk: { size: 2 }, tag: "t" }];
  assert.deepEqual(jsonPatch(before, after, { operations: ["replace"], paths: ["/disk", "/note", "/tag"] }), [
    { op: "replace", path: "/disk", value: { size: 2 } },
    { op: "replace", path: "/tag", value: "t" },
    { op: "replace", path: "/note", value: null },
  ]);
});

const objectOf = (fields) => ({
  kind: "object",
  fields: Object.entries(fields).map(([wire, mapping]) => ({ wire, attribute: wire, mapping })),
});
const text = { kind: "string" };

Deno.test("what is undeclared follows an edited element, and no removed entry comes back", () => {
  const mapping = objectOf({
    rules: { kind: "array", items: objectOf({ port: text }) },
    labels: { kind: "map", items: text },
  });
  const current = {
    id: "1",
    rules: [{ port: "1", acl: "a", hits: 5 }, { port: "2", acl: "b" }],
    labels: { gone: "x" },
  };
  const before = { rules: [{ port: "1" }, { port: "2" }], labels: { gone: "x" } };
  const after = { rules: [{ port: "3" }, { port: "2" }], labels: {} };
  assert.deepEqual(withUndeclared(mapping, { current, before, after }, [["id"], ["rules", "*", "hits"]]), {
    rules: [{ port: "3", acl: "a" }, { port: "2", acl: "b" }],
    labels: {},
  });
});

Deno.test("a merge sends the version that the plan saw, and not the one that it has just read", () => {
  const step = {
    body: { mapping: objectOf({ name: text }) },
    version: { place: { in: "body", pointer: ["version"] } },
    readMergeWrite: { read: [], written: [], omitted: [] },
  };
  const held = { version: 1, current: { name: "theirs", version: 2, owner: "ann" } };
  const { body } = withHabits(step, { parameters: [], body: { name: "b" } }, held, () => ({ name: "a" }));
  assert.deepEqual(body, { name: "b", version: 1, owner: "ann" });
});

Deno.test("the progress of a job", () => {
  const byWord = { state: { pointer: ["status"], succeeded: ["done"], failed: ["failed"] } };
  const byFlag = {
    state: { pointer: ["done"], succeeded: [true], failed: [] },
    errors: [["error"]],
    failsByError: true,
  };
  const byPending = { state: { pointer: ["status"], succeeded: [], failed: ["failed"], pending: ["running"] } };
  const CASES = [
    [byWord, { status: "DONE" }, "succeeded"],
    [byWord, { status: "Failed" }, "failed"],
    [byWord, { status: "new word" }, "pending"],
    [byWord, {}, "unknown"],
    [byFlag, {}, "pending"],
    [byFlag, { done: false, error: { code: 3 } }, "pending"],
    [byFlag, { done: true, error: {} }, "succeeded"],
    [byFlag, { done: true, error: { code: 3 } }, "failed"],
    [byPending, { status: "Running" }, "pending"],
    [byPending, { status: "active" }, "succeeded"],
  ];
  for (const [job, json, progress] of CASES) assert.equal(progressOf(job, json), progress, JSON.stringify(json));
});

Deno.test("a time of deletion that is negative or yet to come marks nothing", () => {
  const isGoneAt = (deleted_at) => isSoftDeleted({ goneMarks: [{ attribute: "deleted_at" }] }, { deleted_at });
  assert.deepEqual([1_600_000_000, 1_600_000_000_000, "1600000000"].map(isGoneAt), [true, true, true]);
  assert.deepEqual([-1, 9_000_000_000, 9_000_000_000_000].map(isGoneAt), [false, false, false]);
});
