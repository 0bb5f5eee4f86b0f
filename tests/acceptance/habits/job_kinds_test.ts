/** Jobs that are easily taken for another, or for their object. Each ends when it is read for the second time. */
import assert from "node:assert/strict";
import { acceptance, Api, boolean, content, integer, object, string } from "../../harness/mod.ts";
import { accepts, named, notFound, op, plain, ref } from "./paths.ts";

const Input = named({ size: integer });
const Shown = object({ id: string, name: string, size: integer, status: string });
const states = (...words) => ({ ...string, enum: words });

/** A collection whose object 1 has the very values that the tests configure, and the id of the first job. */
function slowCollection(api: Api, noun: string, jobPath: string, { announce, show }) {
  const twin = { id: "1", name: "a", size: 1, status: "running" };
  const objects = new Map([["1", { ...twin }]]);
  const jobs = new Map();
  const start = (id, work) => {
    const job = String(jobs.size + 1);
    jobs.set(job, { id, work, reads: 0 });
    return announce(job, id);
  };
  const put = (id, json) => start(id, () => objects.set(id, { ...json, id, status: "running" }));
  api.on(`POST /${noun}s`, ({ json }) => put("7", json));
  api.on(`GET /${noun}s/{id}`, ({ params: { id } }) => objects.has(id) ? { json: objects.get(id) } : notFound);
  api.on(`PUT /${noun}s/{id}`, ({ params, json }) => put(params.id, json));
  api.on(`DELETE /${noun}s/{id}`, ({ params }) => start(params.id, () => objects.delete(params.id)));
  api.on(`GET ${jobPath}/{id}`, ({ params }) => {
    const job = jobs.get(params.id);
    if (++job.reads === 2) job.work();
    return show(params.id, job.reads >= 2, job.id, objects.get(job.id));
  });
  return (size?) => assert.deepEqual([...objects.values()], [twin, ...size ? [{ ...twin, id: "7", size }] : []], noun);
}

const Action = object({ id: string, status: states("running", "success", "error"), error: string });
const Operation = object({
  name: string,
  status: states("NOT_DONE", "DONE"),
  selfLink: string,
  targetId: string,
  error: object({ message: string }),
});
const returns = (status, schema) => (request) => ({ ...op(request), responses: { [status]: content(schema) } });

const kinds = (behind: string) => ({
  // The document has three other reads of jobs, and `job_id` is also the id of the twin.
  queue: {
    path: "/jobs",
    job: object({ id: string, status: states("busy", "ready", "failed"), result: object({ id: string }) }),
    write: (request) => accepts(request, object({ job_id: string })),
    announce: (job_id) => ({ status: 202, json: { job_id } }),
    show: (id, ended, made) => ({
      json: ended ? { id, status: "ready", result: { id: made } } : { id, status: "busy" },
    }),
  },
  // The job stands beside the object, under 201.
  server: {
    path: "/actions",
    job: object({ action: Action }),
    write: returns(201, object({ server: Shown, action: Action })),
    announce: (id, made) => ({ status: 201, json: { server: { id: made }, action: { id, status: "running" } } }),
    show: (id, ended) => ({ json: { action: { id, status: ended ? "success" : "running" } } }),
  },
  // The job is the body of a 200, and its link has the address of a server behind this one.
  disk: {
    path: "/operations",
    job: Operation,
    write: returns(200, Operation),
    announce: (name) => ({ json: { name, status: "NOT_DONE", selfLink: `${behind}/operations/${name}` } }),
    show: (name, ended, targetId) => ({ json: { name, status: ended ? "DONE" : "NOT_DONE", targetId } }),
  },
  // Only the undeclared body has the key. The monitor has a pending state of its own, and is none of the document's.
  vault: {
    path: "/monitors",
    write: (request) => accepts(request, undefined, ["Operation-Location"]),
    announce: (job, id) => ({ status: 202, json: { id }, headers: { "operation-location": `/monitors/${job}` } }),
    show: (_, ended) => ({ json: { status: ended ? "Succeeded" : "Dequeued" } }),
  },
  // The URL ends at the object, whose own status is `running`.
  host: {
    path: "/results",
    write: (request) => accepts(request, undefined, ["Location"]),
    announce: (job) => ({ status: 202, headers: { location: `/results/${job}` } }),
    show: (_, ended, __, json) => ended ? { json } : { status: 202 },
  },
});

