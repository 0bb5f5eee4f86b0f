/** Writes that only start a job. The servers carry out a job when it has been read twice, and not before. */
import assert from "node:assert/strict";
import { acceptance, type Api, boolean, integer, object, string } from "../../harness/mod.ts";
import { accepts, named, notFound, op, parameter, plain, ref } from "./paths.ts";

const THEIRS = { id: "1", name: "theirs", size: 9 };
const Input = named({ size: integer });
const Machine = object({ id: string, name: string, size: integer });
const Job = object({
  id: string,
  status: { ...string, enum: ["queued", "running", "succeeded", "failed"] },
  machine_id: string,
  error: object({ message: string }),
});

/** Machines, whose first job has the id of somebody else's machine. `announce` answers a write, given its job. */
function workshop(api: Api, announce, show = (job) => ({ json: job })) {
  const machines = new Map([["1", { ...THEIRS }]]);
  const jobs = new Map();
  let made = 100;
  const start = (id, work, input = {}) => {
    const job = { id: String(jobs.size + 1), status: "queued" };
    // A job names its machine from the start only if it is the kind that never ends.
    if (input.name === "endless") machines.set(job.machine_id = id, { ...input, id });
    jobs.set(job.id, { job, id, work, input });
    return announce({ ...job });
  };
  api.on("POST /machines", ({ json }) => {
    const id = String(++made);
    return start(id, () => machines.set(id, { ...json, id }), json);
  });
  api.on("GET /machines/{id}", ({ params }) => machines.has(params.id) ? { json: machines.get(params.id) } : notFound);
  api.on("PUT /machines/{id}", ({ params: { id }, json }) => start(id, () => machines.set(id, { ...json, id }), json));
  api.on(
    "DELETE /machines/{id}",
    ({ params: { id } }) => start(id, () => machines.delete(id), { size: machines.get(id).size * -1 }),
  );
  api.on("GET /jobs/{id}", ({ params }) => {
    const { job, id, work, input } = jobs.get(params.id);
    if (job.status === "queued" || input.name === "endless" || input.size === 77) job.status = "running";
    else if (input.size === 13 || input.size === -66) {
      Object.assign(job, { status: "failed", error: { message: "out of cogs" } });
    } else if (job.status === "running") Object.assign(job, { status: "succeeded", machine_id: (work(), id) });
    if (job.status === "failed" && input.name === "half") machines.set(job.machine_id = id, { ...input, id });
    return show({ ...job }, id);
  });
  const ours = () => [...machines.values()].filter(({ id }) => id !== "1");
  return { machines, ours, check: () => assert.deepEqual([...machines.values()], [THEIRS]) };
}

function document({ response, headers = [], job = ref("Job"), edition = 2, more = {} }) {
  const write = (request) => ({ ...accepts(request, response, headers), ...more });
  return plain(
    {
      "/machines": { post: write(Input) },
      "/machines/{id}": { get: op(undefined, ref("Machine")), put: write(Input), delete: write(undefined) },
      ...job && { "/jobs/{jobId}": { get: op(undefined, job) } },
    },
    { Machine, Job },
    edition,
  );
}

const machine = (size, name = "a", more = "") =>
  `resource "test_machine" "${name}" {\n name = "${name}"\n size = ${size}\n ${more}\n}\n`;
const inBody = (job) => ({ status: 202, json: job });
const inHeader = (name) => ({ id }) => ({ status: 202, headers: { [name]: `/jobs/${id}` } });

const STYLES = {
  "in the body": { announce: inBody, response: ref("Job") },
  "in the body, in edition 1": { announce: inBody, response: ref("Job"), edition: 1 },
  "in an envelope": {
    announce: (job) => inBody({ job }),
    show: (job) => ({ json: { job } }),
    response: object({ job: ref("Job") }),
    job: object({ job: ref("Job") }),
  },
  "named by a field": { announce: ({ id }) => inBody({ job_id: id }), response: object({ job_id: string }) },
  "in Location": { announce: inHeader("location"), headers: ["Location"] },
  "in Operation-Location, which the document does not describe": {
    announce: inHeader("operation-location"),
    show: ({ id, status, machine_id }) => ({
      json: {
        id,
        status: status === "running" ? "Running" : "Succeeded",
        resourceLocation: machine_id && `/machines/${machine_id}`,
      },
    }),
    headers: ["Operation-Location"],
    job: null,
  },
  "at a URL that answers 202, and then leads to the object": {
    announce: inHeader("location"),
    show: ({ status }, id) =>
      status === "running" ? { status: 202 } : { status: 303, headers: { location: `/machines/${id}` } },
    job: null,
  },
  "that only an annotation describes": {
    announce: ({ id }) => inBody({ ticket: id }),
    show: ({ status, machine_id }) => ({ json: { stage: status === "running" ? 1 : 2, made: machine_id } }),
    response: object({ ticket: string }),
    job: object({ stage: integer, made: string }),
    more: {
      "x-specform-job": {
        operation: "GET /jobs/{jobId}",
        id: "/ticket",
        state: "/stage",
        succeeded: [2],
        key: "/made",
      },
    },
  },
};

