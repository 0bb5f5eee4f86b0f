import { array, integer, object, string, UNKNOWN } from "../../harness/mod.ts";
import { nested, POSITIONS, STILL_CLEAN } from "./nesting.ts";

const rule = object({ id: { ...integer, readOnly: true }, "name!": string, port: integer });
const named = (...names) => names.map((name) => ({ name }));
const rules = (...names) => `rules = ${JSON.stringify(named(...names))}`;
const outsideSets = POSITIONS.filter((position) => position !== "set");

/** Sorts the rules, and numbers each by its letter. */
function sortAndNumber(leaf) {
  leaf.rules.sort((a, b) => a.name.localeCompare(b.name));
  for (const one of leaf.rules) Object.assign(one, { id: parseInt(one.name, 36) - 9, port: one.port ?? 80 });
}

for (const [method, silent] of [["put", false], ["patch", true]] as const) {
  nested(`elements of a sorted list keep their order and their ids (${method})`, {
    schema: object({ rules: array(rule) }),
    store: sortAndNumber,
    method,
    silent,
    steps: [
      {
        config: rules("b", "a"),
        sent: { rules: named("b", "a") },
        state: { "rules.0.id": 2, "rules.1.id": 1 },
        warning: false,
      },
      STILL_CLEAN,
      {
        name: "an insertion at the front",
        config: rules("c", "b", "a"),
        planned: (at) => at === "set" ? {} : { "rules.0.id": UNKNOWN, "rules.1.id": 2, "rules.2.id": 1 },
        state: { "rules.0.id": 3, "rules.1.id": 2, "rules.2.id": 1 },
      },
      {
        name: "a stranger is appended",
        drift: (leaf) => leaf.rules.unshift({ id: 9, name: "i", port: 80 }),
        command: "refresh",
        state: { "rules.0.name": "c", "rules.2.name": "a", "rules.3.name": "i" },
        diff: "update",
      },
      {
        name: "a removal",
        drift: (leaf) => leaf.rules.splice(0, 2),
        action: "update",
      },
      {
        name: "an edit",
        drift: (leaf) => leaf.rules[1].name = "z",
        action: "update",
        stored: { rules: named("a", "b", "c").map((one, index) => ({ ...one, id: index + 1, port: 80 })) },
      },
    ],
  });
}

nested("duplicates in a sorted list are counted", {
  schema: object({ tags: array(string) }),
  store: (leaf) => leaf.tags.sort(),
  steps: [
    { config: `tags = ["b", "a", "b"]`, state: { tags: ["b", "a", "b"] }, warning: false },
    STILL_CLEAN,
    { drift: (leaf) => leaf.tags = ["a", "a", "b"], action: "update", sent: { tags: ["b", "a", "b"] } },
  ],
});

nested("order matters in a list that the server keeps in order", {
  schema: object({ rules: array(rule), tags: array(string) }),
  steps: [
    { config: `${rules("b", "a")}\ntags = ["y", "x"]` },
    { drift: (leaf) => leaf.rules.reverse(), action: "update", sent: { rules: named("b", "a"), tags: ["y", "x"] } },
    { drift: (leaf) => leaf.tags.reverse(), action: "update" },
    { config: `${rules("a", "b")}\ntags = ["x", "y"]`, sent: { rules: named("a", "b"), tags: ["x", "y"] } },
  ],
});

nested("a list that only reads come back sorted comes clean", {
  schema: object({ tags: array(string) }),
  respond: (leaf, { method }) => method === "GET" && leaf.tags.sort(),
  steps: [
    { name: "it cannot yet be told from a remote reorder", config: `tags = ["b", "a"]`, diff: "update" },
    { name: "the repair shows that it can", sent: { tags: ["b", "a"] } },
    STILL_CLEAN,
  ],
});

nested("a set of objects keeps what the server filled in each", {
  schema: object({ rules: array(rule, { format: "set" }) }),
  store: sortAndNumber,
  steps: [
    { config: rules("b", "a"), warning: false },
    { ...STILL_CLEAN, drift: (leaf) => leaf.rules.reverse()[0].port = 81 },
    {
      config: rules("c", "b", "a"),
      stored: {
        rules: [{ name: "a", id: 1, port: 80 }, { name: "b", id: 2, port: 81 }, { name: "c", id: 3, port: 80 }],
      },
    },
    { drift: (leaf) => leaf.rules.pop(), action: "update" },
  ],
});

nested("an element unknown at plan time leaves the others their values", {
  schema: object({ rules: array(rule) }),
  positions: outsideSets,
  store: sortAndNumber,
  steps: [{ config: rules("b", "a") }, {
    drift: (leaf) => leaf.rules[1].port = 81,
    config: `rules = [{ name = terraform_data.late.output }, { name = "b" }, { name = "a" }]`,
    beside: `resource "terraform_data" "late" { input = "c" }`,
    state: { "rules.0.id": 3, "rules.1.id": 2, "rules.2.id": 1, "rules.1.port": 81 },
  }],
});

nested("neighbours that differ in one field, or in none, each keep an id of their own", {
  schema: object({ rules: array(rule) }),
  store: (leaf) => leaf.rules.sort((a, b) => a.port - b.port).forEach((one, index) => one.id = index + 1),
  steps: [
    {
      config: `rules = [{ name = "a", port = 2 }, { name = "a", port = 1 }, { name = "a", port = 2 }]`,
      state: { "rules.0.id": 2, "rules.1.id": 1, "rules.2.id": 3 },
      warning: false,
    },
    STILL_CLEAN,
    {
      config: `rules = [{ name = "a", port = 2 }, { name = "a", port = 1 }]`,
      sent: { rules: [{ name: "a", port: 2 }, { name: "a", port: 1 }] },
    },
  ],
});

nested("a sorted list is learnt from a write answered with 204, though nothing is unknown", {
  schema: object({ tags: array(string) }),
  silent: true,
  store: (leaf) => leaf.tags.sort(),
  steps: [
    { config: `tags = ["a"]` },
    { config: `tags = ["b", "a"]` },
    { name: "a reorder in configuration", config: `tags = ["a", "b"]`, state: { tags: ["a", "b"] } },
    STILL_CLEAN,
  ],
});
