import assert from "node:assert/strict";
import { poll } from "../../../src/api/polling.ts";
import { crud, object, string } from "../../harness/document.ts";
import { compiled } from "../compile/support.ts";

function compileRule(rule, name = "R") {
  const polling = { name, delaySeconds: 0, intervalSeconds: 0 };
  const read = {
    "x-speakeasy-entity-operation": [{ entityOperation: "Thing#read", options: { polling } }],
    "x-speakeasy-polling": [{ name: "R", ...rule }],
  };
  const { model, problems } = compiled(crud({ schema: object({ name: string }), operations: { read } }));
  return { polling: model.resources.test_thing.read[0].polling, problems };
}

const all = (...conditions) => conditions.map((condition) => ({ condition }));

/** How many of `answers`, each a status and a body, the rule takes to succeed. */
async function callsOf(rule, answers, options = {}) {
  let calls = 0;
  const send = () => {
    const [status, body] = answers[calls++];
    return Promise.resolve({ status, body: () => body, describe: () => `Answered ${status}` });
  };
  await poll(send, compileRule(rule).polling, { signal: new AbortController().signal, ...options });
  return calls;
}

Deno.test("criteria compare by type, through escapes and indexes", async () => {
  const successCriteria = all("$response.body#/a~1b/0 == false", "$response.body#/n != 1");
  const bodies = [{}, { "a/b": ["false"] }, { "a/b": [false], n: 1 }, { "a/b": [false], n: 2 }];
  assert.equal(await callsOf({ successCriteria }, bodies.map((body) => [200, body])), 4);
});

Deno.test("failure is tested first, and an error status counts only when it is named", async () => {
  const successCriteria = all("$response.body#/s != 'busy'");
  const failureCriteria = all("$response.body#/s == 'bad'");
  await assert.rejects(callsOf({ successCriteria, failureCriteria }, [[200, { s: "bad" }]]), /failure criteria/);
  await assert.rejects(callsOf({ successCriteria }, [[500, {}]]), /failed\. Answered 500/);
  const named = { successCriteria: [...all("$statusCode == 409"), ...successCriteria] };
  assert.equal(await callsOf(named, [[409, { s: "busy" }], [409, {}]]), 2);
  const answers = [[404], [200, { s: "busy" }], [404]];
  await assert.rejects(callsOf({ successCriteria }, answers, { isEarly: () => true }), /failed\. Answered 404/);
});

Deno.test("a faulty rule is a located warning", () => {
  for (
    const [criterion, message] of [
      [{ condition: "$statusCode > 1" }, /neither == nor !=/],
      [{ condition: "$url == 1" }, /"\$url" is neither/],
      [{ condition: "$statusCode == ok" }, /right side/],
      [{ type: "regex", condition: "a" }, /needs a context/],
      [{ type: "regex", context: "$statusCode", condition: "(" }, /not a pattern/],
    ]
  ) {
    const { polling, problems } = compileRule({ successCriteria: [criterion] });
    assert.equal(polling, undefined);
    assert.match(problems[0].message, message);
    assert.match(problems[0].place.pointer, /x-speakeasy-polling\/0\/successCriteria\/0$/);
  }
  const { problems } = compileRule({ successCriteria: all("$statusCode == 200") }, "Other");
  assert.match(problems[0].message, /no polling rule "Other"/);
});