for (const [style, { announce, show, ...declared }] of Object.entries(STYLES)) {
  acceptance(`a job ${style} is waited for, and gives the key`, (api) => {
    const { ours, check } = workshop(api, announce, show);
    const holds = (size) => () => assert.deepEqual(ours(), [{ id: "101", name: "a", size }]);
    return {
      document: document(declared),
      steps: [
        { config: machine(1), warning: false, state: { "test_machine.a": { id: "101" } }, check: holds(1) },
        { config: machine(2), warning: false, actions: { "test_machine.a": "update" }, check: holds(2) },
      ],
      destroy: { warning: false, check },
    };
  });
}

acceptance("a job that fails says why, and what it has left is in state", (api) => {
  const { ours, machines, check } = workshop(api, inBody);
  return {
    document: document({ response: ref("Job") }),
    steps: [{
      config: machine(13, "none") + machine(13, "half") + machine(1),
      error: [/job of POST \/machines, at \/jobs\/\d, failed[^]*out of cogs[^]*may exist/, /out of cogs[^]*tainted/],
      state: { "test_machine.none": null, "test_machine.half": { name: "half", id: /^10\d$/ } },
      check: ({ state }) => assert.ok(!("status" in state.resources["test_machine.a"])),
    }, {
      config: machine(13),
      error: /Could not update[^]*out of cogs/,
      state: { "test_machine.a": { size: 1 }, "test_machine.half": null },
      check: () => assert.deepEqual(ours().map(({ size }) => size), [1]),
    }, {
      config: machine(66),
    }, {
      command: "destroy",
      error: /Could not delete[^]*out of cogs/,
      state: { "test_machine.a": { size: 66 } },
    }],
    destroy: { before: () => machines.get(ours()[0].id).size = 1, check },
  };
});

acceptance("a job that never ends stops at the timeout or an interrupt, and loses no object", (api) => {
  const { ours, check } = workshop(api, inBody);
  const limit = 'timeouts = { create = "1s", update = "1s" }';
  return {
    document: document({ response: ref("Job") }),
    steps: [{
      config: machine(1, "endless", limit) + machine(77, "unnamed", limit),
      error: [
        /not seen to end: it timed out after 1s[^]*"running"[^]*tainted/,
        /at \/jobs\/\d, was not seen to end[^]*may exist/,
      ],
      state: { "test_machine.endless": { name: "endless", id: /^10\d$/ }, "test_machine.unnamed": null },
    }, {
      config: machine(1, "a", limit.replace("1s", "1m")),
      check: () => assert.deepEqual(ours().map(({ name }) => name), ["a"]),
    }, {
      config: machine(77, "a", limit),
      error: /not seen to end[^]*may still carry it out/,
      state: { "test_machine.a": { size: 1 } },
    }, {
      config: machine(1, "a", limit) + machine(1, "endless"),
      interrupt: () => api.arrival("POST /machines").then(() => api.arrival("GET /jobs/{id}")),
      error: /interrupted|cancel/i,
      check: ({ state }) => assert.equal(state.resources["test_machine.endless"].id, ours().at(-1).id),
    }],
    destroy: { check },
  };
});

acceptance("a job that fails on a name in use does not put its owner's object into state", (api) => {
  const disks = new Map([["taken", { name: "taken", size: 9 }]]);
  api.on("POST /disks", () => inBody({ id: "1", status: "failed", error: { message: "name in use" } }));
  api.on("GET /disks/{name}", ({ params }) => ({ json: disks.get(params.name) }));
  return {
    document: plain({
      "/disks": { post: accepts(Input, ref("Job")) },
      "/disks/{name}": { get: op(undefined, Input), delete: op() },
      "/jobs/{id}": { get: op(undefined, ref("Job")) },
    }, { Job }),
    steps: [{
      config: `resource "test_disk" "a" { name = "taken" }`,
      error: /name in use/,
      state: { "test_disk.a": null },
    }],
  };
});

