import assert from "node:assert/strict";
import { array, integer, object, string } from "../../harness/mod.ts";
import { nested, POSITIONS } from "./nesting.ts";

const schema = object({ size: integer, cursor: string, status: { ...string, readOnly: true } });

for (const [method, silent] of [["put", false], ["patch", true]] as const) {
  nested(`a clamped and a dropped value are warned of and stay a diff (${method})`, {
    schema,
    method,
    silent,
    store(leaf) {
      Object.assign(leaf, { size: Math.min(leaf.size, 100), status: "ready" });
      delete leaf.cursor;
    },
    steps: [
      { config: `size = 400`, warning: /size[^]*400[^]*100/, state: { size: 400, status: "ready" }, diff: "update" },
      {
        config: `size = 500\ncursor = "ts"`,
        action: "update",
        warning: [/size[^]*500[^]*100/, /cursor[^]*"ts"/],
        state: { size: 500, cursor: "ts" },
        diff: "update",
        check: ({ run }) => assert.equal(run.warnings.filter((text) => /size/.test(text)).length, POSITIONS.length),
      },
      { command: "refresh", state: { size: 100, cursor: null }, diff: "update" },
      { command: "plan", planned: { size: 500, cursor: "ts" }, action: "update" },
      // A server that never shows the value may hold it all the same.
      { config: `size = 100`, action: "update", state: { size: 100, cursor: null }, warning: false },
      { sent: false, warning: false, config: `size = 100` },
    ],
  });
}

nested("a mismatch in a sensitive value shows neither value", {
  schema: object({ pin: { ...string, format: "password" } }),
  store: (leaf) => leaf.pin = "OTHER-CANARY",
  steps: [{
    config: `pin = join("-", ["OWN", "CANARY"])`,
    warning: /pin/,
    diff: "update",
    check: ({ run, log }) => assert.doesNotMatch(run.warnings.join() + log, /(OWN|OTHER)-CANARY/),
  }],
});

nested("elements that the server drops or adds are a mismatch", {
  schema: object({
    tags: array(string),
    rules: array(object({ "name!": string, id: { ...integer, readOnly: true } })),
  }),
  store: (leaf) => Object.assign(leaf, { tags: [...leaf.tags, "z"], rules: [{ name: "b", id: 2 }] }),
  steps: [{
    config: `tags = ["a"]\nrules = [{ name = "a" }, { name = "b" }]`,
    warning: [/tags/, /rules/],
    state: { tags: ["a"], rules: [{ name: "a", id: null }, { name: "b", id: 2 }] },
    diff: "update",
  }],
});
