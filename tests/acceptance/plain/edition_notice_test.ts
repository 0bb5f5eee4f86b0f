/** The note on resources that edition 1 serves badly. */
import assert from "node:assert/strict";
import { inFolder } from "../../harness/folder.ts";
import { array, crud, integer, object, openapi, string } from "../../harness/mod.ts";
import { operation as op } from "../../unit/infer/support.ts";
import { POTTERY } from "./pottery.ts";

const NOTE = /In edition 1, [^\n]*/g;

inFolder("one note names the resources that edition 2 mends", { "api.json": POTTERY }, async (specform) => {
  const notes = (await specform(0, "docs api.json --out pages")).match(NOTE);
  assert.equal(notes?.length, 1);
  assert.match(notes[0], /every edit replaces test_kiln, test_virtual_chassi; and drift goes unseen in/);
  assert.match(notes[0], /unseen in test_kiln, test_oven, test_timer, test_virtual_chassi\. Edition 2 mends/);
  assert.match(await specform(0, "init api.json --edition 1 --out old"), NOTE);
  assert.doesNotMatch(await specform(0, "init api.json --out new"), NOTE);
  assert.doesNotMatch(await specform(0, "docs new --out pages"), NOTE);
});

const keeper = { oneOf: [integer, object({ name: string })] };
const blind = (entity: string) => ({
  entity,
  path: `/${entity.toLowerCase()}s`,
  schema: object({ keeper }),
  response: object({ id: string, keeper: object({ id: integer, name: string }) }),
});

inFolder("the note counts the rest, and fails no strict command", {
  "api.json": crud(["Ant", "Bee", "Cat", "Dog", "Eel", "Fox", "Gnu"].map(blind)),
}, async (specform) => {
  assert.match(
    await specform(1, "check api.json"),
    /notice: In edition 1, drift goes unseen in test_ant, .* and 2 more/,
  );
  assert.match(await specform(0, "docs api.json --strict --out pages"), NOTE);
});

inFolder("there is no note where edition 2 would be no better", {
  // No response has the keeper, and the update takes nothing that a create does.
  "api.json": crud({
    schema: object({ keeper }),
    update: object({}),
    response: object({ id: string, tags: array(string) }),
  }),
}, async (specform) => assert.doesNotMatch(await specform(0, "docs api.json --out pages"), NOTE));

const rule = object({ id: string, name: string });

inFolder("an inferred bulk create is named, with the edition that mends it", {
  "api.json": openapi({
    "/add-rules": { post: op(array(rule)) },
    "/rules": { post: op(rule) },
    "/rules/{id}": { get: op(undefined, rule), put: op(rule), delete: op() },
  }),
}, async (specform) => {
  const note = /In edition 1, rule is created by POST \/add-rules[^]*--edition 2/;
  assert.match(await specform(0, "docs api.json --strict --out pages"), note);
  assert.doesNotMatch(await specform(0, "docs api.json --edition 2 --out other"), /add-rules/);
});
