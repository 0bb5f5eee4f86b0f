/** The forms in which APIs say which field is at fault, one row for each. */
import assert from "node:assert/strict";
import { fieldErrors, fieldErrorText } from "../../../src/api/log/field_errors.ts";

const PORT = ["rules[1].port: bad"];

const rows = [
  ["FastAPI", { detail: [{ type: "x", loc: ["body", "rules", 1, "port"], msg: "bad", input: { field: "a" } }] }, PORT],
  ["Django REST", { rules: [{}, { port: ["bad"] }], non_field_errors: ["no"] }, [...PORT, "no"]],
  ["Django REST, a list of scalars", { tags: { 0: ["bad"] } }, ["tags[0]: bad"]],
  ["Django REST, a list as the body", [{}, { name: ["bad"] }], ["[1].name: bad"]],
  ["Django REST, a field called description", { description: ["bad"] }, ["description: bad"]],
  ["JSON:API", { errors: [{ title: "t", detail: "bad", source: { pointer: "/rules/1/port" } }] }, PORT],
  ["JSON:API, a parameter", { errors: [{ title: "bad", source: { parameter: "page[size]" } }] }, ["page[size]: bad"]],
  ["RFC 9457", { title: "t", errors: [{ detail: "bad", pointer: "#/rules/1/port" }] }, PORT],
  ["RFC 7807", { title: "t", "invalid-params": [{ name: "rules[1].port", reason: "bad" }] }, PORT],
  ["Google", { error: { details: [{ fieldViolations: [{ field: "rules[1].port", description: "bad" }] }] } }, PORT],
  ["Rails", { errors: { "rules[1].port": ["bad"], base: ["no"] } }, [...PORT, "no"]],
  ["Rails, with details", { errors: { name: [{ error: "blank" }] } }, ["name: blank"]],
  ["ASP.NET", { title: "t", errors: { "$.rules[1].port": ["bad"], "": ["no"] } }, [...PORT, "no"]],
  ["Laravel", { message: "m", errors: { "rules.1.port": ["bad"] } }, PORT],
  ["Spring", { path: "/things", errors: [{ field: "rules[1].port", defaultMessage: "bad" }] }, PORT],
  ["Zod", { error: { name: "ZodError", issues: [{ path: ["rules", 1, "port"], message: "bad" }] } }, PORT],
  ["Kubernetes", { details: { name: "n", causes: [{ field: "rules[1].port", message: "bad" }] } }, PORT],
  ["OData", { error: { target: "t", message: "m", details: [{ target: "rules[1].port", message: "bad" }] } }, PORT],
  ["one error", { error: { param: "rules[1][port]", message: "bad" } }, PORT],
  ["a message that has the name", { field: "name", message: "name is taken" }, ["name is taken"]],
  ["the path of the URL", { path: "/things", message: "bad" }, []],
  ["the class of the error", { errors: [{ name: "ValidationError", message: "bad" }] }, []],
  ["a list of messages", { errors: ["bad"] }, []],
  ["a list of messages under another name", { message: ["bad"] }, []],
  ["a list of messages as the body", ["bad"], []],
  ["one error under errors", { errors: { code: "x", message: "bad" } }, []],
  ["a plain message", { detail: "bad", code: "x" }, []],
  ["the body as a whole", { detail: [{ loc: ["body"], msg: "bad" }] }, []],
];

for (const [name, body, expected] of rows) {
  Deno.test(`field errors: ${name}`, () => assert.deepEqual(fieldErrors(422, body).map(fieldErrorText), expected));
}

Deno.test("field errors: a server's own failure has none", () => {
  assert.deepEqual(fieldErrors(500, { stack: ["at main"] }), []);
});
