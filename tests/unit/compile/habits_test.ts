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

Deno.test("a polling pointer may name a property by its override, unless another property has that name", () => {
  const renamed = (name: string, schema = string) => ({ ...schema, "x-speakeasy-name-override": name });
  const steps = { type: "array", items: object({ state: renamed("step_state") }) };
  const response = object({
    id: string,
    steps: renamed("stages", steps),
    kind: renamed("sort"),
    sort: renamed("rank"),
  });
  const pointers = ["stages/0/step_state", "steps/0/state", "sort"];
  const successCriteria = pointers.map((pointer) => ({ condition: `$response.body#/${pointer} == 'up'` }));
  const read = {
    "x-speakeasy-entity-operation": ["Thing#read", {
      entityOperation: "Thing#create#2",
      options: { polling: { name: "Up" } },
    }],
    "x-speakeasy-polling": [{ name: "Up", successCriteria }],
  };
  const { success } = thing({ response, operations: { read } }).create[1].polling;
  assert.deepEqual(success.map(({ pointer }) => pointer.join("/")), ["steps/0/state", "steps/0/state", "sort"]);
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

Deno.test("a job_id that users give the object names no job of its write", () => {
  const schema = object({ name: string, job_id: string });
  const operations = { create: accepted(object({ id: string, name: string, job_id: string })) };
  assert.equal(thing({ schema, operations }, { paths }).create[0].job.inputs, undefined);
});

Deno.test("a task that users edit is no job of a write that returns it", () => {
  const Task = object({ id: string, status: { ...string, enum: ["todo", "done", "rejected"] }, reason: string });
  const read = { get: { responses: { 200: content(Task) } } };
  const operations = { update: { responses: { 200: content(Task) } } };
  const jobWith = (item) => thing({ operations }, { paths: { "/tasks/{id}": item } }).update[0].job;
  assert.deepEqual(jobWith(read).statuses, [200, 202]);
  assert.equal(jobWith({ ...read, patch: { responses: {} } }), undefined);
});

Deno.test("x-specform-job finds a job that a 201 names beside the object", () => {
  const responses = { 201: content(object({ id: string, name: string, job_id: string })) };
  const { job } = thing({ operations: { create: { responses, "x-specform-job": true } } }, { paths }).create[0];
  assert.deepEqual([job.besideObject, job.inputs[0].pointer], [[201], ["job_id"]]);
});

Deno.test("a mask in the body names the fields of the message beside it", () => {
  const Thing = object({ name: string }, { "x-speakeasy-entity": "Thing" });
  const objectOf = (update) => thing({ update }).update[0].mask.object;
  assert.deepEqual(objectOf(object({ thing: Thing, updateMask: string })), ["thing"]);
  assert.deepEqual(objectOf(object({ form: object({ thing: Thing }), updateMask: string })), ["form"]);
  assert.deepEqual(objectOf(object({ rule: object({ name: string }), updateMask: string })), ["rule"]);
  assert.deepEqual(objectOf(object({ name: string, disk: object({ size: integer }), updateMask: string })), []);
});

Deno.test("a fieldMask that the object keeps is an ordinary value", () => {
  const { update, attributes } = thing({ schema: object({ name: string, fieldMask: string }) });
  assert.deepEqual([update[0].mask, attributes.field_mask.updatable], [undefined, true]);
});

Deno.test("a read-only etag is sent where its description says so", () => {
  const etag = {
    ...string,
    readOnly: true,
    description: "A checksum, which may be sent on update and delete requests.",
  };
  assert.deepEqual(thing({ schema: object({ name: string, etag }) }).update[0].version.attribute, ["etag"]);
});

Deno.test("a description shows a deleted state only by listing it", () => {
  const marksFor = (description) => thing({ response: object({ id: string, status: { ...string, description } }) });
  for (const listing of ["active or deleted", "One of `active`, `deleted`."]) {
    assert.deepEqual(marksFor(listing).goneMarks, [{ attribute: "status", values: ["deleted"] }]);
  }
  assert.equal(marksFor("A locked thing cannot be deleted.").goneMarks, undefined);
});

Deno.test("a 403 that misses the caller does not mean that the object is gone", () => {
  const codesFor = (description) => {
    const responses = { 200: content(object({ id: string, name: string })), 403: { description } };
    return thing({ operations: { read: { responses } } }).missingCodes;
  };
  assert.ok(codesFor("The thing was deleted.").includes(403));
  assert.ok(!codesFor("API key not found.").includes(403));
});

Deno.test("a job beside the object gives no attributes in edition 2", () => {
  const Thing = object({ id: string, name: string }, { "x-speakeasy-entity": "Thing" });
  const operations = { create: accepted(object({ thing: Thing, job: Job })) };
  assert.deepEqual(Object.keys(thing({ operations }, { paths }).attributes), ["name", "id", "timeouts"]);
});

Deno.test("a read-only version is not sent at once for being required, which holds for responses alone", () => {
  assert.equal(
    thing({ schema: object({ "version!": { ...integer, readOnly: true } }) }).update[0].version.onlyIfRefused,
    true,
  );
});
