/** Which habits the compiler finds, and above all which it must not. */
import assert from "node:assert/strict";
import { compile } from "../../../src/compile/compile.ts";
import { array, boolean, content, crud, integer, object, string } from "../../harness/document.ts";
import { parameter, projectOf } from "../infer/support.ts";

const Job = object({ id: string, status: { ...string, enum: ["running", "succeeded", "failed"] }, progress: integer });
const accepted = (schema) => ({ responses: { 202: content(schema) } });

function thing(options, { edition = 2, paths = {} } = {}) {
  const document = crud({ schema: object({ name: string }), ...options }, { "x-specform-edition": edition });
  Object.assign(document.paths, paths);
  const { model, problems } = compile(projectOf(document));
  const resource = model.resources.test_thing;
  const attributes = Object.fromEntries(resource.type.attributes.map((attribute) => [attribute.name, attribute]));
  return { ...resource, attributes, said: problems.map(({ message }) => message).join("\n") };
}

const paths = { "/jobs/{id}": { get: { responses: { 200: content(Job) } } } };

Deno.test("edition 1 keeps the fields of a job as attributes, and edition 2 has none", () => {
  const operations = { create: accepted(Job) };
  assert.deepEqual(thing({ operations }, { edition: 1, paths }).create[0].job.attributes, ["status", "progress"]);
  assert.deepEqual(Object.keys(thing({ operations }, { paths }).attributes), ["name", "id", "timeouts"]);
});

Deno.test("a 202 with the object itself is not read as a job by its id", () => {
  const response = object({ id: string, name: string, status: string });
  const { job } = thing({ response, operations: { create: accepted(response) } }, { paths }).create[0];
  assert.deepEqual([job.statuses, job.inputs, job.answer], [[], undefined, undefined]);
});

Deno.test("the owner's own polling, or their word, wins over a job", () => {
  const polled = {
    "x-speakeasy-entity-operation": ["Thing#read", {
      entityOperation: "Thing#create#2",
      options: { polling: { name: "Up" } },
    }],
    "x-speakeasy-polling": [{ name: "Up", successCriteria: [{ condition: "$statusCode == 200" }] }],
  };
  assert.equal(thing({ operations: { create: accepted(Job), read: polled } }, { paths }).create[0].job, undefined);
  const unwaited =
    thing({ operations: { delete: { ...accepted(Job), "x-specform-job": false } } }, { paths }).delete[0];
  assert.deepEqual([unwaited.job, unwaited.waitsUntilGone], [undefined, undefined]);
});

Deno.test("a version that users choose stays theirs", () => {
  for (const schema of [object({ version: string }), object({ "version!": integer })]) {
    const { attributes, update } = thing({ schema });
    assert.ok(attributes.version.optional || attributes.version.required);
    assert.equal(update[0].version, undefined);
  }
  const stated = thing({ schema: object({ etag: { ...string, "x-specform-version": false } }) });
  assert.equal(stated.update[0].version, undefined);
});

Deno.test("a version that the create declares too is the provider's in edition 2, and stays optional in edition 1", () => {
  const schema = object({ metadata: object({ name: string, resourceVersion: string }) });
  const [first, second] = [1, 2].map((edition) => thing({ schema }, { edition }));
  const isOptional = ({ attributes }) => Boolean(attributes.metadata.type.attributes[1].optional);
  assert.deepEqual([isOptional(first), isOptional(second)], [true, false]);
  for (const { update } of [first, second]) {
    assert.deepEqual(update[0].version.place.pointer, ["metadata", "resourceVersion"]);
  }
});

Deno.test("an If-Match that the owner has annotated is theirs", () => {
  const header = { ...parameter("If-Match", "header"), "x-speakeasy-match": "name" };
  assert.equal(thing({ operations: { update: { parameters: [header] } } }).update[0].precondition, undefined);
});

Deno.test("a JSON Patch changes only the paths that it lists", () => {
  const patch = array(object({ op: string, path: { ...string, enum: ["/size"] } }));
  const { attributes } = thing({ schema: object({ name: string, size: integer }), method: "patch", update: patch });
  assert.deepEqual([attributes.name.forceNew, attributes.size.forceNew], [true, undefined]);
});

Deno.test("what a write can set, or what only sounds final, is no mark of deletion", () => {
  assert.equal(thing({ schema: object({ deleted: boolean }) }).goneMarks, undefined);
  const status = { ...string, enum: ["running", "terminated", "archived", "deleting", "not_deleted"] };
  assert.equal(thing({ response: object({ id: string, status }) }).goneMarks, undefined);
});

Deno.test("an annotation that names nothing is reported", () => {
  const create = {
    "x-specform-conflicts": { serializeOn: "nam", retryOn: "(" },
    "x-specform-job": { operation: "getJob" },
  };
  const { said } = thing({ operations: { create } });
  for (const pattern of [/"nam" is no attribute/, /"\(" is not a regular expression/, /"getJob" is no GET/]) {
    assert.match(said, pattern);
  }
});
