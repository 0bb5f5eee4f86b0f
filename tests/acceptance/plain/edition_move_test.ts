/** State of edition 1 opens under edition 2. `pottery_state.json` was written before edition 2 had these attributes. */
import assert from "node:assert/strict";
import { inFolder } from "../../harness/folder.ts";
import { acceptance, newTerraform, type Step } from "../../harness/mod.ts";
import { FIRST_CONFIG, POTTERY, SECOND_CONFIG, servePottery } from "./pottery.ts";
import recorded from "./pottery_state.json" with { type: "json" };

const SECOND = { ...POTTERY, "x-specform-edition": 2 };
const [KILN, OVEN, TIMER, BADGE] = ["test_kiln.a", "test_oven.a", "test_timer.a", "test_staff_badge.a"];

const held = { name: "Big", password: "CANARY", state: "hot", shed: 3, keeper: 7, helpers: [8, 9], host: "a.test" };
const move: Step = {
  name: "the move",
  document: SECOND,
  config: SECOND_CONFIG,
  actions: { "test_virtual_chassis.a": "move" },
  warning: false,
  writes: [],
  state: {
    [KILN]: held,
    [OVEN]: held,
    [TIMER]: { "when.every.seconds": 600, "value": '"123"', "label": "tea" },
    [BADGE]: { badges: [{ name: "door" }] },
  },
};

/** The API as the recorded apply left it. */
function serveRecorded(api) {
  const server = servePottery(api);
  for (const [name, items] of Object.entries(recorded.server)) {
    for (const item of items) server[name].set(item.id, item);
  }
  server.badges.add("door");
  return server;
}

/** The recorded state, after `change` has had the attributes of the resource of `type`. */
function recordedWith(type, change) {
  const state = structuredClone(recorded.state);
  change(state.resources.find((resource) => resource.type === type).instances[0].attributes);
  return state;
}

acceptance("recorded state of edition 1 moves without a write, and still knows what was configured", (api) => {
  const server = serveRecorded(api);
  return {
    document: SECOND,
    steps: [
      { ...move, stateFile: recorded.state },
      {
        name: "a value that was configured under edition 1 is removed",
        config: SECOND_CONFIG.replaceAll(/,? ?note = "(first|web)"/g, ""),
        actions: { [KILN]: "update", [OVEN]: "update" },
        check: () => {
          for (const { note, rules } of [server.kilns.get("1"), server.ovens.get("1")]) {
            assert.equal(note ?? null, null);
            assert.deepEqual(rules.flatMap((rule) => rule.note ?? []), ["shell"]);
          }
        },
      },
    ],
    destroy: { check: () => assert.deepEqual([[...server.badges], server.kilns.size], [["vault"], 0]) },
  };
});

acceptance("drift that edition 1 did not see is repaired in place after the move, and identities hold", async (api) => {
  const server = servePottery(api);
  return {
    terraform: await newTerraform(),
    document: POTTERY,
    steps: [{ config: FIRST_CONFIG }, {
      before: () => {
        Object.assign(server.kilns.get("1"), { name: "hand", keeper: 2 });
        server.timers.get("1").when = { seconds: 5 };
      },
      actions: {},
    }, {
      ...move,
      actions: { ...move.actions, [KILN]: "update", [TIMER]: "update" },
      writes: undefined,
      check: ({ state }) => {
        assert.deepEqual([server.kilns.get("1").name, server.kilns.get("1").keeper], ["Big", 7]);
        assert.deepEqual(server.timers.get("1").when, { seconds: 600 });
        const kiln = JSON.parse(state.text).resources.find(({ type }) => type === "test_kiln");
        assert.deepEqual(kiln.instances[0].identity, { id: "1" });
      },
    }],
  };
});

acceptance("state that cannot move stops the plan, which names the attribute", (api) => (serveRecorded(api), {
  document: SECOND,
  steps: [{
    name: "a membership that was imported, and never applied",
    stateFile: recordedWith("test_staff_badge", (saved) => saved.request_body = null),
    config: SECOND_CONFIG,
    error: /does not say which elements of badges are this resource's own/,
    writes: [],
  }, {
    name: "several objects in one resource",
    stateFile: recordedWith("test_kiln", (saved) => {
      Object.assign(saved, { array_of_kiln_request: [saved.kiln_request, saved.kiln_request], kiln_request: null });
    }),
    error: /array_of_kiln_request/,
    writes: [],
  }],
  destroy: false,
}));

inFolder("diff lists what the move changes", { "openapi.json": POTTERY }, async (specform) => {
  const output = await specform(1, "diff . . --edition 2");
  assert.match(output, /test_kiln: kiln_request was removed.*its attributes are now/);
  assert.match(output, /test_oven: keeper changed from union to number; state converts/);
  assert.match(output, /test_timer: when\.every_input was removed.*every/);
  assert.match(output, /test_staff_badge: request_body was removed.*badges/);
  assert.match(output, /test_virtual_chassi was removed.*test_virtual_chassis/);
  assert.doesNotMatch(output, /schema version/);
});
