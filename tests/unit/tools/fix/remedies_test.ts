/** Which remedies fit a symptom, and which would only hide a fault. */
import assert from "node:assert/strict";
import { cureText, exchangesText } from "../../../../src/tools/fix/evidence.ts";
import { remediesFor } from "../../../../src/tools/fix/remedies.ts";
import { array, crud, integer, map, object, string } from "../../../harness/document.ts";
import { call, symptom, withSource } from "./fixture.ts";

const issued = { ...string, readOnly: true };
const schema = object({
  "name!": string,
  "size!": integer,
  note: string,
  owner_id: string,
  tags: array(string),
  labels: map(string),
  uuid: issued,
  ref: issued,
  version: { ...integer, readOnly: true },
  api_key: issued,
});
const model = await withSource(crud({ schema }), (_, build) => build.model);

function remedies(one, others = []) {
  const found = remediesFor(one, [one, ...others], model);
  return typeof found === "string" ? found : found.map(({ name }) => name);
}

Deno.test("only a value that names the new object is tried as its key", () => {
  const keys = (response, location?: string) => {
    const made = call("POST /things 201", { request: { name: "n-abc" }, response, location });
    const lost = symptom("lost", "", { exchanges: [made, call("GET /things/{id} 404", { parameters: { id: "7" } })] });
    const found = remediesFor(lost, [lost], model);
    return typeof found === "string" ? [] : found.map(({ changes: [change] }) => change.on === "key" && change.to[0]);
  };
  const response = { id: "7", uuid: "u-1", ref: "r-1", owner_id: "o-1", version: 1, size: 1, api_key: "k" };
  assert.deepEqual(keys(response), ["uuid", "name"]);
  assert.deepEqual(keys(response, "/things/r-1/"), ["ref", "uuid", "name"]);
  assert.deepEqual(keys(response, "/things/1"), ["uuid", "name"]);
  assert.deepEqual(keys({ ...response, uuid: "7", name: "12" }), []);
});

Deno.test("a missing code is a status that only the deleted object gets", () => {
  const read = (status: number, id = "1") => call(`GET /things/{id} ${status}`, { parameters: { id } });
  const removal = call("DELETE /things/{id} 204", { parameters: { id: "1" } });
  const after = (...exchanges) => remedies(symptom("missing code", "", { exchanges }));
  for (const status of [400, 403, 422]) {
    assert.deepEqual(after(read(200), removal, read(200, "2"), read(status)), ["missing code"]);
  }
  for (const status of [401, 429, 302]) assert.match(after(removal, read(status)) as string, /says nothing/);
  assert.match(after(removal, read(500)) as string, /is down/);
  assert.match(after(read(403), removal, read(403)) as string, /live object/);
  assert.match(after(removal, read(403, "2"), read(403)) as string, /live object/);
});

Deno.test("a value is left uncompared only where that hides no fault", () => {
  const request = { name: "n-abc", note: "a long note" };
  const unkept = (path: string, sent, shown, response: object = { name: "n-abc" }) => {
    const exchanges = [call("POST /things 201", { request }), call("GET /things/{id} 200", { response })];
    return symptom("not kept", path, { sent, shown, exchanges });
  };
  assert.deepEqual(remedies(unkept("note", "a long note", undefined)), ["never read back"]);
  assert.deepEqual(remedies(unkept("note", "a long note", "fixed")), ["read-only", "read-only"]);
  const refused: [ReturnType<typeof remedies>, RegExp][] = [
    [remedies(unkept("name", "n-abc", undefined)), /names the object/],
    [remedies(symptom("not kept", "note", { exchanges: [call("PUT /things/{id} 400", { request })] })), /was refused/],
    [
      remedies(symptom("not kept", "note", { exchanges: [call("PUT /things/{id} 200", { request })] })),
      /showed it before/,
    ],
    [remedies(unkept("size", 1, 2)), /is required/],
    [remedies(unkept("note", "a long note", "a long")), /alters it/],
    [remedies(unkept("tags", ["a", "b"], ["a"])), /alters it/],
    [remedies(unkept("note", "a long note", undefined, { name: "other" })), /nothing of what was sent/],
    [remedies(unkept("note", "a long note", undefined, { name: "n-abc", memo: "a long note" })), /another place/],
    [remedies(unkept("note", "a long note", undefined), [symptom("lost")]), /key is in doubt/],
  ];
  for (const [found, reason] of refused) assert.match(String(found), reason);
});

Deno.test("the other symptoms have their remedies in order", () => {
  const update = (status: number) => ({ exchanges: [call(`PUT /things/{id} ${status}`)] });
  assert.deepEqual(remedies(symptom("unchangeable", "note", update(400))), ["replacement"]);
  for (const status of [404, 429, 503]) {
    assert.match(String(remedies(symptom("unchangeable", "note", update(status)))), /says nothing/);
  }
  const forbidden = (error: string) =>
    remedies(
      symptom("unchangeable", "owner_id", { exchanges: [call("PUT /things/{id} 403", { response: { error } })] }),
    );
  assert.match(String(forbidden("Forbidden")), /credentials allow no update/);
  assert.deepEqual(forbidden("ownerId cannot be changed"), ["replacement"]);
  assert.deepEqual(remedies(symptom("required", "note", { exchanges: [call("POST /things 400")] })), ["required"]);
  assert.deepEqual(remedies(symptom("required", "note", update(400))), ["always sent", "required"]);
  assert.deepEqual(remedies(symptom("not removed", "note")), ["nullable", "merges"]);
  const partly = symptom("not removed", "labels", { sent: { a: "1" } });
  assert.deepEqual(remedies(partly), ["merges", "replaces", "replacement"]);
  assert.deepEqual(remedies(symptom("erased", "tags")), ["replaces", "always sent", "replaces"]);
  assert.deepEqual(remedies(symptom("reordered", "tags", { sent: ["b", "a"] })), ["set"]);
  assert.match(String(remedies(symptom("reordered", "tags", { sent: ["b", "a", "b"] }))), /equal elements/);
});

Deno.test("a description has the exchange, and of its bodies only a refusal, cut short", () => {
  const exchanges = [
    call("POST /things 201", { request: { password: "sent" }, response: { token: "issued" } }),
    call("PUT /things/{id} 400", { parameters: { id: 7 }, response: { error: "x".repeat(500) } }),
  ];
  const one = symptom("unchangeable", "note", { exchanges });
  const [remedy] = remediesFor(one, [one], model) as Exclude<ReturnType<typeof remediesFor>, string>;
  assert.equal(
    cureText({ ...remedy, symptom: one }),
    "In t_thing, a change to note replaces the object. A change to note was refused or ignored: POST /things " +
      `answered 201, then PUT /things/7 answered 400 {"error":"${"x".repeat(190)}....`,
  );
});

Deno.test("a description has the write, however many reads followed it", () => {
  const exchanges = ["POST /things 201", "GET /a 200", "GET /b 200", "GET /c 200"].map((text) => call(text));
  assert.equal(
    exchangesText(exchanges),
    "POST /things answered 201, then GET /b answered 200, then GET /c answered 200.",
  );
});
