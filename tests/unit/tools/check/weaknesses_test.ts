/** Resources that compile, and cannot do what users expect. */
import assert from "node:assert/strict";
import { array, content, crud, integer, object, string } from "../../../harness/document.ts";
import { cliWith } from "./fixture.ts";

const schema = object({ name: string, size: integer });

/** A document of one resource, after `edit` has changed its paths. */
function thing(options = {}, edit = (_collection, _item) => {}) {
  const document = crud({ schema, ...options });
  edit(document.paths["/things"], document.paths["/things/{id}"]);
  return document;
}

async function checked(document) {
  const { status, text } = await cliWith({ "api.json": JSON.stringify(document) }, "check", "api.json", "--json");
  const { problems, resources: [{ updates, drift, imports }] } = JSON.parse(text);
  const warnings = problems.filter(({ severity }) => severity === "warning");
  return { status, warnings, summary: `${updates} ${drift} ${imports}` };
}

function readFromBareList(collection, item) {
  collection.get = {
    "x-speakeasy-entity-operation": "Thing#read",
    responses: { 200: content(array({ ...object({ size: integer }), "x-speakeasy-entity": "Thing" })) },
  };
  for (const method of ["get", "delete", "put"]) delete item[method];
}

// The document, the kind and the message of its one warning, and its summary.
const CASES = {
  "no read": [thing({}, (_, item) => delete item.get), "no-read", /test_thing has no read/, "yes no no"],
  "an update of other fields": [
    thing({ update: object({ paused: string }) }),
    "unreached-update",
    /No attribute of test_thing reaches PUT \/things\/\{id\}/,
    "no yes yes",
  ],
  "a value that no response has": [
    thing({ response: object({ id: string, name: string }) }),
    "unread-value",
    /No read of test_thing refreshes size,/,
    "yes partly yes",
  ],
  "a key that no response of the create declares": [
    thing({
      parameter: { "x-specform-issued": true },
      operations: { create: { responses: { 201: { description: "Made." } } } },
    }),
    "guessed-key",
    /POST \/things declares no way to learn it/,
    "yes yes yes",
  ],
  "a chosen key beside an issued one": [
    thing({ parameter: { "x-speakeasy-match": "name" } }),
    "guessed-key",
    /is sent name, although the API issues id/,
    "yes yes yes",
  ],
  "a list with nothing to match on": [
    thing({ schema: object({ size: integer }), response: object({ size: integer }) }, readFromBareList),
    "unmatched-list",
    /nothing tells its item from the others/,
    "no no no",
  ],
};

for (const [name, [document, kind, message, summary]] of Object.entries(CASES)) {
  Deno.test(`check warns of ${name}, until that is accepted`, async () => {
    const found = await checked(document);
    assert.deepEqual([found.status, found.warnings.length, found.summary], [1, 1, summary]);
    assert.match(found.warnings[0].message, message);
    assert.ok(found.warnings[0].fix.includes(`x-specform-accept: [${kind}]`));
    assert.ok(found.warnings[0].place.line);

    document.paths["/things"].post["x-specform-accept"] = [kind];
    assert.deepEqual(await checked(document), { status: 0, warnings: [], summary });
  });
}

Deno.test("check does not warn of a withheld secret, or of an API without an update", async () => {
  const withSecret = object({ name: string, password: { ...string, format: "password" } });
  const found = await checked(
    thing({ schema: withSecret, response: object({ id: string, name: string }), method: null }),
  );
  assert.deepEqual(found, { status: 0, warnings: [], summary: "no yes yes" });
});

Deno.test("check shows what each resource can do, and a strict command does not look for weaknesses", async () => {
  const files = { "api.json": JSON.stringify(thing({}, (_, item) => delete item.get)) };
  assert.match(
    (await cliWith(files, "check", "api.json")).text,
    /Updates in place +Sees drift +Imports\ntest_thing +yes +no +no\n/,
  );
  const out = await Deno.makeTempDir();
  const { status } = await cliWith(files, "docs", "api.json", "--strict", "--out", out);
  await Deno.remove(out, { recursive: true });
  assert.equal(status, 0);
});

Deno.test("a weakness may be accepted at the root, and a name may fill a parameter that is no id", async () => {
  const unread = { ...thing({}, (_, item) => delete item.get), "x-specform-accept": ["no-read"] };
  assert.deepEqual((await checked(unread)).warnings, []);
  const byName = thing({ parameter: { name: "thing", "x-speakeasy-match": "name" } });
  assert.deepEqual((await checked(byName)).warnings, []);
});

Deno.test("a resource in which users set nothing has no edit that could replace it", async () => {
  const found = await checked(thing({ schema: object({}), response: object({ id: string }) }));
  assert.deepEqual(found.warnings.filter(({ message }) => /every edit/.test(message)), []);
});
