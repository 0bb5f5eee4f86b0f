import assert from "node:assert/strict";
import { inEdition } from "../../../src/model/schema_version.ts";
import { rearrangeNotes } from "../../../src/provider/state/former_notes.ts";
import { upgradeState } from "../../../src/provider/state/upgrade.ts";

const [text, number] = [{ kind: "string" }, { kind: "number" }];
const object = (...attributes) => ({ kind: "object", attributes });
const input = (name, type, flags = {}) => ({ name, type, optional: true, readable: true, ...flags });
const variant = (name, ...attributes) => input(name, object(...attributes), { variant: true });
const resourceOf = (...attributes) =>
  inEdition(
    { type: object({ name: "id", type: text, computed: true }, ...attributes), keys: [], create: [], read: [] },
    2,
  );

Deno.test("the one element of a bulk create moves with its notes, and several stop the move", () => {
  const resource = resourceOf(input("name", text), input("seed", text, { readable: false }));
  const element = { name: "a", seed: "s" };
  const one = upgradeState(resource, { id: "1", request_body: [element] }, 0);
  assert.deepEqual(one, { state: { id: "1", ...element }, diagnostics: [] });
  const before = { in: { request_body: { set: 1, in: { 0: { in: { seed: { set: 1 } } } } } } };
  assert.deepEqual(rearrangeNotes(resource, one.state, before).in, { seed: { set: 1 } });

  for (const name of ["request_body", "array_of_pot"]) {
    const { diagnostics } = upgradeState(resource, { id: "1", name: "a", [name]: [element, element] }, 0);
    assert.match(diagnostics[0].detail, new RegExp(`^${name} holds several objects`));
  }
});

Deno.test("a union that drifted unseen keeps only the configured variant", () => {
  const when = input("when", object(variant("every", input("seconds", number)), variant("cron", input("line", text))));
  const saved = { every_input: { seconds: 1 }, every_output: null, cron_input: null, cron_output: { line: "*" } };
  const { state } = upgradeState(resourceOf(when), { when: saved }, 0);
  assert.deepEqual(state.when, { every: { seconds: 1 }, cron: null });
});

Deno.test("a variant that only responses had, and a computed twin, lose to what was configured", () => {
  const resource = resourceOf(input("name", text), input("lives", number), input("state", text));
  const saved = { name: "Big", cat: { id: "1", name: "big", lives: 9 }, state: { value: "cold" }, state_input: "hot" };
  assert.deepEqual(upgradeState(resource, saved, 0).state, { id: "1", name: "Big", lives: 9, state: "hot" });
});

Deno.test("the notes of a move hold no digest of a secret", () => {
  const resource = resourceOf(
    input("pin", text, { secret: true }),
    input("env", { kind: "map", element: text }),
    input("config", text),
  );
  const notes = { in: { pin: { set: 1 }, env: { set: 1, in: { token: { set: 1 } } }, config: { set: 1 } } };
  const notesFor = (secret) => {
    const state = { pin: secret, env: { token: secret }, config: JSON.stringify({ password: secret }) };
    return rearrangeNotes(resource, state, notes);
  };
  assert.deepEqual(notesFor("one"), notesFor("two"));
});
