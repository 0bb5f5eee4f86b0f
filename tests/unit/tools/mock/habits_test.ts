/** The mock refuses a client that ignores a habit, and serves one that follows it. */
import assert from "node:assert/strict";
import { bare202s, everyHabit } from "../../../acceptance/habits/every_habit.ts";
import { onMockOf, served } from "./support.ts";

const [EVERY, BARE] = [everyHabit(), bare202s()].map(served);

const onMock = (name: string, use, document = EVERY) => onMockOf(document, name, use);

const inHeader = ({ headers }) => headers.get("operation-location");
const byStatus = ({ status }) => status === "succeeded";

/** Where the response to a write has its job, whether that has ended, and where it has the object. */
const JOBS = {
  job: [({ json }) => `/tasks/${json.id}`, byStatus, (job) => `/job/${job.resource_id}`],
  handled: [({ json }) => `/tasks/${json.job_id}`, byStatus, (job) => `/handled/${job.resource_id}`],
  linked: [({ json }) => json.status_url, byStatus, (job) => `/linked/${job.resource_id}`],
  monitored: [inHeader, byStatus, (job) => `/monitored/${job.resource_id}`],
  stated: [({ json }) => `/stubs/${json.ticket}`, ({ stage }) => stage === 0, (job) => `/stated/${job.made}`],
  operated: [({ json }) => `/${json.name}`, ({ done }) => done, (job) => `/operated/${job.response.id}`],
};

for (const [name, [urlOf, hasEnded, objectOf]] of Object.entries(JOBS)) {
  onMock(`the work of /${name} is done only after its job was read as pending`, async ({ call, status, read }) => {
    const follow = async (response, whilePending) => {
      const pending = await read(urlOf(response));
      assert.equal(hasEnded(pending), false);
      await whilePending(pending);
      const ended = await read(urlOf(response));
      assert.equal(hasEnded(ended), true);
      assert.deepEqual(await read(urlOf(response)), ended);
      return ended;
    };
    assert.equal(await status(`POST /${name}`, {}), 400);
    const created = await call(`POST /${name}`, { name: "a" });
    const hidesKey = (pending) => assert.doesNotMatch(JSON.stringify([created.json, pending]), /00000000-|error/);
    const path = objectOf(await follow(created, hidesKey));
    const isCalled = (expected) => async () => assert.equal((await read(path)).name, expected);

    await follow(await call(`PUT ${path}`, { name: "b" }), isCalled("a"));
    await follow(await call(`DELETE ${path}`), isCalled("b"));
    assert.equal(await status(`GET ${path}`), 404);
  });
}

onMock("a job that the document does not describe links to its object", async ({ call, status, read }) => {
  const { headers } = await call("POST /undescribed", { name: "a" });
  assert.equal(headers.get("location"), inHeader({ headers }));
  assert.equal(await status("GET /undescribed/00000000-0000-4000-8000-000000000001"), 404);
  assert.deepEqual(await read(inHeader({ headers })), { status: "pending" });
  const { resourceLocation } = await read(inHeader({ headers }));
  assert.equal(resourceLocation, "/undescribed/00000000-0000-4000-8000-000000000001");
  assert.equal((await read(resourceLocation)).name, "a");
}, BARE);

onMock("an object lingers for one read after a DELETE that answers 202", async ({ status, make }) => {
  const path = await make("/lingering");
  assert.deepEqual([await status(`DELETE ${path}`), await status(`GET ${path}`), await status(`GET ${path}`)], [
    202,
    200,
    404,
  ]);
}, BARE);

onMock("a write needs the current entity tag", async ({ call, status, read, make }) => {
  const path = await make("/tagged");
  const first = (await call(`GET ${path}`)).headers.get("etag");
  const put = (tag?) => call(`PUT ${path}`, { name: "b" }, tag ? { "if-match": tag } : {});
  assert.deepEqual([(await put()).status, (await put('"0"')).status, (await put(`W/${first}`)).status], [
    428,
    412,
    412,
  ]);
  assert.equal((await read(path)).name, "a");
  const second = (await put(`"0", ${first}`)).headers.get("etag");
  assert.equal(await status(`DELETE ${path}`), 428);
  assert.equal(await status(`DELETE ${path}`, undefined, { "if-match": first }), 412);
  assert.equal(await status(`DELETE ${path}`, undefined, { "if-match": second }), 204);

  const optional = await make("/etagged");
  const { etag } = await read(optional);
  assert.equal(await status(`PUT ${optional}`, { name: "b", etag }), 428);
  assert.equal(await status(`PUT ${optional}`, { name: "b", etag }, { "if-match": etag }), 200);
});

onMock("a write needs the current version", async ({ status, read, make }) => {
  const [inBody, inQuery, inPatch] = [await make("/versioned"), await make("/queried"), await make("/tested")];
  const rename = { op: "replace", path: "/name", value: "b" };
  const writes = [
    [inBody, (version) => status(`PUT ${inBody}`, { name: "b", version })],
    [inQuery, (version) => status(`PUT ${inQuery}${version ? `?version=${version}` : ""}`, { name: "b" })],
    [
      inPatch,
      (value) => status(`PATCH ${inPatch}`, value ? [{ op: "test", path: "/version", value }, rename] : [rename]),
    ],
  ];
  for (const [path, write] of writes) {
    assert.deepEqual([await write(undefined), await write(7), (await read(path)).name], [409, 409, "a"]);
    assert.ok(await write(1) < 300);
    assert.deepEqual([await write(1), (await read(path)).version], [409, 2]);
  }
});

