/** When a request is not repeated, and what the user is then told. */
import assert from "node:assert/strict";
import { acceptance, collection, crud, object, string } from "../../harness/mod.ts";

const schema = object({ "name!": string });
const things = (...names) => names.map((name) => `resource "test_thing" "${name}" { name = "${name}" }`).join("\n");
const backoff = { initialInterval: 10, maxInterval: 20, maxElapsedTime: 2000 };

acceptance("retries that are switched off leave one attempt", (api) => {
  const items = collection(api);
  const switches = [
    { strategy: "backoff", statusCodes: ["5XX"], retryConnectionErrors: false, backoff },
    { strategy: "none", backoff },
  ];
  let mend;
  const resets = switches.flatMap((retries) =>
    // The second read would use the connection of the first, and `fetch` repeats what is reset on such a one.
    ["GET /things/2", "DELETE /things/2"].map((pattern) => ({
      document: crud({ schema }, { "x-speakeasy-retries": retries }),
      before: () => mend = api.on(pattern, { fault: "reset" }),
      config: things("a"),
      command: ["apply", "-auto-approve", "-parallelism=1"],
      error: /got no answer/,
      check({ requests }) {
        mend();
        assert.equal(requests.filter(({ method, path }) => `${method} ${path}` === pattern).length, 1);
        assert.equal(items.size, 2);
      },
    }))
  );
  return {
    document: crud({ schema }),
    steps: [{ config: things("a") }, { config: things("a", "b") }, ...resets],
  };
});

acceptance("a Retry-After that is too long is given as the reason", (api) => {
  const items = collection(api);
  const later = { status: 429, headers: { "retry-after": "3600" } };
  api.on("POST /things", ({ json }, next) => json.name === "b" ? later : next());
  return {
    document: crud({ schema }),
    steps: [{
      config: things("a", "b"),
      error: /answered 429.*not tried again: its Retry-After asks for a wait of 3600s.*limit of 600s(?!.*may exist)/s,
      check: () => assert.deepEqual([...items.values()].map(({ name }) => name), ["a"]),
    }],
  };
});

acceptance("a PUT that made its object unanswered, and whose repeat gets 412, says that it may exist", (api) => {
  const held = new Set();
  const firstAnswers = { reset: { fault: "reset" }, gateway: { status: 504 } };
  api.on("GET /things/{id}", { status: 404 });
  api.on("PUT /things/{id}", ({ params: { id } }) => {
    if (held.has(id) || id === "refused") return { status: 412 };
    held.add(id);
    return firstAnswers[id];
  });
  const document = crud({ schema });
  delete document.paths["/things"];
  document.paths["/things/{id}"].put["x-speakeasy-entity-operation"] = ["Thing#create", "Thing#update"];
  const thing = (id) => `resource "test_thing" "${id}" {\n id = "${id}"\n name = "a"\n}`;
  return {
    document,
    steps: [{
      config: Object.keys(firstAnswers).map(thing).join("\n"),
      error: [/reset answered 412.*earlier attempt.*may exist/s, /gateway answered 412.*earlier attempt.*may exist/s],
      check: () => assert.deepEqual([...held].sort(), ["gateway", "reset"]),
    }, { config: thing("refused"), error: /answered 412(?!.*may exist)/s }],
  };
});
