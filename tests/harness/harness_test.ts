/** The harness fails when it should, and its server misbehaves when told to. */
import assert from "node:assert/strict";
import {
  Api,
  collection,
  crud,
  exact,
  findTerraform,
  matches,
  object,
  runScenario,
  type Step,
  string,
  UNKNOWN,
} from "./mod.ts";

Deno.test("expectations tell near misses apart", () => {
  assert.ok(matches({ a: [1, "xy", UNKNOWN], b: 2 }, { a: [1, /y$/, UNKNOWN], b: (n: number) => n > 1 }));
  const misses = [
    [{ a: 1, b: 2 }, { a: 1 }],
    [[1, 2], [1]],
    [[], {}],
    ["1", 1],
    [1, /1/],
    [null, UNKNOWN],
    [undefined, null],
    [9007199254740992, exact("9007199254740993")],
  ];
  for (const [actual, expected] of misses) assert.equal(matches(actual, expected), false);
});

Deno.test("a missing CLI is a failure", () => {
  assert.throws(() => findTerraform("no-such-terraform"), /Cannot find no-such-terraform/);
});

Deno.test("the API records requests, keeps parents apart and breaks connections", async () => {
  await using api = await Api.start();
  collection(api, "/teams/{team}/things");
  const call = async (path: string, init?: RequestInit) => await (await fetch(api.url + path, init)).text();
  const body = '{"n":12345678901234567890,"id":"1"}';
  assert.equal(await call("/teams/a/things?q=1", { method: "POST", body }), body);
  assert.equal(api.requests[0].query.get("q"), "1");
  assert.equal(await call("/teams/a/things/1"), body);
  assert.match(await call("/teams/b/things/1"), /not found/);

  for (const fault of ["reset", "truncate"] as const) {
    api.on(`POST /${fault}`, { fault, json: { some: "thing" } });
    await assert.rejects(call(`/${fault}`, { method: "POST" }), TypeError);
  }
  assert.deepEqual(api.faults, []);
  await call("/unrouted");
  assert.match(String(api.faults), /no route for GET \/unrouted/);
});

Deno.test("a step fails on an unexpected error, a missing error and a closing plan with changes", async () => {
  const config = 'resource "test_thing" "a" { name = "a" }';
  const fails = (step: Step, pattern: RegExp) =>
    assert.rejects(() =>
      runScenario((api) => {
        const things = collection(api);
        const check = () => things.clear();
        return { document: crud({ schema: object({ "name!": string }) }), steps: [{ config, check, ...step }] };
      }), pattern);
  await fails({ config: 'resource "test_thing" "a" {}' }, /Step 1: Unexpected error/);
  await fails({ error: /anything/ }, /Step 1: No error matches/);
  await fails({}, /Step 1: The closing plan is not empty[^]*will be created/);
});
