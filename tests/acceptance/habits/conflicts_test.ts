/** Children of one parent that cannot be written at once. */
import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { acceptance, type Api, collection, integer, object, string } from "../../harness/mod.ts";
import { named, op, plain, ref } from "./paths.ts";

/** Rules of a network that takes one write at a time, and a while for each. `refusal` answers the others. */
function network(api: Api, path, refusal) {
  const rules = collection(api, path, { newId: (n) => String(100 + n) }).set("1", { id: "1", name: "theirs" });
  const counts = { refused: 0 };
  let isBusy = false;
  api.on("*", async ({ method, json }, next) => {
    if (method === "GET") return next();
    if (json?.name === "theirs") return { status: 409, json: { message: "name taken" } };
    if (isBusy) return (counts.refused++, refusal);
    isBusy = true;
    await delay(150);
    isBusy = false;
    return next();
  });
  const holds = (size) =>
    assert.deepEqual([...rules.values()].slice(1).map((rule) => rule.size), [size, size, size, size]);
  return { counts, holds, destroy: { check: () => assert.deepEqual([...rules.keys()], ["1"]) } };
}

const documentOf = (path, input, more = {}) =>
  plain({
    [path]: { post: op(input, ref("Rule"), more) },
    [`${path}/{id}`]: { get: op(undefined, ref("Rule")), put: op(input, ref("Rule")), delete: op() },
  }, { Rule: object({ id: string, ...input.properties }) });

const rules = (type, size, more = "") =>
  `resource "${type}" "a" {\n count = 4\n network_id = "n"\n name = "r\${count.index}"\n size = ${size}\n ${more}\n}\n`;
const nested = documentOf("/networks/{network_id}/rules", named({ size: integer }));
const flat = (conflicts?) =>
  documentOf(
    "/rules",
    named({ size: integer, network_id: string }),
    conflicts && { "x-specform-conflicts": conflicts },
  );
const busy = { status: 409, json: { message: "another operation is in progress" } };

const CASES = {
  "409 beneath one parent": { document: nested, path: "/networks/n/rules", type: "test_network_rule", refusal: busy },
  "409 with Retry-After": { document: flat(), refusal: { ...busy, headers: { "retry-after": "0.2" } } },
  "409 where the parent is in the body": { document: flat(), refusal: busy },
  "400 with the text of an annotation": {
    document: flat({ retryOn: "in progress" }),
    refusal: { ...busy, status: 400 },
  },
};

for (const [name, { document, path = "/rules", type = "test_rule", refusal }] of Object.entries(CASES)) {
  acceptance(`a write that gets ${name} is tried again`, (api) => {
    const { counts, holds, destroy } = network(api, path, refusal);
    return {
      document,
      steps: [
        { config: rules(type, 1), check: () => (holds(1), assert.ok(counts.refused > 0)) },
        { config: rules(type, 2), check: () => holds(2) },
        {
          name: "a real conflict",
          config: `${rules(type, 2)}resource "${type}" "b" {\n network_id = "n"\n name = "theirs"\n}`,
          error: /name taken[^]*import it[^]*x-specform-conflicts/,
          writes: [`POST ${path}`],
        },
      ],
      destroy,
    };
  });
}

acceptance("writes with one value in the attribute of serializeOn go one at a time", (api) => {
  const { counts, holds, destroy } = network(api, "/rules", { status: 500, json: {} });
  return {
    document: flat({ serializeOn: "network_id" }),
    steps: [{ config: rules("test_rule", 1), check: () => holds(1) }, {
      config: rules("test_rule", 2),
      check: () => holds(2),
    }],
    destroy: { check: () => (destroy.check(), assert.equal(counts.refused, 0)) },
  };
});

acceptance("a conflict that never lifts ends at the timeout, and keeps the object", (api) => {
  collection(api, "/rules");
  api.on("PUT /rules/{id}", { ...busy, headers: { "retry-after": "0.1" } });
  const rule = (size) => `resource "test_rule" "a" {\n name = "a"\n size = ${size}\n timeouts = { update = "1s" }\n}`;
  return {
    document: flat(),
    steps: [{ config: rule(1) }, {
      config: rule(2),
      error: /in progress[^]*timed out after 1s/,
      state: { "test_rule.a": { size: 1 } },
    }],
  };
});
