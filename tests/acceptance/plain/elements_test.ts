/** One attribute holds the elements that a resource adds to a collection, which has those of others too. */
import assert from "node:assert/strict";
import type { JsonObject } from "../../../src/base/json.ts";
import { acceptance, type Api, array, object, openapi, string } from "../../harness/mod.ts";
import { operation as op } from "../../unit/infer/support.ts";

const badges = array({ $ref: "#/components/schemas/Badge" });
const document = openapi({
  "/staff/{person}/badges": { post: op(badges), get: op(undefined, badges), delete: op(badges) },
}, { "x-specform-edition": 2, components: { schemas: { Badge: object({ id: string, name: string }) } } });

const PATH = "/staff/p/badges";
const address = "test_staff_badge.a";
const named = (...names: string[]) => names.map((name) => ({ name }));
const config = (...names: string[]) =>
  `resource "test_staff_badge" "a" {\nperson = "p"\nbadges = ${JSON.stringify(named(...names))}\n}`;

/** Serves badges, of which `vault` is somebody else's. A DELETE that names none revokes them all. */
function serve(api: Api, ...present: string[]) {
  const held = new Set(["vault", ...present]);
  const namesIn = (json: unknown) => ((json ?? []) as JsonObject[]).map(({ name }) => String(name));
  api.on(`POST ${PATH}`, ({ json }) => (namesIn(json).forEach((name) => held.add(name)), {}));
  api.on(`GET ${PATH}`, () => ({ json: [...held].map((name) => ({ id: `id-${name}`, name })) }));
  api.on(`DELETE ${PATH}`, ({ json }) => {
    if (namesIn(json).some((name) => !held.has(name))) return { status: 404, json: { error: "Not held." } };
    if (namesIn(json).length === 0) held.clear();
    for (const name of namesIn(json)) held.delete(name);
    return {};
  });
  return { held, holds: (...names: string[]) => () => assert.deepEqual([...held].sort(), names) };
}

acceptance("a change of the elements sends only those that differ", (api) => {
  const { held, holds } = serve(api);
  const actions = { [address]: "update" as const };
  return {
    document,
    steps: [
      { config: config("door", "gate") },
      {
        config: config("lift", "door"),
        actions,
        writes: [[`DELETE ${PATH}`, [{ id: "id-gate", name: "gate" }]], [`POST ${PATH}`, named("lift")]],
        state: { [address]: { "badges.0.id": "id-lift" } },
        check: holds("door", "lift", "vault"),
      },
      { config: config("door", "lift"), actions, writes: [] },
      { before: () => held.delete("door"), actions, writes: [[`POST ${PATH}`, named("door")]] },
      { config: config(), actions, check: holds("vault") },
      { config: config("door"), actions, check: holds("door", "vault") },
    ],
    destroy: { check: holds("vault") },
  };
});

acceptance("an update that fails halfway records the removal, and the next one adds the rest", (api) => {
  const { holds } = serve(api);
  return {
    document,
    steps: [
      { config: config("door", "gate") },
      {
        before: () => api.on(`POST ${PATH}`, { status: 400, json: { error: "No such badge." } }, { times: 1 }),
        config: config("door", "lift"),
        error: /No such badge/,
        state: { [address]: { badges: [{ id: "id-door", name: "door" }] } },
      },
      { writes: [[`POST ${PATH}`, named("lift")]], check: holds("door", "lift", "vault") },
    ],
  };
});

acceptance("an element that has gone since the plan stops neither an update nor a destroy", (api) => {
  const { held, holds } = serve(api);
  const unrefreshed = (command: string) => [command, "-json", "-auto-approve", "-refresh=false"];
  return {
    document,
    steps: [
      { config: config("door", "gate") },
      {
        before: () => held.delete("gate"),
        config: config("door", "lift"),
        command: unrefreshed("apply"),
        writes: [[`POST ${PATH}`, named("lift")]],
      },
      {
        before: () => held.delete("door"),
        command: unrefreshed("destroy"),
        diff: { [address]: "create" },
        check: holds("vault"),
      },
    ],
  };
});

acceptance("an import of the whole collection never removes what the configuration lacks", (api) => {
  const { holds } = serve(api, "door");
  return {
    document,
    steps: [
      {
        config: config("door"),
        import: { address, id: "p" },
        warning: /write the id as <person>\/<name>,<name>/,
        diff: { [address]: "update" },
      },
      { command: "destroy", error: /2 elements that an import found/, writes: [] },
      { writes: [], warning: /only dropped from state/ },
    ],
    destroy: { check: holds("vault") },
  };
});

for (const id of ["p/door,gate", '{"person":"p","badges":["door","gate"]}']) {
  acceptance(`the import of ${id} takes only the elements that it names`, (api) => {
    const { holds } = serve(api, "door", "gate");
    return {
      document,
      steps: [
        { config: config("door", "gate"), import: { address, id: "p/door," }, error: /does not name elements/ },
        { import: { address, id }, warning: false },
      ],
      destroy: { check: holds("vault") },
    };
  });
}
