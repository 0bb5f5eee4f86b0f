/** What an error says of an attempt, one row for each rule. */
import assert from "node:assert/strict";
import { describe } from "../../../src/api/log/describe.ts";
import { Masker } from "../../../src/api/log/redact.ts";

const request = { method: "POST", url: new URL("http://a.test/x"), headers: {}, body: '{"password":"hunter22"}' };
const got = (status, body, headers = {}) => ({
  response: { status, headers: new Headers(headers) },
  bytes: new TextEncoder().encode(body),
  sent: true,
});

const rows = [
  ["not sent", { sent: false, fault: "refused" }, "was not sent: refused."],
  ["no response", { sent: true, fault: "reset" }, "got no answer: reset."],
  ["a request id", got(500, "", { "x-request-id": "r1" }), "answered 500 (request id r1)."],
  ["a body that is cut off", { ...got(200, "[1"), fault: "eof" }, "answered 200, but the body was cut off: eof."],
  ["a body that is only the message", got(400, '{"error":"no"}'), "answered 400: no"],
  ["a body with more", got(400, '{"error":"no","n":1}'), 'answered 400: no\nResponse: {"error":"no","n":1}'],
  ["a marked field wins", got(400, '{"msg":"a","why":"b"}'), 'answered 400: b\nResponse: {"msg":"a","why":"b"}'],
  ["an echo of the request's secret", got(400, "bad hunter22"), "answered 400: bad (sensitive)"],
  ["plain text in a success", got(200, "a key"), "answered 200: (5 bytes)"],
  ["broken JSON", got(400, '{"token":'), "answered 400: (9 bytes)"],
];

for (const [name, attempt, expected] of rows) {
  Deno.test(`describe: ${name}`, () => {
    assert.equal(describe({ request, attempt, masker: new Masker([]) }, "POST /x", [["why"]]), `POST /x ${expected}`);
  });
}
