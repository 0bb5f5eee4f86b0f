/** One document, with a resource for each habit. Each is at `/NAME` and `/NAME/{id}`. */
import { array, boolean, integer, map, object, string } from "../../harness/mod.ts";
import { accepts, named, op, parameter, plain, ref } from "./paths.ts";

const fields = { note: string, size: integer };
const Input = named(fields);
const shown = (more = {}) => object({ id: { ...string, readOnly: true }, name: string, ...fields, ...more });
const free = { type: "object", additionalProperties: true };
const status = { ...string, enum: ["queued", "succeeded", "failed"] };

/** Edition 1 gives `id` the type of the job's, and a number could not hold the text of the object's. */
const schemas = (edition) => ({
  Job: object({
    id: edition === 1 ? string : integer,
    status,
    resource_id: string,
    error: object({ message: string }),
  }),
  Operation: object({ name: string, done: boolean, error: object({ message: string }), response: free }),
});

const jobs = (response?, headers?, more = {}) => ({
  post: { ...accepts(Input, response, headers), ...more },
  put: { ...accepts(Input, response, headers), ...more },
  delete: { ...accepts(undefined, response, headers), ...more },
});
const stated = { operation: "GET /stubs/{stub}", id: "/ticket", state: "/stage", succeeded: [0], key: "/made" };
const ifMatch = (required) => ({ parameters: [{ ...parameter("If-Match", "header"), required }] });
const patchOf = (item) => ({
  requestBody: { required: true, content: { "application/json-patch+json": { schema: array(item) } } },
});
const anyOperation = object({ "op!": string, "path!": string, value: {} });
const versioned = shown({ version: integer });
const nested = { labels: map(string), disk: object({ size: integer, kind: string }), ports: array(integer) };
const tags = array(object({ "name!": string, colour: string }), { "x-specform-reference": true });
const enveloped = object({ data: { ...shown(), type: ["object", "null"], "x-speakeasy-entity": "nulled" } });

/** What each resource has in place of the usual operations, and of the usual bodies `input` and `output`. */
const RESOURCES = {
  job: jobs(ref("Job")),
  handled: jobs(object({ job_id: string })),
  linked: jobs(object({ status_url: string })),
  monitored: jobs(undefined, ["Operation-Location"]),
  stated: jobs(object({ ticket: string }), [], { "x-specform-job": stated }),
  operated: {
    post: op(Input, ref("Operation")),
    put: op(Input, ref("Operation")),
    delete: op(undefined, ref("Operation")),
  },
  tagged: { put: op(Input, shown(), ifMatch(true)), delete: op(undefined, undefined, ifMatch(true)) },
  etagged: {
    output: shown({ etag: string }),
    // Edition 1 has an attribute for a parameter that the create takes too.
    post: op(Input, shown({ etag: string }), ifMatch(false)),
    put: op(named({ ...fields, etag: string }), shown({ etag: string }), ifMatch(false)),
  },
  versioned: { output: versioned, put: op(named({ ...fields, version: integer }), versioned) },
  queried: {
    output: versioned,
    put: op(Input, versioned, { parameters: [{ ...parameter("version", "query"), required: true }] }),
  },
  // Its only value that could change is the version.
  counted: { input: object({ lock_version: integer }), output: object({ id: string, lock_version: integer }) },
  masked: {
    post: op(named({ ...fields, ...nested }), shown(nested), { parameters: [parameter("updateMask", "query")] }),
    output: shown(nested),
    patch: op(object({ ...fields, ...nested }), shown(nested), { parameters: [parameter("updateMask", "query")] }),
  },
  patched: {
    input: named({ ...fields, ...nested }),
    output: shown(nested),
    patch: op(undefined, shown(nested), patchOf(anyOperation)),
  },
  tested: {
    output: shown({ version: { ...integer, "x-specform-version": true } }),
    patch: op(undefined, undefined, patchOf(anyOperation)),
  },
  merged: { put: op(Input, shown(), { "x-specform-keeps-undeclared": true }) },
  locked: { post: op(Input, shown(), { "x-specform-conflicts": { retryOn: "in progress" } }) },
  // The first sample of its status, and the only value that could change, would be the mark.
  marked: {
    input: object({ "status!": { ...string, enum: ["deleted", "active"], example: "deleted" } }),
    output: object({ id: string, status: { ...string, enum: ["deleted", "active"] } }),
  },
  flagged: {
    output: shown({ is_deleted: boolean, deleted_at: string, state: { ...string, enum: ["deleted", "up"] } }),
  },
  nulled: { output: enveloped },
  refused: { get: op(undefined, shown(), { "x-speakeasy-entity-missing-codes": [403] }) },
  referring: { input: named({ ...fields, "tags!": tags }), output: shown({ tags }) },
};

/** With a read of a job in the document, any 202 would be taken to lead there. So these go without one. */
const WITHOUT_JOB_READS = {
  undescribed: jobs(undefined, ["Operation-Location"]),
  lingering: { delete: accepts(undefined) },
};

function pathsOf(name, { input = Input, output = shown(), ...own }) {
  const { post = op(input, output), get = op(undefined, output), put = op(input, output), patch } = own;
  const as = (phase, operation) => ({ ...operation, "x-speakeasy-entity-operation": `${name}#${phase}` });
  return {
    [`/${name}`]: { post: as("create", post) },
    [`/${name}/{id}`]: {
      parameters: [parameter("id")],
      get: as("read", get),
      [patch ? "patch" : "put"]: as("update", patch ?? put),
      delete: as("delete", own.delete ?? op()),
    },
  };
}

const allPaths = (resources) =>
  Object.assign({}, ...Object.entries(resources).map(([name, resource]) => pathsOf(name, resource)));

export const everyHabit = (edition = 2) =>
  plain(
    {
      ...allPaths(RESOURCES),
      "/tasks/{taskId}": { parameters: [parameter("taskId")], get: op(undefined, ref("Job")) },
      "/stubs/{stub}": {
        parameters: [parameter("stub")],
        get: op(undefined, object({ stage: integer, made: string })),
      },
    },
    schemas(edition),
    edition,
  );

export const bare202s = (edition = 2) => plain(allPaths(WITHOUT_JOB_READS), {}, edition);
