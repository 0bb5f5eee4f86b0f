/** Every fault at every call of a create and an update that take several calls. Each case is one resource. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { family, familyConfig } from "../harness/family.ts";
import { acceptance } from "../harness/mod.ts";

const CALLS = ["write", "child", "read", "readchild"];
const APPLY = ["apply", "-json", "-auto-approve", "-refresh=false", "-parallelism=30"];

/** The API acts on the request in every case but the 500. `late` and `stuck` run under an interrupt. */
const FAULTS = {
  error: () => ({ status: 500, json: { error: "broken" } }),
  reset: async (next) => ({ ...await next(), fault: "reset" }),
  hang: async (next) => ({ ...await next(), fault: "hang" }),
  truncate: async (next) => ({ ...await next(), fault: "truncate" }),
  late: async (next, interrupted) => (await interrupted, next()),
  stuck: async (next) => ({ ...await next(), fault: "hang" }),
};

function callOf({ method, path, json }) {
  const [, , id = json.name, child] = path.split("/");
  return { id, call: CALLS[(method === "GET" ? 2 : 0) + (child ? 1 : 0)] };
}

function matrix(title, faults, provider) {
  acceptance(`${title} at any call of a create or an update loses nothing`, (api) => {
    const { document, things } = family(api);
    const names = faults.flatMap((fault) => CALLS.map((call) => `${fault}_${call}`));
    const waiting = new Set();
    let armed = false;
    let allArrived;
    let interrupted;
    const arm = () => {
      for (const name of names) waiting.add(name);
      armed = true;
      allArrived = Promise.withResolvers();
      interrupted = faults.includes("late") && allArrived.promise.then(() => sleep(1000));
    };
    const disarm = (requests) => {
      armed = false;
      assert.deepEqual([...waiting], [], "Some faults were never injected.");
      const writes = requests.filter(({ method }) => method !== "GET").map(({ path, text }) => path + text);
      assert.deepEqual(writes, [...new Set(writes)], "A write was repeated.");
    };
    api.on("*", (request, next) => {
      const { id, call } = callOf(request);
      const [fault, at] = id.split("_");
      if (at !== call || !armed) return next();
      waiting.delete(id);
      if (!waiting.size) allArrived.resolve();
      return FAULTS[fault](next, interrupted);
    });
    const faulty = {
      before: arm,
      command: APPLY,
      interrupt: faults.includes("late") ? () => allArrived.promise : undefined,
    };
    const unanswered = names.filter((name) => /^(reset|hang|stuck)_write/.test(name));
    const converged = (value) => () =>
      assert.deepEqual(
        [...things.values()].map(({ name, size, quota }) => [name, size, quota.limit]).sort(),
        names.map((name) => [name, value, value]).sort(),
      );
    return {
      document,
      provider,
      steps: [{
        ...faulty,
        config: familyConfig(names, 1),
        error: [/may exist/, /tainted/, faults.includes("hang") ? /timed out after 2s/ : /interrupted/],
        check({ state, requests, run }) {
          disarm(requests);
          assert.equal(run.errors.filter((text) => /may exist/.test(text)).length, unanswered.length);
          // As the error advises, the user removes what the API never named.
          for (const name of unanswered) assert.ok(things.delete(name));
          assert.deepEqual(Object.values(state.resources).map(({ id }) => id).sort(), [...things.keys()].sort());
          assert.deepEqual(state.tainted.sort(), Object.keys(state.resources).sort());
        },
      }, {
        check: converged(1),
      }, {
        ...faulty,
        config: familyConfig(names, 2),
        error: /Could not update/,
        state: Object.fromEntries(names.map((name) => {
          const [fault, call] = name.split("_");
          const accepted = CALLS.indexOf(call) + (fault === "truncate" || fault === "late" ? 1 : 0);
          return [`test_thing.${name}`, { id: name, size: accepted > 0 ? 2 : 1, limit: accepted > 1 ? 2 : 1 }];
        })),
        check: ({ requests }) => disarm(requests),
      }, {
        check: converged(2),
      }],
      destroy: { check: () => assert.equal(things.size, 0) },
    };
  });
}

matrix(
  "a 500, a reset, a hang or a cut body",
  ["error", "reset", "hang", "truncate"],
  `request_timeout = "2s"\nmax_retries = 0`,
);
matrix("an interrupt", ["late", "stuck"], "max_retries = 0");

acceptance("a request_timeout that is no duration is refused", (api) => ({
  document: family(api).document,
  provider: `request_timeout = "soon"`,
  steps: [{ config: familyConfig(["a"], 1), error: /request_timeout must be a duration.*not "soon"/, requests: [] }],
}));
