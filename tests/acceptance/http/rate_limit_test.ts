/** Many resources through an API that limits their rate and drops connections. */
import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";

const schema = object({ "name!": string });
const many = (count) => `resource "test_thing" "a" {\n count = ${count}\n name = "n\${count.index}"\n}`;

acceptance("200 resources are created exactly once each", (api) => {
  const things = collection(api);
  const answers = new Map();
  const counts = { seen: 0, limited: 0, lost: 0 };
  let window = { end: 0, used: 0 };
  api.on("POST /things", async ({ headers }, next) => {
    const key = headers["idempotency-key"];
    assert.match(key, /^[\da-f-]{36}$/);
    if (!answers.has(key)) answers.set(key, next());
    return await answers.get(key);
  });
  api.on("*", async (_, next) => {
    // The window opens with its 50th request, so the limit is met however slow the machine is.
    if (++window.used === 50) window.end = Date.now() + 300;
    if (window.used === 50 || Date.now() < window.end) {
      return counts.limited++, { status: 429, headers: { "retry-after": "0.3" } };
    }
    if (window.used > 50) window = { end: 0, used: 0 };
    if (++counts.seen % 23) return next();
    // Every other connection drops after the API has acted.
    if (++counts.lost % 2) await next();
    return { fault: "reset" };
  });
  const create = { parameters: [{ name: "Idempotency-Key", in: "header", schema: string }] };
  return {
    document: crud({ schema, operations: { create } }),
    steps: [{
      config: many(200),
      check({ state }) {
        assert.ok(counts.limited >= 3 && counts.lost >= 8, JSON.stringify(counts));
        assert.deepEqual([answers.size, things.size, Object.keys(state.resources).length], [200, 200, 200]);
        assert.equal(new Set([...things.values()].map(({ name }) => name)).size, 200);
      },
    }],
    destroy: { check: () => assert.equal(things.size, 0) },
  };
});

acceptance("requests_per_second and a 429 hold back all resources", (api) => {
  collection(api);
  const times = [];
  api.on("POST /things", { status: 429, headers: { "retry-after": "2" } }, { times: 1 });
  api.on("POST /things", (_, next) => (times.push(performance.now()), next()));
  return {
    document: crud({ schema }),
    provider: "requests_per_second = 4",
    destroy: false,
    steps: [{
      config: many(5),
      // Only lower bounds, which a slow machine cannot break.
      check() {
        assert.ok(times.at(-3) - times[0] >= 2000, `The others did not pause: ${times}`);
        assert.ok(times.at(-1) - times[0] >= 2500, `They were not spaced: ${times}`);
      },
    }],
  };
});