const FULL = { name: "a", note: "old", size: 1, labels: { a: "1" }, disk: { size: 1, kind: "ssd" }, ports: [1, 2] };

onMock("a mask is needed, and changes only the fields that it names", async ({ status, read, make }) => {
  const path = await make("/masked", FULL);
  const { note: _note, ...before } = await read(path);
  const body = { size: 2, labels: { b: "2" }, disk: { size: 2, kind: "hdd" }, ports: [] };
  assert.deepEqual([await status(`PATCH ${path}`, body), await status(`PATCH ${path}?updateMask=`, body)], [400, 400]);
  assert.equal(await status(`PATCH ${path}?updateMask=note,labels,disk.size`, body), 200);
  assert.deepEqual(await read(path), { ...before, labels: { b: "2" }, disk: { size: 2, kind: "ssd" } });
  assert.equal(await status(`PATCH ${path}?updateMask=*`, { size: 3 }), 200);
  assert.deepEqual(await read(path), { id: before.id, name: "a", size: 3 });
});

onMock("a JSON Patch is applied strictly, and wholly or not at all", async ({ status, read, make }) => {
  const path = await make("/patched", FULL);
  const { note: _note, ...before } = await read(path);
  assert.equal(await status(`PATCH ${path}`, { size: 2 }), 400);
  const refused = [
    [400, { op: "merge", path: "/size", value: 1 }],
    [400, { op: "add", path: "size", value: 1 }],
    [400, { op: "add", path: "/labels/~2", value: "1" }],
    [400, { op: "add", path: "/size" }],
    [400, { op: "copy", path: "/size" }],
    [400, { op: "add", path: "/size", value: [] }],
    [400, { op: "remove", path: "/name" }],
    [409, { op: "test", path: "/size", value: "9" }],
    [422, { op: "replace", path: "/labels/b", value: "1" }],
    [422, { op: "remove", path: "/labels/constructor" }],
    [422, { op: "add", path: "/no/such", value: 1 }],
    [422, { op: "add", path: "/ports/3", value: 1 }],
    [422, { op: "remove", path: "/ports/01" }],
    [422, { op: "remove", path: "/ports/-" }],
    [422, { op: "move", from: "/disk", path: "/disk/kind" }],
  ];
  for (const [expected, operation] of refused) {
    const patch = [{ op: "replace", path: "/size", value: 9 }, operation];
    assert.equal(await status(`PATCH ${path}`, patch), expected, JSON.stringify(operation));
  }
  const patch = [
    { op: "test", path: "/disk", value: { kind: "ssd", size: 1 } },
    { op: "move", from: "/note", path: "/labels/x~1y" },
    { op: "remove", path: "/labels/a" },
    { op: "add", path: "/ports/0", value: 7 },
    { op: "copy", from: "/size", path: "/ports/-" },
    { op: "remove", path: "/ports/1" },
    { op: "replace", path: "/disk/size", value: 2 },
  ];
  assert.equal(await status(`PATCH ${path}`, patch), 200);
  const changed = { labels: { "x/y": "old" }, ports: [7, 2, 1], disk: { size: 2, kind: "ssd" } };
  assert.deepEqual(await read(path), { ...before, ...changed });
});

onMock("an update has to send back what the document lacks", async ({ status, read, make }) => {
  const path = await make("/merged");
  assert.equal(await status(`PUT ${path}`, { name: "b" }), 422);
  assert.equal(await status(`PUT ${path}`, { ...await read(path), name: "b" }), 200);
});

onMock("each write of an annotated resource meets one passing conflict", async ({ call, status, make }) => {
  const { status: first, headers, json } = await call("POST /locked", { name: "a" });
  assert.deepEqual([first, headers.get("retry-after"), json.message], [409, "0", "in progress"]);
  const path = await make("/locked");
  assert.deepEqual([await status(`DELETE ${path}`), await status(`GET ${path}`), await status(`DELETE ${path}`)], [
    409,
    200,
    204,
  ]);
});

onMock("a deleted object reads as the document says, and a live one has no mark", async ({ status, read, make }) => {
  const [flagged, nulled, refused] = [await make("/flagged"), await make("/nulled"), await make("/refused")];
  const marks = async () => {
    const { is_deleted, deleted_at, state } = await read(flagged);
    return [is_deleted, deleted_at, state];
  };
  assert.deepEqual(await marks(), [false, undefined, "up"]);
  for (const path of [flagged, nulled, refused]) assert.equal(await status(`DELETE ${path}`), 204);
  assert.deepEqual(await marks(), [true, "2020-01-31T12:00:00Z", "deleted"]);
  assert.deepEqual([await read(nulled), await status(`GET ${refused}`)], [{ data: null }, 403]);
  assert.deepEqual([await status(`PUT ${flagged}`, { name: "b" }), await status("GET /flagged/never")], [404, 404]);
});

onMock("a reference is refused with a value that the mock filled in", async ({ status, read, make }) => {
  const tags = [{ name: "red" }, { name: "blue", colour: "00f" }];
  const path = await make("/referring", { name: "a", tags });
  const shown = await read(path);
  assert.deepEqual(shown.tags, [{ name: "red", colour: "filled-in-by-mock" }, tags[1]]);
  assert.deepEqual([await status(`PUT ${path}`, shown), await status(`PUT ${path}`, { ...shown, tags })], [400, 200]);
});