acceptance("each write follows its own kind of job, and takes no twin for its object", async (api) => {
  // It has no routes, so a job that is read there is not seen to end.
  const behind = await Api.start();
  api.defer(() => behind[Symbol.asyncDispose]());
  const KINDS = kinds(behind.url);
  const paths = { "/tasks/{id}": { get: op(undefined, object({ id: string, done: boolean })) } };
  const checks = Object.entries(KINDS).map(([noun, { path, job, write, ...server }]) => {
    paths[`/${noun}s`] = { post: write(Input) };
    paths[`/${noun}s/{id}`] = { get: op(undefined, Shown), put: write(Input), delete: write(undefined) };
    if (job) paths[`${path}/{id}`] = { get: op(undefined, job) };
    return slowCollection(api, noun, path, server);
  });
  const hold = (size?) => ({ warning: false, check: () => checks.forEach((check) => check(size)) });
  const config = (size) =>
    Object.keys(KINDS).map((noun) => `resource "test_${noun}" "a" {\n name = "a"\n size = ${size}\n}\n`).join("");
  return {
    document: plain(paths, {}),
    steps: [{ config: config(1), ...hold(1) }, { config: config(2), ...hold(2) }],
    destroy: hold(),
  };
});

acceptance("a job that meets somebody else's object leaves it out of state", (api) => {
  const Job = object({ id: string, status: states("running", "done", "failed"), resource_id: string, error: string });
  const theirs = { json: { id: "1", name: "a" } };
  api.on("GET /machines/1", theirs);
  api.on("POST /machines", { status: 202, json: { id: "9", status: "running" } });
  api.on("GET /jobs/9", { json: { id: "9", status: "failed", resource_id: "1", error: "a already exists" } });
  api.on("GET /buckets/a", { json: { name: "a" } });
  api.on("POST /buckets", { status: 202, headers: { location: "/results/9" } });
  api.on("GET /results/9", { status: 409, json: { message: "That name is not free." } });
  return {
    document: plain({
      "/machines": { post: accepts(named(), ref("Job")) },
      "/machines/{id}": { get: op(undefined, named({ id: string })), delete: op() },
      "/buckets": { post: accepts(named(), undefined, ["Location"]) },
      "/buckets/{name}": { get: op(undefined, named()), delete: op() },
      "/jobs/{id}": { get: op(undefined, ref("Job")) },
    }, { Job }),
    steps: [{
      config: `resource "test_machine" "a" { name = "a" }\nresource "test_bucket" "a" { name = "a" }`,
      error: [/failed.*a already exists/, /failed.*That name is not free/],
      state: { "test_machine.a": null, "test_bucket.a": null },
    }],
  };
});

acceptance("a delete that was accepted ends at a state that a refresh does not take for gone", (api) => {
  const ENDS = {
    machine: [{ status: states("running", "stopping", "terminated") }, { status: "terminated" }],
    disk: [{ state: string }, { state: "DELETED" }],
    note: [{ deleted: boolean }, { deleted: true }],
  };
  const paths = {};
  const ended = new Set();
  for (const [noun, [fields, end]] of Object.entries(ENDS)) {
    const live = { id: "1", name: "a", status: "running", state: "ACTIVE", deleted: false };
    let readsLeft = Infinity;
    api.on(`POST /${noun}s`, { json: live });
    api.on(`DELETE /${noun}s/1`, () => (readsLeft = 2, { status: 202 }));
    api.on(
      `GET /${noun}s/1`,
      () => readsLeft-- > 0 ? { json: live } : (ended.add(noun), { json: { ...live, ...end } }),
    );
    const shown = named({ id: string, ...fields });
    paths[`/${noun}s`] = { post: op(named(noun === "note" ? fields : {}), shown) };
    paths[`/${noun}s/{id}`] = { get: op(undefined, shown), delete: accepts(undefined) };
  }
  const config = Object.keys(ENDS).map((noun) => `resource "test_${noun}" "a" { name = "a" }\n`).join("");
  return { document: plain(paths, {}), steps: [{ config }], destroy: { check: () => assert.equal(ended.size, 3) } };
});

acceptance("a delete whose job cannot be read waits for the object, though it was answered with 200", (api) => {
  const shown = named({ id: string });
  let readsLeft = Infinity;
  api.on("POST /disks", { json: { id: "1", name: "a" } });
  api.on("GET /disks/1", () => readsLeft-- > 0 ? { json: { id: "1", name: "a" } } : notFound);
  api.on("DELETE /disks/1", () => (readsLeft = 2, { json: { name: "9", status: "NOT_DONE" } }));
  api.on("GET /operations/9", { status: 403 });
  return {
    document: plain({
      "/disks": { post: op(named(), shown) },
      "/disks/{id}": { get: op(undefined, shown), delete: op(undefined, Operation) },
      "/operations/{id}": { get: op(undefined, Operation) },
    }, {}),
    steps: [{ config: `resource "test_disk" "a" { name = "a" }` }],
    destroy: { check: () => assert.ok(readsLeft < 0) },
  };
});