acceptance("a long-running operation of AIP-151 is read by its name", (api) => {
  const shelves = new Map([["sites/s/shelves/theirs", { name: "sites/s/shelves/theirs" }]]);
  const operations = new Map();
  const start = (work) => ({
    json: { name: [...operations.set(`sites/s/operations/${operations.size}`, { work }).keys()].at(-1) },
  });
  api.on("GET /v1/sites/s/operations/{id}", ({ params }) => {
    const name = `sites/s/operations/${params.id}`;
    const operation = operations.get(name);
    // Protobuf leaves out `done: false`.
    return { json: operation.seen ? { name, done: true, ...operation.work() } : (operation.seen = true, { name }) };
  });
  api.on("POST /v1/sites/s/shelves", ({ json }) =>
    start(() => {
      if (json.theme === "bad") return { error: { code: 3, message: "no such theme" } };
      const name = "sites/s/shelves/x7";
      return { response: shelves.set(name, { ...json, name }).get(name) };
    }));
  api.on("* /v1/sites/s/shelves/{id}", ({ method, path, json }) => {
    const name = path.slice("/v1/".length);
    if (!shelves.has(name)) return notFound;
    if (method === "GET") return { json: shelves.get(name) };
    return start(() => ({
      response: method === "PATCH" ? Object.assign(shelves.get(name), json) : (shelves.delete(name), {}),
    }));
  });
  const free = { type: "object", additionalProperties: true };
  const shelf = (theme) => `resource "test_shelf" "a" {\n parent = "sites/s"\n theme = "${theme}"\n}`;
  const ofShelf = (verb) => ({ operationId: `store.sites.shelves.${verb}` });
  return {
    document: plain({
      "/v1/{parent}/shelves": { post: op(ref("Shelf"), ref("Operation"), ofShelf("create")) },
      "/v1/{name}": {
        get: op(undefined, ref("Operation"), { operationId: "store.sites.operations.get" }),
        patch: op(ref("Shelf"), ref("Operation"), ofShelf("patch")),
        delete: op(undefined, ref("Operation"), ofShelf("delete")),
      },
    }, {
      Shelf: object({ name: { ...string, readOnly: true }, theme: string }),
      Operation: object({
        name: string,
        done: boolean,
        error: object({ code: integer, message: string }),
        response: free,
        metadata: free,
      }),
    }),
    steps: [
      { config: shelf("bad"), error: /failed[^]*no such theme/, state: { "test_shelf.a": null } },
      { config: shelf("old"), state: { "test_shelf.a": { name: "sites/s/shelves/x7" } } },
      {
        config: shelf("new"),
        actions: { "test_shelf.a": "update" },
        check: () => assert.equal(shelves.get("sites/s/shelves/x7").theme, "new"),
      },
    ],
    destroy: { check: () => assert.deepEqual([...shelves.keys()], ["sites/s/shelves/theirs"]) },
  };
});

acceptance("after a DELETE that answers 202, a replacement waits until the object is gone", (api) => {
  const disks = new Map([["theirs", { name: "theirs" }]]);
  const readsLeft = new Map();
  api.on(
    "POST /disks",
    ({ json }) =>
      disks.has(json.name) ? { status: 409, json: {} } : { json: disks.set(json.name, json).get(json.name) },
  );
  api.on(
    "DELETE /disks/{name}",
    ({ params: { name } }) => (readsLeft.set(name, disks.get(name).size === 3 ? Infinity : 2), { status: 202 }),
  );
  api.on("GET /disks/{name}", ({ params: { name } }) => {
    if (readsLeft.has(name) && readsLeft.set(name, readsLeft.get(name) - 1).get(name) < 0) {
      [disks, readsLeft].forEach((map) => map.delete(name));
    }
    return disks.has(name) ? { json: disks.get(name) } : notFound;
  });
  const disk = (size) =>
    `resource "test_disk" "a" {\n name = "a"\n size = ${size}\n timeouts = { delete = "${
      size === 3 ? "1s" : "1m"
    }" }\n}`;
  return {
    // The document does not even say that the answer is 202.
    document: plain({
      "/disks": { post: op(Input, Input) },
      "/disks/{name}": { parameters: [parameter("name")], get: op(undefined, Input), delete: op() },
    }, {}),
    steps: [
      { config: disk(1) },
      { config: disk(3), actions: { "test_disk.a": "replace" }, check: () => assert.equal(disks.get("a").size, 3) },
      { command: "destroy", error: /accepted the delete[^]*timed out after 1s/, state: { "test_disk.a": { size: 3 } } },
    ],
    destroy: { before: () => readsLeft.set("a", 0), check: () => assert.deepEqual([...disks.keys()], ["theirs"]) },
  };
});

acceptance("a job that the document does not declare gives a warning with the annotation", (api) => {
  const item = { id: "7", name: "a" };
  api.on("POST /machines", { status: 202, headers: { "operation-location": "/jobs/1" }, json: item });
  api.on("GET /machines/7", { json: item });
  return {
    document: plain({
      "/machines": { post: op(named(), ref("Machine")) },
      "/machines/{id}": { get: op(undefined, ref("Machine")) },
    }, { Machine }),
    steps: [{
      config: `resource "test_machine" "a" { name = "a" }`,
      warning: /did not wait for a job[^]*x-specform-job:/,
    }],
  };
});
